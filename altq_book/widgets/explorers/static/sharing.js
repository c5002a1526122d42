// An explorer's numbers as a CSV file, and its state in a link.

function csvText({ plot, fixed }) {
  const quoted = (text) => `"${text.replaceAll('"', '""')}"`; // labels never start with = + - or @
  const rows = plot.panels.flatMap((panel) =>
    panel.series.flatMap((s) => s.x.map((x, i) => [panel.name, quoted(s.label), x, s.y[i] ?? "", ...Object.values(fixed)].join(","))));
  // The byte-order mark makes spreadsheets read the Greek letters as UTF-8.
  return `\ufeff${["measure", "curve", plot.x_name, "value", ...Object.keys(fixed)]}\n${rows.join("\n")}\n`;
}

// The state in the page's address: null if it has none for this explorer, "mangled" if unusable.
function linkedState(name, controls) {
  const known = [...document.querySelectorAll("[data-altq]")].map((node) => node.dataset.altq);
  const strangers = [...altqAddress.explorers.keys()].filter((other) => other !== name && !known.includes(other));
  for (const other of strangers) altqAddress.explorers.delete(other);
  if (!altqAddress.explorers.has(name)) return strangers.length ? "mangled" : null;
  const query = new URLSearchParams(altqAddress.explorers.get(name));
  // The text of a box is left to Python, as if she had typed it.
  const allowed = ({ kind, options }, text) =>
    kind === "choice" ? options.includes(text) : kind !== "check" || text === "on" || text === "off";
  // A link names every control once, so one that was cut short is noticed.
  const whole = controls.every((c) => query.getAll(c.name).length === 1 && allowed(c, query.get(c.name)));
  return whole ? Object.fromEntries(controls.map((c) => [c.name, query.get(c.name)])) : "mangled";
}
