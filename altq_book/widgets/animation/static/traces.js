// The running averages, each as a small trace that settles on the dashed line of its exact value.
// Time runs on a log scale, so the noisy start stays in view.

function makeTraces() {
  const node = h("div", { class: "altq-traces" });
  let past = [];

  function trace({ label, exact, reach }, i) {
    const now = past.at(-1).averages[i], middle = exact ?? now ?? 0;
    const begin = past.find(({ events }) => events)?.events ?? 1, length = Math.log(Math.max(100, past.at(-1).events / begin));
    const Y = (value) => (20 - 19 * Math.max(-1, Math.min(1, (value - middle) / reach))).toFixed(1);
    const points = past.filter(({ averages }) => averages[i] !== null)
      .map(({ events, averages }) => `${((100 * Math.log(events / begin)) / length).toFixed(1)},${Y(averages[i])}`);
    const figure = (value) => (Math.abs(value) < 0.005 ? 0 : value).toFixed(Math.abs(value) < 100 ? 2 : 0).replace("-", "−");
    return h("div", { class: "altq-trace" },
      h("div", { class: "altq-aside" }, label),
      svg("svg", { viewBox: "0 0 100 40", preserveAspectRatio: "none", "aria-hidden": true },
        // Below this edge, joining blind loses money.
        i === 0 ? svg("path", { class: "altq-loss", d: `M0,${Y(0)}H100V40H0z` }) : "",
        exact === null ? "" : svg("path", { class: "altq-exact", d: "M0,20H100" }),
        svg("polyline", { points: points.join(" ") })),
      h("div", {},
        h("span", {}, h("strong", { class: "altq-so-far" }, now === null ? "–" : figure(now)), " so far"), " ",
        h("span", {}, ...(exact === null ? ["unbounded"] : [h("strong", { class: "altq-settles" }, figure(exact)), " exact"]))));
  }

  return {
    node,
    show(scene, { queue: { events }, averages }) {
      if (!events || events < past.at(-1)?.events) past = []; // the averages have started again
      if (past.length > 1 && events < 1.03 * past.at(-2).events) past.pop(); // too near to see
      past.push({ events, averages });
      node.replaceChildren(...scene.averages.map(trace));
    },
  };
}
