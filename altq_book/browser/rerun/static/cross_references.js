// Links the mentions of theorems, equations and figures in a recomputed output.
// site/links/cross_references.py does that for the book's own, and gives the pattern and addresses.

import { h } from "./shared.js";

const { pattern, known } = JSON.parse(document.getElementById("altq-references").textContent);

function linked([mention, kind]) {
  return mention.split(/((?:^\D+)?\d+(?:\.\d+)?\)?)/).map((piece, i) => {
    const name = i % 2 && kind ? `${kind} ${piece.split(/\s/).at(-1)}` : piece;
    return Object.hasOwn(known, name) ? h("a", { class: "altq-mention", href: known[name] }, piece) : piece;
  });
}

export function linkMentions(root) {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts.filter(({ parentNode }) => !parentNode.closest("a, code, pre, .math"))) {
    for (const mention of [...text.data.matchAll(new RegExp(pattern, "g"))].reverse()) {
      const words = text.splitText(mention.index);
      words.splitText(mention[0].length);
      words.replaceWith(...linked(mention));
    }
  }
  return root;
}
