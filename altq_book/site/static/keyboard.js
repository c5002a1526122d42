// Keeps the Tab key's stops to those that do something, and lets a solution's title open it.

// A formula is a stop only while it is too wide for the page, so that the arrow keys can scroll it.
function markScrollingFormulas(article) {
  const frames = [...article.querySelectorAll("div.math, div.math > mjx-container, p:has(.math)")];
  const scrolls = frames.map(
    (node) => node.scrollWidth > node.clientWidth && /auto|scroll/.test(getComputedStyle(node).overflowX),
  );
  for (const [i, node] of frames.entries()) {
    if (scrolls[i]) node.tabIndex = 0;
    else node.removeAttribute("tabindex");
  }
}

addEventListener("DOMContentLoaded", () => {
  const article = document.querySelector("article");
  if (!article) return;
  // The title is also a link back to the exercise, which took the click for itself.
  for (const link of article.querySelectorAll(".solution.dropdown > .admonition-title > a"))
    link.replaceWith(...link.childNodes);
  const mark = () => markScrollingFormulas(article);
  addEventListener("resize", mark);
  addEventListener("keydown", ({ key }) => key === "Tab" && mark(), true);
  article.addEventListener("toggle", mark, true);
  document.addEventListener("altq-rerun", mark);
  document.fonts.addEventListener("loadingdone", mark);
  addEventListener("load", () => globalThis.MathJax?.startup?.promise?.then(mark));
});
