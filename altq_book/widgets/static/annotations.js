// Labels a panel's marks and ringed points, clear of its curves and of each other.
// altq/plot/point_labels.py places them in the same way for print.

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
const GAPS = [6, 12, 20, 31, 44, 60, 80]; // between a point and its label
const RING = 5.5;
const LETTER_WIDTH = 7;
const LABEL_HEIGHT = 15;

// Points along every series, in pixels, so close together that none passes through a label unnoticed.
function inkOf(panel, X, Y) {
  return panel.series.flatMap(({ x, y, kind }) =>
    x.flatMap((_, i) => {
      if (y[i] === null) return [];
      const joined = i > 0 && y[i - 1] !== null && (kind === "line" || kind === "guide");
      const [to, from] = [i, joined ? i - 1 : i].map((k) => [X(x[k]), Y(y[k])]);
      if (kind === "stems") from[1] = Y(0);
      const steps = Math.min(200, Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / 5) || 1);
      return Array.from({ length: steps }, (_, k) => to.map((v, axis) => v + ((from[axis] - v) * k) / steps));
    }),
  );
}

// biome-ignore lint/correctness/noUnusedVariables: chart.js, which is joined to this file, calls it
function drawAnnotations(panel, X, Y, frame) {
  const marks = panel.marks.map(([x, text]) => ({ x: X(x), y: frame.top + LABEL_HEIGHT / 2 + 1, text }));
  const rings = panel.annotations.map(([x, y, text]) => ({ x: X(x), y: Y(y), text, ringed: true }));
  if (!marks.length && !rings.length) return [];
  const ink = [...inkOf(panel, X, Y), ...rings.map(({ x, y }) => [x, y])];
  const taken = [];
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const around = (x, y, d) => ({ left: x - d, right: x + d, top: y - d, bottom: y + d });

  function isClear(box) {
    if (box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom)
      return false;
    if (taken.some((other) => overlap(box, other)) || marks.some(({ x }) => box.left < x && x < box.right))
      return false;
    return !ink.some(([x, y]) => overlap(box, around(x, y, 4)));
  }

  function* places({ x, y, text }) {
    const width = LETTER_WIDTH * text.replaceAll("_", "").length;
    for (const gap of GAPS) {
      for (const [across, down] of SIDES) {
        const edge = [x + across * gap, y + down * gap];
        const [left, top] = [edge[0] + ((across - 1) * width) / 2, edge[1] + ((down - 1) * LABEL_HEIGHT) / 2];
        yield { left, right: left + width, top, bottom: top + LABEL_HEIGHT, edge };
      }
    }
  }

  return [...marks, ...rings].flatMap((label) => {
    const { x, y, text, ringed } = label;
    const ring = ringed ? [svg("circle", { class: "altq-ring", cx: x, cy: y, r: RING })] : [];
    // Of two close points with the same label, one label serves both.
    const twins = taken.filter((other) => other.text === text);
    const nearest = Math.min(...twins.map((other) => Math.hypot(other.x - x, other.y - y)));
    if (nearest < 30) return nearest > 2 * RING ? ring : [];
    const all = [...places(label)];
    const level = ringed ? [] : all.filter(({ edge }) => edge[1] === y).slice(0, 2); // a mark's label heads its line
    const box = [...level, ...all].find(isClear);
    if (!box) return [];
    taken.push({ ...box, ...label });
    const length = Math.hypot(box.edge[0] - x, box.edge[1] - y);
    const start = [x, y].map((v, axis) => v + ((box.edge[axis] - v) * RING) / length);
    const leader = length > 2.5 * RING ? [svg("path", { class: "altq-axis", d: `M${start}L${box.edge}` })] : [];
    const at = { x: (box.left + box.right) / 2, y: box.bottom - 4, "text-anchor": "middle" };
    return [...ring, ...leader, svgText(text, ringed ? { ...at, class: "altq-annotation" } : at)];
  });
}
