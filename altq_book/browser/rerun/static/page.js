// Lets the reader rerun the page: ties together its fields, its cells, its address and its notice.
// Her values are in the address, and her code is in the editors. The rest is read from those.

import { makeDownload } from "./download.js";
import { makeFields } from "./fields.js";
import { offerNextPage } from "./next_page.js";
import { makeNotice } from "./notice.js";
import { makePageCell } from "./page_cell.js";
import { makeRunner } from "./runner.js";
import { address, isNote, LOADING, notebook } from "./shared.js";

const BOOK_VALUES = { changes: {}, supplied: {}, carried: {} };

let checked = BOOK_VALUES; // what Python's check made of the address
let isUnread = false; // whether the address has values that it has not yet seen
let reading = Promise.resolve();
let warmed = false;

const check = (typed, shown) =>
  runner.python.ask({ job: "check", document: notebook.document, typed, following: notebook.following, shown });
const stop = () => runner.stop();
const cells = notebook.document.cells.map((cell) => makePageCell(cell, { run: runOwnCode, stop, warm }));
const fields = makeFields({ rerun: (typed) => read([...typed, ...notes()], "fields", ownCode), download, warm });
const notice = makeNotice({ stop, back, resume: () => runOwnCode() }, cells);
const runner = makeRunner(cells, notice);
const copy = makeDownload(cells, () => reading);

const bookCode = () => cells.map((cell) => cell.source);
const shownCode = () => cells.map((cell) => cell.code);
const ownCode = () => cells.map((cell) => cell.read());
const notes = () => address.values().filter(([name]) => isNote(name));
const bookText = (name) => notebook.fields.find((field) => field.name === name)?.value;

function warm() {
  if (!warmed) check([]).catch(() => {});
  warmed = true;
}

// Makes these the page's values and code, and computes what that takes.
function show(compute, values, codes, target) {
  checked = values;
  for (const [i, cell] of cells.entries()) cell.use?.(codes[i]);
  notice.describe(values, cells.filter((cell) => cell.code !== cell.source).length);
  offerNextPage(values.carried);
  return compute({ changes: values.changes, codes, target });
}

// Has Python read pairs of a name and a text, which come from the "link", the "fields" or the "controls".
function read(typed, source, codes, target) {
  reading = new Promise((resolve) => {
    const task = async (compute, isNewest) => {
      // An address may hold only what a search engine or a newsletter has added to it.
      if (source !== "link" || typed.some(([name]) => bookText(name) !== undefined))
        notice.working(runner.python.ready ? "Checking the values…" : LOADING);
      const reply = await check(typed, source === "link" ? null : checked.changes);
      if (!isNewest() && source === "controls") return;
      const refused = !reply.changes;
      if (source !== "fields") fields.fill(source === "link" ? reply.typed : (reply.changes ?? reply.typed), true);
      fields.annotate(reply);
      fields.tell(refused ? "The page has not been rerun." : "");
      if (refused && source === "fields") return isUnread && readAddress("link", shownCode);
      const refusal = refused ? ["This link's values cannot be used, so the page shows the book's."] : [];
      notice.linkProblem([...refusal, ...reply.ignored].join(" "));
      const changed =
        source === "fields" && (isUnread || JSON.stringify(reply.changes) !== JSON.stringify(checked.changes));
      if (changed) restart();
      if (source !== "link" && !refused) address.setValues(Object.entries(reply.address), changed);
      isUnread = false;
      resolve();
      await show(compute, refused ? BOOK_VALUES : reply, codes(), target);
    };
    runner.start(task).then(resolve);
  });
}

// Until Python has read the address, the page must not pass earlier results off as its results.
function readAddress(source, codes, target) {
  const named = Object.fromEntries(address.values().filter(([name]) => bookText(name) !== undefined));
  fields.fill(named);
  runner.expect(named, shownCode());
  isUnread = true;
  read(address.values(), source, codes, target);
}

// A link runs only the book's code. Hers runs when she asks, as by running the cell `target`.
function runOwnCode(target) {
  if (isUnread) return readAddress("link", ownCode, target);
  runner.start((compute) => {
    target?.setBusy(true, "Running…");
    return show(compute, checked, ownCode(), target);
  });
}

// The page's values are about to change, and the controls start again from those.
function restart() {
  for (const cell of cells.filter(({ setsValues }) => setsValues)) Object.assign(cell, { setsValues: false, key: "" });
  address.resetControls();
}

function back() {
  runner.start((compute) => {
    restart();
    address.setValues([], address.values().length > 0);
    isUnread = false;
    fields.fill({});
    fields.annotate({});
    fields.tell("");
    notice.linkProblem("");
    return show(compute, BOOK_VALUES, bookCode());
  }, 0);
}

async function download() {
  fields.tell("Preparing the notebook…");
  try {
    await copy.save();
    fields.tell("The notebook has the values and the code that the page shows.");
  } catch (error) {
    fields.node.open = true;
    fields.tell(`The notebook could not be downloaded: ${error.message}.`);
  }
}

// The laboratory's controls are the page's parameters. Its explorer stays, and the other cells follow.
document.addEventListener("altq-parameters", (event) => {
  const cell = cells.find(({ node }) => node?.contains(event.target));
  if (!cell) return;
  event.preventDefault();
  cell.setsValues = true;
  const own = Object.entries(event.detail).filter(([name, text]) => text !== bookText(name));
  address.setValues([...own, ...notes()], true);
  readAddress("controls", shownCode);
});

const declared = document.querySelector(".cell.tag_parameters");
(declared ?? cells.find((cell) => cell.node)?.node ?? document.querySelector(".altq-link-problem")).before(fields.node);
declared?.classList.add("altq-has-fields");
if (declared?.querySelector(":scope > .cell_input")) fields.node.open = true; // as the cell is not folded
// The theme's own button would give her the book's notebook.
document.querySelector('.btn-download-source-button[href$=".ipynb"]')?.addEventListener("click", (event) => {
  if (!copy.isNeeded()) return;
  event.preventDefault();
  download();
});

if (address.values().length) readAddress("link", bookCode);
