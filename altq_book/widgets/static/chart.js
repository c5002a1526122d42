// Draws an altq.plot.Plot as SVG, and reads values off it under the pointer or the arrow keys.
// No chart library: jumps need open and closed ends, and a kernel has no npm packages to load.

const DASHES = ["none", "7 4", "9 3 2 3", "2 3", "12 3", "5 3 2 3 2 3"];
const MARKERS = [
  "m-3.4,0a3.4,3.4 0 1,0 6.8,0a3.4,3.4 0 1,0 -6.8,0",
  "m-3,-3h6v6h-6z",
  "m0,-4l3.9,6.8h-7.8z",
  "m0,-4.2l4.2,4.2l-4.2,4.2l-4.2,-4.2z",
];

function stroke(series, d, extra = "") {
  const dash = series.kind === "guide" ? ["none", "2 3"][series.style] : DASHES[series.style % 6];
  const [hue, shade] = series.colour, colour = `altq-of-${hue} altq-shade-${shade} ${series.kind === "guide" ? "altq-guide" : ""}`;
  return svg("path", { d, class: `altq-line ${colour} ${extra}`, "stroke-dasharray": extra ? "none" : dash });
}

const markers = (series, places, extra = "altq-dot") =>
  stroke(series, places.map((p) => `M${p}${MARKERS[series.style % 4]}`).join(""), extra);

function sample(series) {
  const joined = series.kind === "line" || series.kind === "guide";
  const mark = joined ? stroke(series, "M0,6H28") : markers(series, ["14,6"]);
  return svg("svg", { width: 28, height: 12, "aria-hidden": true }, mark);
}

function drawSeries(series, X, Y, height, placed) {
  const at = (i) => `${X(series.x[i]).toFixed(1)},${Y(series.y[i]).toFixed(1)}`;
  const present = [...series.x.keys()].filter((i) => series.y[i] !== null);
  if (series.kind === "dots" || series.kind === "stems") {
    const stems = series.kind === "stems" ? present.map((i) => `M${at(i)}V${Y(0)}`).join("") : "";
    const bars = present.filter((i) => series.errors[i])
      .map((i) => `M${X(series.x[i])},${Y(series.y[i] - series.errors[i])}V${Y(series.y[i] + series.errors[i])}`);
    return [stroke(series, stems + bars.join(""), "altq-stem"), markers(series, present.map(at))];
  }
  const jumps = series.jumps.filter(([a, b]) => Math.abs(Y(series.y[a]) - Y(series.y[b])) > height / 400);
  const breaks = new Set(jumps.map((pair) => Math.max(...pair)));
  const d = present.map((i, k) => (present[k - 1] === i - 1 && !breaks.has(i) ? "L" : "M") + at(i));
  const isFree = (i) => {
    const [x, y] = [X(series.x[i]), Y(series.y[i])];
    return placed.every((other) => Math.hypot(other[0] - x, other[1] - y) >= 9) && placed.push([x, y]);
  };
  const marked = series.kind === "guide" || jumps.length > 15 ? [] : jumps.filter(([taken]) => isFree(taken));
  return [
    stroke(series, d.join("")),
    stroke(series, jumps.map(([a, b]) => `M${at(a)}L${at(b)}`).join(""), "altq-riser"),
    ...(marked.length ? [
      markers(series, marked.map(([, limit]) => limit).filter(isFree).map(at), "altq-open"),
      markers(series, marked.map(([taken]) => at(taken))),
    ] : []),
  ];
}

