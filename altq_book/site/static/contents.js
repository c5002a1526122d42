// Adds to the book's contents: the sections of the present page, and the exercises that are done.

const siteRoot = new URL("..", document.currentScript.src);

// The book's style sheet decides whether these are shown, or the theme's own list.
function addSections() {
  const entry = document.querySelector(".bd-docs-nav li.current:not(:has(li.current))");
  const links = [...document.querySelectorAll(".bd-toc .toc-h2 > a")];
  const items = links.map((link) => h("li", {}, h("a", { href: link.hash }, ...link.cloneNode(true).childNodes)));
  if (entry && items.length) entry.append(h("ul", { class: "altq-sections" }, ...items));
  // On a phone the contents lie over the page, and must make way for the section.
  entry?.addEventListener(
    "click",
    ({ target }) => target.closest(".altq-sections a") && entry.closest("dialog")?.close(),
  );
}

// Some hosts leave .html out of their addresses, and her answers are stored under what she saw.
function isDone(path, { id, questions }) {
  return [path, path.replace(/\.html$/, "")].some((stored) =>
    questions.every((question, i) => {
      const namesakes = questions.slice(0, i).filter(({ text }) => text === question.text).length;
      return savedAnswer(stored, id, question, namesakes).done;
    }),
  );
}

// A dot for each of a page's exercises, which is filled once all its questions are answered rightly.
function showProgress(exercisesByPath) {
  for (const link of document.querySelectorAll(".bd-docs-nav a.reference")) {
    const path = new URL(link.href).pathname;
    const page = exercisesByPath.has(path) ? path : `${path}.html`;
    const exercises = exercisesByPath.get(page);
    if (!exercises) continue;
    const done = exercises.map((exercise) => isDone(page, exercise));
    const dots = exercises.map(({ title }, i) =>
      h("span", { "data-done": done[i], title: `${title}: ${done[i] ? "done" : "not done yet"}` }),
    );
    const label = `exercises done: ${done.filter(Boolean).length} of ${done.length}`;
    link.querySelector(".altq-dots")?.remove();
    link.append(h("span", { class: "altq-dots", role: "img", "aria-label": label }, ...dots));
  }
}

async function followProgress() {
  const response = await fetch(new URL("_static/exercises.json", siteRoot), { cache: "no-cache" });
  const pages = Object.entries(await response.json());
  const exercisesByPath = new Map(pages.map(([page, exercises]) => [new URL(page, siteRoot).pathname, exercises]));
  const show = () => showProgress(exercisesByPath);
  document.addEventListener("altq-progress", show);
  addEventListener("storage", show); // she has answered in another tab
  show();
}

addEventListener("DOMContentLoaded", () => {
  addSections();
  // A page on disk, or in a sandboxed frame, may not fetch the list.
  if (origin !== "null" && location.protocol !== "file:") followProgress().catch(() => {});
});
