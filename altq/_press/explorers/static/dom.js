// Building elements. Text only ever enters the page as text nodes, never as markup.
// widgets.py joins this file and the four after it into one module.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const h = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// "n_e" as an n with a subscript e.
const subscripted = (text, sub = (part) => h("sub", {}, part)) =>
  text.split(/(?<=(?:^|[^\w])\S)_([a-z])\b/).map((part, i) => (i % 2 ? sub(part) : part));

function short(x, digits = 5) {
  if (x === null) return "unbounded";
  const rounded = Number(x.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e7);
  return (plain ? String(rounded) : rounded.toExponential().replace("+", "")).replaceAll("-", "−");
}
