// Python in the page: a web worker that is started when needed, watched, and ended when it fails.

// How many ms of silence from the worker count as failure. A slow download is never silent.
// Starting is silent, and on a busy machine WebKit can need a minute for it.
const PATIENCE = { downloading: 8000, starting: 180000, computing: 30000 };
const TOO_LONG = { downloading: "the download has stalled", starting: "it did not start", computing: "it took too long" };

// With `patient`, a computation may take as long as it likes.
function makePython(address, patient = false) {
  const waiting = new Map(), rehearsals = [];
  let worker = null, timer = null, count = 0, failed = false;

  function stop(error) {
    clearTimeout(timer);
    worker?.terminate();
    worker = null;
    python.ready = false;
    for (const { reject } of waiting.values()) reject(error);
    waiting.clear();
  }

  function fail(reason) {
    failed ||= !python.ready;
    stop(new Error(python.ready ? reason : obstacle ? `Python cannot run, because ${obstacle}`
      : `Python could not be loaded (${reason}). Try again, or reload the page`));
  }

  function watch(stage) {
    clearTimeout(timer);
    if (stage === "computing" && (patient || !waiting.size)) return;
    timer = setTimeout(() => fail(TOO_LONG[stage]), PATIENCE[stage]);
  }

  function hear({ data: { stage, id, part, reply, failure } }) {
    if (failure !== undefined) return fail(failure);
    if (stage === "computing") {
      python.ready = true;
      for (const request of rehearsals.splice(0)) if (!waiting.size) python.ask(request).catch(() => {});
    }
    if (part) waiting.get(id).progress(JSON.parse(part));
    if (reply) {
      waiting.get(id).resolve(JSON.parse(reply));
      waiting.delete(id);
    }
    watch(stage ?? "computing");
  }

  const python = {
    ready: false,
    warm() {
      if (worker || origin === "null") return;
      const own = (worker = new Worker(address, { type: "module", name: failed ? "again" : "first" }));
      own.onmessage = (event) => worker === own && hear(event);
      own.onerror = () => worker === own && fail("worker.js did not run");
      watch("downloading");
    },
    ask: (request, progress) => new Promise((resolve, reject) => {
      python.warm();
      waiting.set(++count, { resolve, reject, progress });
      if (!worker) return fail();
      worker.postMessage({ id: count, request: JSON.stringify(request) });
      if (python.ready && waiting.size === 1) watch("computing");
    }),
    // A first computation takes twice as long as later ones, so make it before the reader asks.
    rehearse: (request) => rehearsals.push(request),
    // Interrupting needs headers that a static host may not send, so the worker is ended.
    stop: () => stop(new DOMException("stopped", "AbortError")),
  };
  return python;
}
