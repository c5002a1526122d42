// Brings a page to life without a kernel. Only pages with something live load this.

const base = new URL(".", document.currentScript.src).href;
const folder = (name) => new URL(FOLDERS[name], base).href; // FOLDERS is from assets.py
// The widget manager tries another host for a module that it misses, unless it is given this one.
document.currentScript.setAttribute("data-jupyter-widgets-cdn", folder("widgets"));
document.documentElement.classList.add("altq-scripts");
globalThis.altqPython = makePython(base + "worker.js");
globalThis.altqCell = makeCell; // for an explorer's "Show Python"

const VIEWS = 'script[type="application/vnd.jupyter.widget-view+json"]';
const savesData = () => Boolean(navigator.connection?.saveData) || matchMedia("(prefers-reduced-data: reduce)").matches;
// A note is hidden as soon as what it speaks of appears.
const tell = (text) => document.querySelectorAll(".altq-note").forEach((note) => (note.textContent = obstacle ? `The controls cannot run, because ${obstacle}.` : text));

// Why the host keeps Python from running, if it does.
let obstacle = origin === "null" && location.protocol !== "file:" ? "the frame that holds this page lacks allow-same-origin" : "";
watchSecurityPolicy(new URL("..", base).href, (reason) => tell((obstacle ||= reason)));

const loadScript = (src) => new Promise((resolve, reject) =>
  document.head.append(Object.assign(h("script", { src }), { onload: resolve, onerror: reject })));

async function loadWidgets() {
  tell("Loading the controls…");
  const late = setTimeout(tell, PATIENCE.downloading, "The controls have not loaded yet. If they do not appear, reload the page.");
  const failed = () => {
    clearTimeout(late);
    tell("The controls could not be loaded. Reload the page to try again.");
  };
  // The widget manager calls MathJax 2 on its labels, which hold no maths.
  if (window.MathJax) MathJax.Hub ??= { Queue() {} };
  try {
    // Only now: the theme's scripts would mistake require.js for their loader.
    const [manager] = await Promise.all([download(folder("widgets") + "embed-amd.js.gz", "default"), loadScript(folder("widgets") + "require.js")]);
    requirejs.config({ baseUrl: folder("widgets"), waitSeconds: 0 }); // a slow connection is no failure
    await loadScript(asScript(manager));
    return await new Promise((resolve, reject) => requirejs(["@jupyter-widgets/html-manager", "anywidget"], resolve, reject));
  } catch (error) {
    failed();
    throw error;
  }
}

const pageLoaded = new Promise((resolve) => addEventListener("load", resolve));
let widgets = null;
const widgetsLoaded = () => (widgets ??= pageLoaded.then(loadWidgets));

// For the modules in rerun/static.
const newPython = () => makePython(base + "worker.js", true);
globalThis.altqShared = { h, button, sentence, makeChart, makeCell, showPart, play, newPython, widgetsLoaded };
Object.assign(altqShared, { makeDiagram, LOADING, LOADING_NUMPY, saveFile, starters, playGame });

function loadRerun() {
  const problem = "The parameters cannot be changed, so this page shows the book's values. Reload the page to try again.";
  import(base + "page.js").catch(() => document.querySelector("article h1")?.after(h("div", { class: "altq-box", role: "alert" }, problem)));
}

// Our own widgets carry a `part`, from which the page draws them without the widget manager.
const MOUNTS = {
  question: mountQuestion,
  diagram: (place, part) => place.replaceWith(makeDiagram(part)),
  animation(place, part) {
    const node = h("div");
    place.replaceWith(node);
    play(node, part, altqPython);
  },
  game(place, part) {
    const node = h("div");
    place.replaceWith(node);
    playGame(node, part, altqPython);
  },
};

// On a screen, a static plot is drawn as an explorer's is. Its picture stays for print.
function mountPlot(frame) {
  const chart = makeChart();
  try {
    chart.show(JSON.parse(frame.dataset.altqPlot));
  } catch {
    return; // Matplotlib takes labels and marks that this script does not
  }
  frame.before(h("div", { class: "altq-box" }, chart.node));
  frame.classList.add("altq-for-print");
}

// Sphinx's search is loaded on every page, and would take the parameter q in the address for a query.
addEventListener("DOMContentLoaded", () => typeof Search === "object" && document.removeEventListener("DOMContentLoaded", Search.init), true);

addEventListener("DOMContentLoaded", () => {
  document.querySelector(".altq-without-scripts")?.remove();
  if (location.protocol === "file:") return;
  const header = document.querySelector(".bd-header-article");
  if (header) watchWidth(header, () => document.body.style.setProperty("--altq-header", `${header.offsetHeight}px`));
  const saved = document.querySelector('script[type="application/vnd.jupyter.widget-state+json"]');
  const models = saved ? JSON.parse(saved.textContent).state : {};
  for (const view of document.querySelectorAll(VIEWS)) {
    const part = models[JSON.parse(view.textContent).model_id]?.state.part;
    if (Object.hasOwn(MOUNTS, part?.kind)) MOUNTS[part.kind](view, part);
  }
  document.querySelectorAll("[data-altq-plot]").forEach(mountPlot);
  document.querySelectorAll(".cell.tag_starter").forEach(mountStarter);
  if (document.getElementById("altq-rerun")) loadRerun();
});

addEventListener("load", async () => {
  if (location.protocol === "file:")
    return tell("The controls cannot run from a file on disk. To use them, run “altq serve” and open the address that it prints.");
  if (document.querySelector(VIEWS)) await widgetsLoaded().catch(() => {});
  // Python comes last, while the reader reads. If she saves data, it waits until she needs it.
  if (!savesData() && !obstacle && document.querySelector(`${VIEWS}, .altq-live, .altq-animation, .altq-question, .altq-cell`)) altqPython.warm();
});