// `ghost` is the same panel of an earlier plot, if there is one.
function drawPanel(plot, panel, { ranges, ghost, width, height, labelled }) {
  const log = plot.x_scale === "log", warp = warping(plot);
  const x = axis(ranges.x, Math.max(2, width / 75), plot.x_scale !== "linear");
  if (log && x.high - x.low < 2) x.ticks = shortLogTicks(x);
  const names = panel.categories ?? [];
  const y = names.length ? { low: -0.5, high: names.length - 0.5, ticks: [...names.keys()] } : axis(ranges.y, height < 190 ? 4 : 5, panel.whole);
  const left = 10 + 6.6 * Math.max(3, ...y.ticks.map((t) => (names[t] ?? short(t, 8)).length));
  const right = width - 8, top = 18, bottom = height - (labelled ? 38 : 20);
  const place = (v) => left + ((v - x.low) / (x.high - x.low)) * (right - left);
  const X = (v) => place(warp(v));
  const Y = (v) => bottom - ((v - y.low) / (y.high - y.low)) * (bottom - top);
  const rule = (d, kind) => svg("path", { d, class: kind });
  const write = (text, x, y, anchor) => svgText(text, { x, y, "text-anchor": anchor });
  const drawAll = (all, placed = []) => all.flatMap((series) => drawSeries(series, X, Y, bottom - top, placed));
  const cursor = rule("", "altq-cursor");
  const picture = svg("svg", { viewBox: `0 0 ${width} ${height}`, "aria-hidden": true },
    ...panel.bands.map(([from, to]) => rule(`M${X(from)},${top}H${X(to)}V${bottom}H${X(from)}z`, "altq-band")),
    ...y.ticks.flatMap((t) => [
      rule(`M${left},${Y(t)}H${right}`, t === 0 && !names.length ? "altq-axis" : "altq-grid"),
      write(names[t] ?? short(t, 8), left - 5, Y(t) + 4, "end"),
    ]),
    ...x.ticks.flatMap((t) => [
      rule(`M${place(t)},${bottom}v4`, "altq-axis"),
      write(short(log ? 10 ** t : t, 8), place(t), bottom + 17, "middle"),
    ]),
    rule(`M${left},${top}V${bottom}H${right}`, "altq-axis"),
    write(labelled ? plot.x_label : "", (left + right) / 2, height - 5, "middle"),
    ...panel.marks.map(([v]) => rule(`M${X(v)},${top - 14}V${bottom}`, "altq-mark")),
    // An inner svg clips, for when the axes are fitted to the present curves alone.
    svg("svg", { x: left, width: right - left, height: bottom, viewBox: `${left} 0 ${right - left} ${bottom}` },
      svg("g", { class: "altq-ghost" }, ...drawAll(ghost?.series ?? []))),
    svg("g", { class: "altq-curves" }, ...drawAll(panel.series)),
    ...drawAnnotations(panel, X, Y, { left, right: width, top: 0, bottom }),
    cursor);
  const values = h("div", { class: "altq-values" });
  const node = h("div", { class: "altq-panel" }, h("div", { class: `altq-title altq-of-${panel.colour}` }, ...subscripted(panel.label)), picture, values);
  return {
    node,
    xAt(event) {
      const box = picture.getBoundingClientRect();
      const v = x.low + ((((event.clientX - box.left) * width) / box.width - left) / (right - left)) * (x.high - x.low);
      return log ? 10 ** v : v;
    },
    read(v) {
      const found = v === null ? [] : panel.series.flatMap((s) => {
        const flat = s.y.every((value) => value === s.y[0]) && s.x.length > 1;
        if (s.names?.length) return s.x.flatMap((at, i) => (at === v ? [[s, s.names[i]]] : []));
        if (names.length) return s.x.flatMap((at, i) => (at === v && names[s.y[i]] ? [[s, names[s.y[i]]]] : []));
        const i = flat ? 0 : s.x.indexOf(v);
        return i < 0 ? [] : [[s, short(s.y[i])]];
      });
      cursor.setAttribute("d", v === null ? "" : `M${X(v)},${top}V${bottom}`);
      values.replaceChildren(...found.map(([s, value]) => h("span", {}, sample(s), value)));
      return `${panel.label}: ${found.map(([s, value]) => `${s.label}, ${value}`).join("; ")}`;
    },
  };
}

// How many columns the panels stand in, and how high each is. An explorer's plot must leave room for
// a slider on a phone's screen, so there its panels stand in a row that scrolls sideways.
function arrangement(count, width, explores, most) {
  const columns = Math.max(1, Math.min(count, most || (count === 4 ? 2 : 3), Math.floor(width / 230)));
  if (explores && count > 1 && (columns === 1 || (count === 3 && columns === 2))) return { columns: count, height: 250, scrolls: true };
  return { columns, height: columns === 1 ? Math.min(320, Math.max(250, width / 2)) : count <= columns ? 290 : 215, scrolls: false };
}

