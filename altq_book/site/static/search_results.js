// Has Sphinx's search show the prose of a page, and put the chapters before the API's names.

const NOT_PROSE =
  "script, style, pre, div.math, details.hide, .headerlink, .solution, .altq-note, .altq-without-scripts";
const BLOCKS = "p, li, dt, dd, td, th, h1, h2, h3, h4, figcaption";

function proseOf(html, anchor) {
  const page = new DOMParser().parseFromString(html, "text/html");
  const article = page.querySelector("article") ?? page.body;
  const target = anchor && page.getElementById(decodeURIComponent(anchor.slice(1)));
  for (const node of article.querySelectorAll(NOT_PROSE)) node.remove();
  for (const node of article.querySelectorAll("span.math")) node.replaceWith(node.dataset.text ?? "…");
  for (const node of article.querySelectorAll(BLOCKS)) node.append(" ");
  // The name of a function or a term stands above what is said about it.
  const entry = target?.matches?.("dt") && target.parentNode.querySelector(`#${CSS.escape(target.id)} ~ dd`);
  if (entry && target.closest(".glossary")) entry.prepend(`${target.textContent.trim()}: `);
  const part = entry || (target?.textContent?.trim() ? target : article);
  part.querySelector("h1")?.remove(); // the result's own link has the title
  return part.textContent.replace(/\s+/g, " ").trim();
}

// The search starts on this event too, and must come second.
addEventListener(
  "DOMContentLoaded",
  () => {
    if (typeof Search !== "object") return;
    Search.htmlToText = proseOf;
    Scorer.score = ([, , , description, score]) => (description?.startsWith("Python") ? score - 100 : score);
  },
  true,
);
