// One of the notebook's cells in the page: its output, and its editor if the chapter shows its code.
// A cell's `key` stands for the values and the code from which its output was computed.

import { drawPart, typesetSoon } from "./outputs.js";
import { h, makeCell, widgetsLoaded } from "./shared.js";

const HELP =
  "This code shares the page's variables, so running it also brings the page below it up to date. Shift+Enter runs. Escape and then Tab leaves the editor.";
const UNRENDERED_WIDGET = ':scope > :not(.widget-subarea) + script[type$="widget-view+json"]';

// `actions` has `run`, `stop` and `warm`. A cell that the book leaves out has no place in the page.
export function makePageCell({ index, source, declares, follows, shown, editable }, actions) {
  const node = document.querySelector(`.cell.altq-index-${index}`);
  const output = node && (node.querySelector(".cell_output") ?? node.appendChild(h("div", { class: "cell_output" })));
  const label = h("p", { class: "altq-stale-label" });
  const hint = h("p", { class: "altq-aside altq-unrun", role: "status" });
  const cell = {
    source,
    declares,
    follows,
    node,
    key: null,
    code: source,
    result: "ran",
    error: "",
    read: () => source,
  };
  let book = null; // the book's own output, while it is out of the page
  const ends = [];
  let editor = null;

  function clear() {
    for (const end of ends.splice(0)) end?.();
    if (book) globalThis.MathJax?.typesetClear?.([output]);
    book ??= [...output.childNodes];
    output.replaceChildren();
  }

  if (editable && node?.querySelector(".cell_input")) {
    const edited = (code) => {
      hint.textContent = code === cell.code ? "" : "The page does not show the results of this code until you run it.";
      if (code !== cell.code) editor.status.textContent = "";
    };
    const help = h("div", {}, hint, h("p", { class: "altq-aside altq-help" }, HELP));
    // Her edits are stored under the book's code, so they are dropped if that changes.
    editor = makeCell(["page", source], source, { ...actions, run: () => actions.run(cell), edited, help });
    node.querySelector(".cell_input").before(editor.node);
    node.classList.add("altq-editable");
    cell.read = editor.read;
    cell.use = (code) => {
      cell.code = code;
      node.classList.toggle("altq-edited", code !== source);
      edited(editor.read());
    };
    cell.use(source);
  }

  return Object.assign(cell, {
    // With a reason, greys the output as out of date. Only with `say` is the reason shown.
    markStale(reason, say = true) {
      const stale = Boolean(reason && output?.hasChildNodes());
      node?.classList.toggle("altq-stale", stale);
      for (const game of output?.querySelectorAll(".altq-game") ?? []) game.inert = stale; // a move would be for other values
      label.textContent = reason;
      if (stale && say) output.before(label);
      else label.remove();
    },

    setBusy(busy, words = "") {
      if (!busy && editor?.node.getAttribute("aria-busy") !== "true") return;
      editor.setBusy(busy);
      editor.status.textContent = words;
    },

    // Puts back the book's own output.
    restore() {
      cell.result = "ran";
      if (!book) return;
      clear();
      output.append(...book);
      book = null;
    },

    // Calls `compute`, which gives each part of the new output to its argument and sets the
    // cell's `result`. The old output stays until there is something in its place.
    async update(compute, key) {
      let drawing = Promise.resolve();
      let begun = false;
      async function begin() {
        if (begun || !output) return;
        begun = true;
        // The widget manager draws only what is in the page when it starts.
        if (output.querySelector(UNRENDERED_WIDGET)) await widgetsLoaded().catch(() => {});
        // The text below holds still while a figure is replaced.
        if (output.querySelector(".altq-figure, .altq-box")) output.style.minHeight = `${output.offsetHeight}px`;
        clear();
        cell.key = null;
        cell.markStale("");
      }
      async function draw(part) {
        if ("loading" in part)
          begun = false; // the cell will start again
        else if (output && (shown || part.error)) {
          await begin();
          const failure = { error: "This output could not be drawn." };
          ends.push(await drawPart(output, part).catch(() => drawPart(output, failure)));
          typesetSoon();
        }
      }
      try {
        await compute((part) => (drawing = drawing.then(() => draw(part))));
        await drawing;
        if (cell.result === "skipped") return;
        await begin();
        cell.key = key;
      } finally {
        await drawing;
        output?.style.removeProperty("min-height");
      }
    },
  });
}
