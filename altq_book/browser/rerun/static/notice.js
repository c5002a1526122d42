// Says whose values the page shows: in full under its title, and in a bar that stays in view, which
// also has a rerun's progress and the buttons to stop it or to go back.

import { button, h, inWords, listed, notebook } from "./shared.js";

export function makeNotice(actions, cells) {
  const article = document.querySelector("article");
  const heading = h("div", { class: "altq-box altq-own-values", hidden: "" });
  const linkProblem = h("div", { class: "altq-box altq-link-problem", role: "alert", hidden: "" });
  const text = h("span", { role: "status" });
  const progress = h("progress", { "aria-label": "cells computed" });
  const stop = button("Stop", actions.stop);
  const again = button("Continue", actions.resume);
  const back = button("Back to the book's values", actions.back);
  const bar = h(
    "div",
    { class: "altq-box altq-toolbar altq-rerun-bar", hidden: "" },
    text,
    progress,
    stop,
    again,
    back,
  );
  const top = article.querySelector("h1 ~ .subtitle") ?? article.querySelector("h1");
  (top ?? article.firstElementChild).after(heading, linkProblem);
  article.append(bar);

  // The answers to questions are fixed when the book is built. A graded set has none in the page.
  const reminder = (what) => h("p", { class: "altq-reminder", hidden: "" }, `${what} not follow your values.`);
  if (!notebook.graded) {
    for (const title of article.querySelectorAll(".exercise > .admonition-title"))
      title.after(reminder("This exercise and its solution do"));
    for (const title of article.querySelectorAll(".example > .admonition-title"))
      title.after(reminder("This worked example does"));
    for (const question of article.querySelectorAll(".altq-question:not(.exercise *)"))
      question.before(reminder("This question does"));
  }
  const unrelated = cells.filter(({ node, follows }) => node && !follows).map(({ node }) => node);
  for (const cell of [
    ...article.querySelectorAll(".cell.tag_skip-rerun:not(.exercise *, .solution *)"),
    ...unrelated,
  ]) {
    const output = cell.querySelector(".cell_output:not(:empty)");
    const kinds = { ".tag_example": "worked example", ":has(.altq-figure)": "picture", ":has(table)": "table" };
    const kind = Object.entries(kinds).find(([selector]) => cell.matches(selector))?.[1] ?? "passage";
    output?.before(reminder(`This ${kind} does`));
  }
  let own = "";

  function show(words, { running = false, unfinished = false, alarm = false }) {
    const focused = document.activeElement;
    text.textContent = words;
    bar.classList.toggle("altq-alarm", alarm);
    progress.hidden = stop.hidden = !running;
    again.hidden = !unfinished;
    back.hidden = !(own || alarm);
    bar.hidden = !words;
    document.documentElement.classList.toggle("altq-has-bar", !bar.hidden);
    if (focused.hidden && bar.contains(focused)) bar.querySelector("button:not([hidden])")?.focus();
  }

  return {
    // What differs from the book: her values, and the number of cells that run her code.
    describe({ changes, supplied }, edits) {
      const values = inWords(Object.fromEntries(Object.entries(changes).filter(([name]) => !(name in supplied))));
      const lacking = inWords(supplied) && ` The page had to set ${inWords(supplied)} itself, to complete your system.`;
      const code = edits ? `your code in ${edits === 1 ? "one cell" : `${edits} cells`}` : "";
      // Where the controls are the values, a list of them would only push the controls about.
      const inControls = cells.some((cell) => cell.setsValues);
      own = listed([values && `your values${inControls ? "" : ` (${values})`}`, code].filter(Boolean));
      const rest = notebook.graded
        ? ""
        : " Where the text speaks of the repair desk or of the paper, it still means their values.";
      const whose = `This page shows your ${values ? "values" : "code's results"}, not the book's. `;
      const what = listed([values, code].filter(Boolean));
      const said = own ? [h("strong", {}, whose), `It is computed with ${what}.`] : [];
      heading.replaceChildren(h("p", {}, ...said, lacking, values ? rest : ""));
      heading.hidden = !(own || lacking);
      heading.classList.toggle("altq-for-print", inControls);
      for (const node of article.querySelectorAll(".altq-reminder")) node.hidden = !values;
      article.classList.toggle("altq-shows-own-values", Boolean(values));
    },
    working(words, done, total) {
      if (total) Object.assign(progress, { max: total, value: done });
      else progress.removeAttribute("value");
      show(words, { running: true });
    },
    // The end of a rerun, with what went wrong if anything did.
    rest(problem = "", unfinished = false) {
      show(problem || (own && `Showing ${own}.`), { unfinished, alarm: Boolean(problem) });
    },
    linkProblem(words) {
      linkProblem.replaceChildren(h("p", {}, ...words.split("`").map((x, i) => (i % 2 ? h("code", {}, x) : x))));
      linkProblem.hidden = !words;
    },
  };
}
