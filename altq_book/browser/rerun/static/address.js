// The reader's values in the page's address, as in section-4.html?lam=7&R=36.
// In a link to an explorer the plain names are its controls, so there her values start with "page.".

import { h, inWords } from "./shared.js";

const PREFIX = "page.";

// Pairs of a name and a text. They are only ever given to Python's reader of parameters.
export function valuesInAddress() {
  const query = new URLSearchParams(location.search);
  if (!query.has("explorer")) return [...query];
  return [...query]
    .filter(([name]) => name.startsWith(PREFIX))
    .map(([name, text]) => [name.slice(PREFIX.length), text]);
}

function withValues(address, values) {
  const url = new URL(address);
  url.search = String(new URLSearchParams(values)).replace(/%2C|%2F|%5B|%5D/g, decodeURIComponent);
  return url.href;
}

export function putInAddress(values) {
  try {
    history.replaceState(history.state, "", withValues(location.href, values));
  } catch {
    // A sandboxed frame may forbid it, and then has no address that she could copy.
  }
}

// An explorer adds these to the links that it makes, since they decide where it starts.
export function tellExplorers(values) {
  globalThis.altqPageValues = Object.fromEntries(Object.entries(values).map(([name, text]) => [PREFIX + name, text]));
}

// Offers a link to the next page with these values, at the end of this one, or takes the offer away.
export function offerNextPage(values) {
  document.querySelector(".altq-carry")?.remove();
  const next = document.querySelector("a.right-next");
  if (!next || !Object.keys(values).length) return;
  const link = h("a", { href: withValues(next.href, values) }, "Take your system to the next page");
  const title = next.querySelector(".prev-next-title").textContent;
  const words = `. “${title}” then opens with ${inWords(values)}.`;
  document.querySelector(".altq-rerun-bar").before(h("div", { class: "altq-box altq-carry" }, h("p", {}, link, words)));
}
