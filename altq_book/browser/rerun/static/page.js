// Lets the reader rerun the page: ties together its fields, its cells, its address and its notice.

import { offerNextPage, putInAddress, tellExplorers, valuesInAddress } from "./address.js";
import { makeFields } from "./fields.js";
import { makeNotice } from "./notice.js";
import { makePageCell } from "./page_cell.js";
import { makeRunner } from "./runner.js";
import { LOADING, notebook } from "./shared.js";

const forExercises = document.getElementById("altq-page"); // their `m` is this page's model
const book = JSON.parse(forExercises.textContent);
const BOOK_VALUES = { changes: {}, values: null, carried: {} };

const linked = valuesInAddress();
const named = Object.fromEntries(linked.filter(([name]) => notebook.fields.some((field) => field.name === name)));

let checked = BOOK_VALUES; // the values that the page shows, as Python's check returned them
let linkIsUnread = linked.length > 0;
let warmed = false;

const check = (typed) =>
  runner.python.ask({
    job: "check",
    document: notebook.document,
    typed,
    following: notebook.following,
    shown: checked.changes,
  });
const stop = () => runner.stop();
const cells = notebook.document.cells.map((cell) => makePageCell(cell, { run: runCell, stop, warm }));
const fields = makeFields({ rerun: (typed) => rerun(typed, false), download, warm });
const notice = makeNotice({ stop, back, resume });
const runner = makeRunner(cells, notice);

const bookCode = () => cells.map((cell) => cell.source);
const ownCode = () => cells.map((cell) => cell.read());
let resumption = null;

function warm() {
  if (!warmed) check([]).catch(() => {});
  warmed = true;
}

function resume() {
  resumption();
}

// Makes these the page's values and code, and computes what that takes.
function show(compute, values, codes, target) {
  checked = values;
  resumption = () => runner.start((again) => show(again, values, codes));
  for (const [i, cell] of cells.entries()) cell.use?.(codes[i]);
  notice.describe(values.changes, cells.filter((cell) => cell.code !== cell.source).length);
  offerNextPage(values.carried);
  tellExplorers(values.changes);
  const own = Object.entries(values.values ?? book.values).filter(
    ([name]) => name in book.values || !notebook.fields.find((field) => field.name === name).value,
  );
  forExercises.textContent = JSON.stringify({ ...book, values: Object.fromEntries(own) });
  return compute({ changes: values.changes, codes, target });
}

// A link runs only the book's code: hers runs when she asks, as by running the cell `target`.
function rerun(typed, fromLink, target) {
  if (fromLink) resumption = () => rerun(typed, true);
  runner.start(async (compute) => {
    // An address may hold only what a search engine or a newsletter has added to it.
    if (!fromLink || Object.keys(named).length) notice.working(runner.python.ready ? "Checking the values…" : LOADING);
    const reply = await check(typed);
    linkIsUnread = false;
    const refused = !reply.changes;
    if (fromLink) fields.fill(reply.typed);
    fields.annotate(reply);
    fields.tell(refused ? "The page has not been rerun." : "");
    const refusal = refused && fromLink ? ["This link's values cannot be used, so the page shows the book's."] : [];
    notice.linkProblem([...refusal, ...reply.ignored].join(" "));
    if (refused) {
      if (fromLink) await show(compute, BOOK_VALUES, bookCode());
      return;
    }
    if (!fromLink) putInAddress(reply.changes);
    await show(compute, reply, fromLink && !target ? bookCode() : ownCode(), target);
  });
}

function runCell(target) {
  if (linkIsUnread) return rerun(linked, true, target);
  runner.start((compute) => {
    target.setBusy(true, "Running…");
    putInAddress(checked.changes);
    return show(compute, checked, ownCode(), target);
  });
}

function back() {
  runner.start((compute) => {
    linkIsUnread = false;
    fields.fill({});
    fields.annotate({});
    fields.tell("");
    notice.linkProblem("");
    putInAddress({});
    return show(compute, BOOK_VALUES, bookCode());
  }, 0);
}

// The notebook with the values and the code that the page shows.
async function download() {
  fields.tell("Preparing the notebook…");
  try {
    const response = await fetch(notebook.download, { cache: "no-cache" });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    const edits = Object.fromEntries(cells.map((cell) => [cell.source, cell.code]));
    const request = { job: "download", text: await response.text(), document: notebook.document, edits };
    // The explorers' Python is never busy for long, as the page's own may be.
    const text = await globalThis.altqPython.ask({ ...request, changes: checked.changes });
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
    link.download = decodeURIComponent(notebook.download.split("/").at(-1)).replace(".with-parameters", "");
    link.click();
    setTimeout(URL.revokeObjectURL, 10000, link.href);
    fields.tell("The notebook has the values that the page shows.");
  } catch (error) {
    fields.node.open = true;
    fields.tell(`The notebook could not be downloaded: ${error.message}.`);
  }
}

const declared = document.querySelector(".cell.tag_parameters");
(declared ?? cells.find((cell) => cell.node)?.node ?? document.querySelector(".altq-link-problem")).before(fields.node);
declared?.classList.add("altq-has-fields");
// The theme's own button would give her the book's values.
document.querySelector('.btn-download-source-button[href$=".ipynb"]')?.addEventListener("click", (event) => {
  if (!Object.keys(checked.changes).length && cells.every((cell) => cell.code === cell.source)) return;
  event.preventDefault();
  download();
});

// Until Python has read a link, the page must not pass the book's results off as the link's.
fields.fill(named);
runner.expect(named, bookCode());
if (linkIsUnread) rerun(linked, true);
