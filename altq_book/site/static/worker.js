// Runs altq in Pyodide, off the page's thread. It tells the page its stage: "downloading" as bytes
// arrive, then "starting", then "computing" once it is ready. python.js is the other end.

// Pyodide would fetch these itself. But it insists on the host's type for .wasm, and when a file
// is missing or damaged it logs the fact and waits for ever.
const FILES = ["pyodide.asm.mjs.gz", "pyodide.asm.wasm.gz", "python_stdlib.zip.gz", "pyodide-lock.json"];
const CACHE = self.name === "again" ? "reload" : "no-cache"; // a failed try may have cached a bad file

async function load() {
  const get = (name) => download(name, CACHE, () => postMessage({ stage: "downloading" }));
  const [{ loadPyodide }, altq, glue, wasm, stdlib, lock] =
    await Promise.all([import("./pyodide/pyodide.js"), get("altq.zip"), ...FILES.map((name) => get(`pyodide/${name}`))]);
  const { default: createPyodideModule } = await import(asScript(glue));
  postMessage({ stage: "starting" });
  const python = await new Promise((resolve, reject) => {
    // From here on the worker fetches nothing.
    globalThis.fetch = async (url) => new Response(String(url).endsWith("python_stdlib.zip") ? stdlib : null);
    WebAssembly.instantiateStreaming = (_, imports) => WebAssembly.instantiate(wasm, imports).catch(reject);
    const indexURL = new URL("pyodide/", location).href, lockFileContents = JSON.parse(new TextDecoder().decode(lock));
    loadPyodide({ createPyodideModule, indexURL, lockFileContents, jsglobals: {} }).then(resolve, reject);
  });
  python.unpackArchive(altq, "zip");
  const { reply } = python.pyimport("altq_book.browser_worker");
  postMessage({ stage: "computing" });
  return reply;
}

const report = (error) => postMessage({ failure: String(error.message).trim().split("\n").at(-1) });
const ready = load();
ready.catch(report);

onmessage = ({ data: { id, request } }) =>
  ready.then((reply) => postMessage({ id, reply: reply(request, (part) => postMessage({ id, part })) })).catch(report);
