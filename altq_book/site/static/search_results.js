// Has Sphinx's search show the prose of a page, and put the glossary first and the API reference last.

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

// The glossary's entries for just this term or symbol. "ns" finds n_s, and R and r are two symbols.
function glossaryResults(query) {
  const entries = JSON.parse(document.getElementById("altq-glossary")?.textContent ?? "[]");
  const bare = (name) => name.normalize("NFKC").replace(/[\s_\\{}$]/g, "");
  const having = (form) => entries.filter(({ names }) => names?.some((name) => form(name) === form(query)));
  const symbols = [bare, (name) => bare(name).toLowerCase()].map(having).find((found) => found.length) ?? [];
  const terms = entries.filter(({ pattern }) => pattern && new RegExp(`^(?:${pattern})$`, "i").test(query.trim()));
  return [...terms, ...symbols].map(({ page, id, title }) => [page, title, `#${id}`, null, 0, page]);
}

// Sphinx shows its results from the last to the first.
function reordered(results, query) {
  const { objects, objnames, docnames } = Search._index;
  const described = Object.values(objects).flatMap((all) => all.filter(([, type]) => objnames[type][0] === "py"));
  const reference = new Set(described.map(([page]) => docnames[page]));
  const first = glossaryResults(query);
  const rest = results.filter(([page, , anchor]) => !first.some((other) => other[0] === page && other[2] === anchor));
  const [api, book] = [true, false].map((wanted) => rest.filter(([page]) => reference.has(page) === wanted));
  return [...api, ...book, ...first.reverse()];
}

// The search starts on this event too, and must come second.
addEventListener(
  "DOMContentLoaded",
  () => {
    if (typeof Search !== "object") return;
    Search.htmlToText = proseOf;
    const search = Search._performSearch;
    Search._performSearch = (query, ...terms) => reordered(search(query, ...terms), query);
  },
  true,
);
