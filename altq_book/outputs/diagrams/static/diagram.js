// Draws the transition diagram that balance_equations.py describes. Choosing a state, by
// pointer or with the arrow keys, lights up its flows and writes its balance equation.

const LEVEL_WIDTH = 80; // in the picture's own units

// biome-ignore lint/correctness/noUnusedVariables: the scripts that are joined to this file call it
function makeDiagram({ title, description, xlim, ylim, radius, notes, arrows, states, chosen }) {
  const place = ([x, y]) => [(x - xlim[0]) * LEVEL_WIDTH, (ylim[1] - y) * LEVEL_WIDTH];
  const write = ({ x, y, text, scale }) =>
    text.split("\n").map((line, k, lines) => {
      const [left, top] = place([x, y]);
      const drop = 5 + 18 * (k - (lines.length - 1) / 2);
      return svgText(line, { x: left, y: top + drop, "font-size": 16 * scale });
    });

  const line = (tag, points) => svg(tag, { points: points.map(place).join(" ") });
  const drawnArrows = arrows.map(({ shaft, head, label }) =>
    svg("g", {}, line("polyline", shaft), line("polygon", head), ...write(label)),
  );
  const drawnStates = states.map(({ label, name, shown }, index) => {
    const [cx, cy] = place([label.x, label.y]);
    const circle = svg("circle", { cx, cy, r: radius * LEVEL_WIDTH });
    const attributes = { class: `altq-state ${shown ? "altq-state-shown" : ""}`, role: "radio", "aria-label": name };
    const node = svg("g", attributes, circle, ...write(label));
    node.onclick = () => choose(index);
    node.onkeydown = (event) => step(event, index);
    return node;
  });
  const equation = h("div", { class: "altq-balance", "aria-live": "polite" });

  function choose(index) {
    const { label, name, out, into, numbers } = states[index];
    const here = ([x, y]) => x === label.x && y === label.y;
    for (const [k, { start, end }] of arrows.entries())
      drawnArrows[k].setAttribute("class", `altq-flow ${here(start) ? "altq-out" : here(end) ? "altq-in" : ""}`);
    for (const [k, node] of drawnStates.entries()) {
      node.setAttribute("aria-checked", k === index);
      node.setAttribute("tabindex", k === index ? 0 : -1);
    }
    const sides = (left, right) => [
      h("span", { class: "altq-out" }, left),
      " = ",
      h("span", { class: "altq-in" }, right),
    ];
    equation.replaceChildren(
      h("p", {}, `${name}. In the long run, `, ...sides("flow out (dashed)", "flow in (solid)"), ":"),
      h("p", { class: "altq-sides" }, ...sides(out, into)),
      h("p", { class: "altq-aside" }, numbers),
    );
  }

  // Left and right keep to a row. Up and down go to the nearest state of the other row.
  function step(event, index) {
    const [across, down] =
      { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, 1] }[event.key] ?? [];
    if (across === undefined) return;
    event.preventDefault();
    event.stopPropagation(); // JupyterLab would go to another cell
    const from = states[index];
    const distance = ({ label }) => label.x - from.label.x;
    const [next] = states
      .filter((to) => (down ? to.shown !== from.shown : to.shown === from.shown && distance(to) * across > 0))
      .sort((a, b) => Math.abs(distance(a)) - Math.abs(distance(b)));
    if (!next) return;
    choose(states.indexOf(next));
    drawnStates[states.indexOf(next)].focus();
  }

  const [width, height] = place([xlim[1] + 0.5, ylim[0] + 0.3]);
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "radiogroup", "aria-label": "The states of the chain" },
    svg("g", { "aria-hidden": true }, ...notes.flatMap(write), ...drawnArrows),
    ...drawnStates,
  );
  picture.style.minWidth = `${0.65 * width}px`;
  picture.style.maxWidth = `${1.15 * width}px`;
  const frame = h("div", { class: "altq-diagram-frame" }, picture);
  const more = h("p", { class: "altq-aside altq-more", hidden: "" }, "← The diagram scrolls sideways →");
  // On a narrow screen the picture scrolls, and should open on the state that is chosen.
  watchWidth(frame, (visible) => {
    const at = place([states[chosen].label.x, 0])[0] / width;
    frame.scrollLeft = at * frame.scrollWidth - visible / 2;
    more.hidden = frame.scrollWidth <= frame.clientWidth + 1;
  });
  choose(chosen);
  const caption = h("p", { class: "altq-aside" }, h("strong", {}, `${title} `), ...sentence(description));
  caption.append(" Choose a state with a click or with the arrow keys.");
  return h("div", { class: "altq-box altq-diagram" }, frame, more, equation, caption);
}
