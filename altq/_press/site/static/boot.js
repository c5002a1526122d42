// Brings a page's explorers to life without a kernel. Only pages with an explorer load this.
(() => {
  const base = new URL(".", document.currentScript.src).href;
  // The widget manager tries another host for a module that it misses, unless it is given this one.
  document.currentScript.setAttribute("data-jupyter-widgets-cdn", base);

  // How many ms of silence from the worker count as failure. A slow download is never silent.
  const PATIENCE = { downloading: 8000, starting: 60000, computing: 30000 };
  const TOO_LONG = { downloading: "the download has stalled", starting: "it did not start", computing: "it took too long" };
  let worker = null, loaded = null, attempts = 0;

  function stop() {
    worker?.terminate();
    worker = loaded = null;
    altqPython.ready = false;
  }

  function call(request, stage) {
    return new Promise((resolve, reject) => {
      let timer;
      const fail = (reason) => {
        clearTimeout(timer);
        stop(); // the next request starts Python afresh
        reject(new Error(request ? reason : `Python could not be loaded (${reason}). Move a control to try again`));
      };
      const wait = (stage) => {
        clearTimeout(timer);
        timer = setTimeout(() => fail(TOO_LONG[stage]), PATIENCE[stage]);
      };
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }) => {
        clearTimeout(timer);
        if (data.failure) return fail(data.failure);
        worker.onmessage = null;
        resolve(JSON.parse(data.reply));
      };
      worker.onmessage = ({ data }) => wait(data);
      worker.onerror = () => fail("worker.js did not run");
      worker.postMessage(request, [port2]);
      wait(stage);
    });
  }

  function start() {
    worker ??= new Worker(base + "worker.js", { type: "module", name: attempts++ ? "again" : "first" });
    return (loaded ??= call(null, "downloading").then(() => (altqPython.ready = true)));
  }

  // Python is several megabytes, so it loads when the reader first reaches for an explorer.
  globalThis.altqPython = {
    ready: false,
    warm: () => start().catch(() => {}), // `ask` tries again, and reports
    ask: (request) => start().then(() => call(JSON.stringify(request), "computing")),
  };

  const load = (name) => new Promise((resolve, reject) =>
    document.head.append(Object.assign(document.createElement("script"), { src: base + name, onload: resolve, onerror: reject })));

  addEventListener("load", async () => {
    // The notes are hidden as soon as their explorer appears.
    const tell = (text) => document.querySelectorAll(".altq-note").forEach((note) => (note.textContent = text));
    if (location.protocol === "file:")
      return tell("The controls cannot run from a file on disk. To use them, run “altq serve” and open the address that it prints.");
    tell("Loading the controls…");
    const late = setTimeout(tell, PATIENCE.downloading, "The controls have not loaded yet. If they do not appear, reload the page.");
    const failed = () => {
      clearTimeout(late);
      tell("The controls could not be loaded. Reload the page to try again.");
    };
    // The widget manager calls MathJax 2 on its labels, which hold no maths.
    if (window.MathJax) MathJax.Hub ??= { Queue() {} };
    try {
      await load("require.js"); // only now: the theme's scripts would mistake it for their loader
      requirejs.config({ baseUrl: base, waitSeconds: 0 }); // a slow connection is no failure
      await load("embed-amd.js");
      requirejs(["anywidget"], () => {}, failed);
    } catch {
      failed();
    }
  });
})();
