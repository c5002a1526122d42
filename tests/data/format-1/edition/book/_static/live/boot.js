// Brings a page's explorers to life without a kernel. Only pages with an explorer load this.
(() => {
  const base = new URL(".", document.currentScript.src).href;
  const PATIENCE = 30000; // ms for one answer, after which Python is started afresh
  let worker = null, loaded = null;

  const load = (name) => new Promise((resolve, reject) =>
    document.head.append(Object.assign(document.createElement("script"), { src: base + name, onload: resolve, onerror: reject })));

  function stop() {
    worker?.terminate();
    worker = loaded = null;
    altqPython.ready = false;
  }

  function call(request, patience) {
    return new Promise((resolve, reject) => {
      const fail = (reason) => {
        clearTimeout(timer);
        stop();
        reject(new Error(reason));
      };
      const timer = setTimeout(() => fail("it took too long"), patience);
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }) => {
        clearTimeout(timer);
        data.failure ? fail(data.failure) : resolve(JSON.parse(data.reply));
      };
      worker.onerror = () => fail("Python could not be loaded");
      worker.postMessage(request, [port2]);
    });
  }

  function start() {
    worker ??= new Worker(base + "worker.js", { type: "module" });
    return (loaded ??= call(null, 20 * PATIENCE).then(() => (altqPython.ready = true)));
  }

  // Python is several megabytes, so it loads when the reader first reaches for an explorer.
  globalThis.altqPython = {
    ready: false,
    warm: () => start().catch(() => {}), // `ask` tries again, and reports
    ask: (request) => start().then(() => call(JSON.stringify(request), PATIENCE)),
  };

  addEventListener("load", async () => {
    const tell = (text) => document.querySelectorAll(".altq-note").forEach((note) => (note.textContent = text));
    if (location.protocol === "file:")
      return tell("The controls cannot run from a file on disk. To use them, run “altq serve” and open the address that it prints.");
    tell("Loading the controls…");
    // The widget manager calls MathJax 2 on its labels, which hold no maths.
    if (window.MathJax) MathJax.Hub ??= { Queue() {} };
    try {
      await load("require.js"); // only now: the theme's scripts would mistake it for their loader
      requirejs.config({ baseUrl: base });
      await load("embed-amd.js");
    } catch {
      tell("The controls could not be loaded.");
    }
  });
})();
