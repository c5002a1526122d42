// An explorer's numbers as a CSV file, and its state as a link.

function csvText(plot) {
  const quoted = (text) => `"${text.replaceAll('"', '""')}"`; // labels never start with = + - or @
  const rows = plot.panels.flatMap((panel) =>
    panel.series.flatMap((s) => s.x.map((x, i) => [panel.name, quoted(s.label), x, s.y[i] ?? ""].join(","))));
  // The byte-order mark makes spreadsheets read the Greek letters as UTF-8.
  return `\ufeffmeasure,curve,${plot.x_name},value\n${rows.join("\n")}\n`;
}

function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}

function linkTo(name, state) {
  const url = new URL(location.href);
  url.search = new URLSearchParams({ explorer: name, ...state, ...globalThis.altqPageValues });
  url.hash = "";
  return url.href;
}

// The state in the page's address: null if it has none for this explorer, "mangled" if unusable.
function linkedState(name, controls) {
  const query = new URLSearchParams(location.search);
  if (!query.has("explorer")) return null;
  const known = [...document.querySelectorAll("[data-altq]")].map((node) => node.dataset.altq);
  if (query.get("explorer") !== name) return known.includes(query.get("explorer")) ? null : "mangled";
  const allowed = ({ kind, options }, text) =>
    kind === "choice" ? options.includes(text)
    : kind === "check" ? text === "on" || text === "off"
    : /^[\w\s.,;+\-−–∞/()[\]]{0,200}$/.test(text);
  // A link names every control once, so one that was cut short is noticed.
  const whole = controls.every((c) => query.getAll(c.name).length === 1 && allowed(c, query.get(c.name)));
  return whole ? Object.fromEntries(controls.map((c) => [c.name, query.get(c.name)])) : "mangled";
}
