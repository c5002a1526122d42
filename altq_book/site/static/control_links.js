// A link such as #set?lam=2.3&B=1 sets the controls of an explorer or an animation.
// In Jupyter, or without scripts, it is a link to nowhere on the same page, and so does nothing.

const CONTROL_LINKS = 'a[href^="#set?"]';

// The output that a link sets: the last one above it, unless its own section has only later ones.
function outputFor(link) {
  const outputs = [...document.querySelectorAll(".cell_output:has(.altq-note, .altq-animation)")];
  const near = outputs.filter((output) => output.closest("section") === link.closest("section"));
  const choices = near.length ? near : outputs;
  const above = (output) => output.compareDocumentPosition(link) & Node.DOCUMENT_POSITION_FOLLOWING;
  return choices.findLast(above) ?? choices[0];
}

function followControlLink(link) {
  const output = outputFor(link);
  if (!output) return;
  // An explorer that has not loaded yet finds the values here when it has.
  output.altqWanted = Object.fromEntries(new URLSearchParams(link.getAttribute("href").slice("#set?".length)));
  output.querySelector(".altq-live, .altq-animation")?.dispatchEvent(new Event("altq-set"));
  // A plot that is pinned to the top of the screen may be in view when its box's own top is not.
  const plot = output.querySelector(".altq-live, .altq-animation") ?? output;
  const { top, bottom } = plot.getBoundingClientRect();
  const header = Number.parseFloat(getComputedStyle(plot).getPropertyValue("--altq-header")) || 0;
  if (top >= header - 1 && bottom <= innerHeight) return;
  const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const block = output.offsetHeight + header < innerHeight ? "nearest" : "start";
  output.scrollIntoView({ block, behavior: calm ? "instant" : "smooth" });
}

document.addEventListener("click", (event) => {
  const link = event.target.closest?.(CONTROL_LINKS);
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  followControlLink(link);
});

// She has opened such a link in a new tab.
addEventListener("load", () => {
  const link = [...document.querySelectorAll(CONTROL_LINKS)].find(({ hash }) => hash === location.hash);
  if (link) followControlLink(link);
});