// With `compares`, the legend keeps a place for the ghost, so that nothing moves when it appears.
function makeChart(compares = false) {
  const legend = h("div", { class: "altq-legend" }), grid = h("div", { class: "altq-panels" });
  const position = h("div", { class: "altq-position" });
  const spoken = h("div", { class: "altq-spoken", "aria-live": "polite" });
  const tabs = makePanelTabs(grid);
  const node = h("div", { class: "altq-chart", tabindex: 0, role: "group" }, tabs.node, legend, grid, position, spoken);
  let plot = null, ghost = null, ranges = null, panels = [], stops = [], cursor = null, width = 0;

  const hint = () => (width && width < 430 ? "Touch the plot to read values." : "Point at the plot, or focus it and use the arrow keys, to read values.");

  function read(x, aloud) {
    cursor = x === null || !stops.length ? null : stops.reduce((a, b) => (Math.abs(b - x) < Math.abs(a - x) ? b : a));
    const text = cursor === null ? hint() : `${plot.x_label} = ${short(cursor)}`;
    const readings = panels.map((panel) => panel.read(cursor));
    position.replaceChildren(...subscripted(text));
    if (aloud) spoken.textContent = [text, ...readings].join(". ");
  }

  function draw() {
    if (!plot) return;
    // A style sheet can have the whole plot drawn larger, as for a projector.
    const style = getComputedStyle(node), setting = (name) => parseFloat(style.getPropertyValue(name));
    const scale = setting("--altq-scale") || 1, total = (width || 700) / scale, count = plot.panels.length;
    const { columns, height, scrolls } = arrangement(count, total, compares, setting("--altq-columns"));
    const each = scrolls ? total : (total - 12 * (columns - 1)) / columns;
    const all = plot.panels.flatMap((p) => p.series), named = new Map(all.map((s) => [s.label, s]));
    legend.replaceChildren(...[...named].map(([label, s]) => h("span", {}, sample(s), h("span", {}, ...subscripted(label)))));
    const ghosts = plot.panels.map((_, i) => (ranges.x[2] || ranges.y[i][2] ? null : ghost?.panels[i]));
    if (compares)
      legend.append(h("span", { class: ghosts.some(Boolean) ? "" : "altq-unseen" },
        svg("svg", { width: 28, height: 12, "aria-hidden": true }, svg("g", { class: "altq-ghost" }, stroke({ style: 0, colour: ["neutral", 0] }, "M0,6H28"))), "at the start"));
    panels = plot.panels.map((panel, i) => {
      // The last row labels the x axis for all, unless the panels are too far apart for that.
      const labelled = columns === 1 || i >= count - (count % columns || columns);
      return drawPanel(plot, panel, {
        ranges: { x: ranges.x, y: ranges.y[i] }, ghost: ghosts[i], labelled,
        width: each, height: Math.min(height, setting("--altq-tallest") || height) + 18 * (labelled && count > columns),
      });
    });
    node.classList.toggle("altq-small", total < 430);
    const scrolled = grid.scrollLeft;
    for (const panel of panels) panel.node.onpointermove = panel.node.onpointerdown = (event) => read(panel.xAt(event));
    grid.style.gridTemplateColumns = `repeat(${columns}, ${scrolls ? "100%" : "minmax(0, 1fr)"})`;
    grid.replaceChildren(...panels.map((panel) => panel.node));
    tabs.show(scrolls ? plot.panels : []);
    grid.scrollLeft = scrolled;
    node.setAttribute("aria-label", plot.description);
    // The cursor stops where every curve has a point, so each value that it shows was computed there.
    const lines = [...named.values()].filter((s) => s.kind !== "guide" && s.x.length > 1).map((s) => new Set(s.x));
    stops = [...(lines[0] ?? [])].filter((x) => lines.every((line) => line.has(x)));
    if (stops.length < 2) stops = [...(lines[0] ?? [])];
    if (all.some((s) => s.names?.length)) stops = [...new Set(all.flatMap((s) => s.x))].sort((a, b) => a - b);
    read(cursor);
  }

  node.onpointerleave = (event) => plot && event.pointerType === "mouse" && read(null);
  node.onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1, PageDown: -10, PageUp: 10, Home: -1e9, End: 1e9 }[event.key];
    if (!step || !plot) return;
    event.preventDefault();
    event.stopPropagation(); // the book's theme turns the page on an arrow key
    read(stops[Math.max(0, Math.min(stops.length - 1, stops.indexOf(cursor) + step))], true);
  };
  watchWidth(node, (now) => {
    width = now;
    draw();
  });
  return {
    node,
    hasRefitted: () => Boolean(ranges && [ranges.x, ...ranges.y].some((range) => range[2])),
    // Draws a plot in front of an earlier one, if any. With `hold`, the axes move only if they must.
    // With `refit`, they also move if the curves would be too small to read.
    show(next, { behind = null, hold = false, refit = false } = {}) {
      const start = refit ? rangesOf(behind ?? next) : null;
      [plot, ghost, ranges] = [next, behind, rangesOf(next, hold ? ranges : null, start)];
      draw();
    },
  };
}
