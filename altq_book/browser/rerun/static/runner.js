// Brings the page's cells up to date with a set of values and code, in a Python of its own.
// A cell is computed only if its output is not already for those values and that code.

import { typeset } from "./outputs.js";
import { LOADING, LOADING_NUMPY, newPython, notebook } from "./shared.js";

const GRACE = 1000; // ms that a cell gets to finish before its Python is ended for a newer request
const LABEL_DELAY = 500; // ms before stale outputs get their labels, which would make a quick rerun flicker

// A cell's key has the values, its own code and that of every cell above it.
const keysFor = (changes, codes) => codes.map((_, i) => JSON.stringify([changes, codes.slice(0, i + 1)]));

export function makeRunner(cells, notice) {
  const python = newPython();
  const bookCode = cells.map((cell) => cell.source);
  const bookKeys = keysFor({}, bookCode);
  let wanted = bookKeys;
  let known = []; // the keys of the cells whose variables Python has
  let newest = null;
  let running = new AbortController();
  let queue = Promise.resolve();
  for (const [i, cell] of cells.entries()) cell.key = bookKeys[i];

  function stop() {
    running.abort();
    python.stop();
    known = [];
  }

  // Marks every output that is not for these values and this code, or puts back the book's if that is.
  function expect(changes, codes) {
    wanted = keysFor(changes, codes);
    for (const [i, cell] of cells.entries()) {
      if (cell.setsValues) cell.key = wanted[i]; // its controls are where the values came from
      if (cell.setsValues || wanted[i] !== bookKeys[i]) continue;
      cell.restore();
      cell.key = bookKeys[i];
    }
    markStale(false);
  }

  function markStale(say) {
    for (const [i, cell] of cells.entries()) {
      let reason = `Out of date: this is still for ${cell.key === bookKeys[i] ? "the book's" : "earlier"} values or code.`;
      if (cell.key === null) reason = "Unfinished: this cell did not run to its end.";
      if (cell.result === "skipped") reason += " It needs the result of a cell that failed.";
      cell.markStale(cell.key === wanted[i] ? "" : reason, say);
    }
  }

  // Runs the cells that are out of date, and the `target` that she asked for, with those that they need.
  async function compute({ changes, codes, target }, isNewest) {
    expect(changes, codes);
    const isDue = (cell, i) => cell.key !== wanted[i] || cell === target;
    const first = cells.findIndex((cell, i) => known[i] !== wanted[i] || isDue(cell, i));
    const last = cells.findLastIndex(isDue);
    if (last < 0) return;
    for (const cell of cells.slice(first, last + 1)) cell.result = "due";
    if (!python.ready) notice.working(LOADING);
    await python.ask({ job: "values", document: notebook.document, changes });
    for (let place = first; place <= last && isNewest(); place++) {
      const cell = cells[place];
      const tell = (words = `Computing cell ${place + 1} of ${last + 1}…`) => notice.working(words, place, last + 1);
      const ask = async (draw) => {
        cell.result = await python.ask({ job: "cell", place, code: codes[place], declares: cell.declares }, (part) => {
          if ("loading" in part) tell(part.loading ? LOADING_NUMPY : undefined);
          cell.error = part.error ?? cell.error;
          draw(part);
        });
      };
      tell();
      known.length = place;
      if (isDue(cell, place)) await cell.update(ask, wanted[place]);
      else await ask(() => {}); // only for its variables
      running.signal.throwIfAborted();
      known.push(cell.result === "ran" ? wanted[place] : null);
      if (cell === target) cell.setBusy(false, cell.result === "ran" ? "It ran." : "");
    }
  }

  // Says how things stand, and returns whether every cell is up to date and none has failed.
  function report(error) {
    markStale(true);
    const failed = cells.filter((cell) => cell.result === "failed");
    const stale = cells.some((cell, i) => cell.key !== wanted[i]);
    let problem = "";
    if (error && error.name !== "AbortError") problem = `The page could not be rerun: ${error.message}.`;
    else if (failed.length && !error) {
      const why = failed[0].error.split("\n").at(-1).replace(/\.?$/, ".");
      problem = failed.length === 1 ? `A cell failed. ${why}` : `${failed.length} cells failed. The first says: ${why}`;
    } else if (stale) problem = "Stopped.";
    const rest = stale ? " The grey results are out of date." : "";
    notice.rest(problem + rest, stale && Boolean(error || !failed.length));
    return !problem;
  }

  // Does `task` once the one before it has ended, and hurries that one. The task is given `compute`,
  // and a function that says whether it is still the newest. Python is left to load, unless `grace` is 0.
  function start(task, grace = GRACE) {
    newest = task;
    const isNewest = () => newest === task;
    const hurry = setTimeout(() => (python.ready || !grace) && stop(), grace);
    queue = queue.then(async () => {
      clearTimeout(hurry);
      if (!isNewest()) return;
      running = new AbortController();
      const labels = setTimeout(markStale, LABEL_DELAY, true);
      const error = await task((request) => compute(request, isNewest), isNewest).catch((error) => error);
      if (error) known = [];
      clearTimeout(labels);
      await typeset();
      for (const cell of cells) cell.setBusy(false);
      if (isNewest()) document.dispatchEvent(new CustomEvent("altq-rerun", { detail: { complete: report(error) } }));
    });
    return queue;
  }

  return { python, start, stop, expect };
}
