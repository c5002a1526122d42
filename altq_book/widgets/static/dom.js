// Building elements. Text only ever enters the page as text nodes, never as markup.
// The scripts import nothing: `joined`, in Python, puts together those that a widget or page needs.

const LOADING = "Loading Python into your browser. This takes a few seconds.";

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const h = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function button(text, action) {
  const node = h("button", { type: "button" }, text);
  node.onclick = () => action(node);
  return node;
}

function saveFile(name, blob) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}

const sliderEnds = (...ends) => h("span", { class: "altq-ends", "aria-hidden": true }, ...ends.map((x) => h("span", {}, short(x, 3))));

// "n_e" as an n with a subscript e.
const subscripted = (text, sub = (part) => h("sub", {}, part)) =>
  text.split(/(?<=(?:^|[^\w])\S)_([a-z])\b/).map((part, i) => (i % 2 ? sub(part) : part));

// The same for running text, where "n = 5" stays on one line.
const sentence = (text) => subscripted(text.replaceAll(" = ", "\u00a0=\u00a0"));

const svgText = (text, attributes) =>
  svg("text", attributes, ...subscripted(text, (part) => svg("tspan", { dy: "0.3em", "font-size": "80%" }, part))
    // Not every browser has baseline-shift, so the text after a subscript climbs back.
    .map((part, i) => (i && i % 2 === 0 ? svg("tspan", { dy: "-0.24em" }, part) : part)));

// Calls back with the node's width, now and whenever it changes.
function watchWidth(node, changed) {
  let width = 0;
  new ResizeObserver(([{ contentRect }]) => {
    if (!contentRect.width || Math.abs(contentRect.width - width) < 1) return;
    width = contentRect.width;
    requestAnimationFrame(() => changed(width));
  }).observe(node);
}

function short(x, digits = 5) {
  if (x === null) return "unbounded";
  const rounded = Number(x.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e7);
  return (plain ? String(rounded) : rounded.toExponential().replace("+", "")).replaceAll("-", "−");
}
