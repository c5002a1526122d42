// Rings the labelled points of a panel, and puts each label where it covers least.
// altq/plot/charts.py places them in the same way for print.

// The sides to try, best first, as steps to the right and down.
const SIDES = [
  [0, -1],
  [1, -1],
  [-1, -1],
  [0, 1],
  [1, 1],
  [-1, 1],
  [1, 0],
  [-1, 0],
];
const LETTER_WIDTH = 6.6;
const LABEL_HEIGHT = 15;

// Points along every series, in pixels, so close together that none passes through a label unnoticed.
function inkOf(panel, X, Y) {
  return panel.series.flatMap(({ x, y, kind }) =>
    x.flatMap((_, i) => {
      if (y[i] === null) return [];
      const joined = i > 0 && y[i - 1] !== null && (kind === "line" || kind === "guide");
      const [to, from] = [i, joined ? i - 1 : i].map((k) => [X(x[k]), Y(y[k])]);
      const steps = Math.min(200, Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / 5) || 1);
      return Array.from({ length: steps }, (_, k) => to.map((v, axis) => v + ((from[axis] - v) * k) / steps));
    }),
  );
}

// biome-ignore lint/correctness/noUnusedVariables: chart.js, which is joined to this file, calls it
function drawAnnotations(panel, X, Y, frame) {
  if (!panel.annotations.length) return [];
  const ink = inkOf(panel, X, Y);
  const taken = [];
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

  function cost(box) {
    const outside =
      box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom;
    const covered = ink.filter(([x, y]) => x > box.left && x < box.right && y > box.top && y < box.bottom);
    return (outside || taken.some((other) => overlap(box, other)) ? 1e6 : 0) + covered.length;
  }

  return panel.annotations.flatMap(([atX, atY, text]) => {
    const [x, y, width] = [X(atX), Y(atY), LETTER_WIDTH * text.length];
    const places = SIDES.map(([across, down]) => {
      const left = x + across * (width / 2 + (down ? 4 : 9)) - width / 2;
      const top = y + down * (LABEL_HEIGHT / 2 + 6) - LABEL_HEIGHT / 2;
      const box = { left, right: left + width, top, bottom: top + LABEL_HEIGHT, text };
      return { ...box, cost: cost(box) };
    });
    const best = places.reduce((a, b) => (b.cost < a.cost ? b : a));
    const ring = svg("circle", { class: "altq-ring", cx: x, cy: y, r: 5.5 });
    const serves = (other) => other.text === text && (best.cost >= 1e6 || Math.hypot(other.x - x, other.y - y) < 30);
    if (taken.some(serves)) return [ring];
    taken.push({ ...best, x, y });
    const at = { class: "altq-annotation", x: best.left + width / 2, y: best.bottom - 4, "text-anchor": "middle" };
    return [ring, svgText(text, at)];
  });
}
