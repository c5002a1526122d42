// Runs altq in Pyodide, off the page's thread. It tells the page its stage: "downloading" as bytes
// arrive, then "starting", then "computing" once it is ready. python.js is the other end.

// Pyodide would fetch these itself. But it insists on the host's type for .wasm, and when a file
// is missing or damaged it logs the fact and waits for ever.
const FILES = ["pyodide.asm.mjs.gz", "pyodide.asm.wasm.gz", "python_stdlib.zip.gz", "pyodide-lock.json"];
const CACHE = self.name === "again" ? "reload" : "no-cache"; // a failed try may have cached a bad file

const get = (name) => download(name, CACHE, () => postMessage({ stage: "downloading" }));
let numpy = FOLDERS.numpy && `${FOLDERS.numpy}numpy.zip`; // until it has been loaded

async function load() {
  const [{ loadPyodide }, altq, glue, wasm, stdlib, lock] =
    await Promise.all([import(`${FOLDERS.pyodide}pyodide.js`), get("altq.zip"), ...FILES.map((name) => get(FOLDERS.pyodide + name))]);
  const { default: createPyodideModule } = await import(asScript(glue));
  postMessage({ stage: "starting" });
  const { fetch } = globalThis;
  const python = await new Promise((resolve, reject) => {
    // While it starts, Pyodide fetches nothing.
    globalThis.fetch = async (url) => new Response(String(url).endsWith("python_stdlib.zip") ? stdlib : null);
    WebAssembly.instantiateStreaming = (_, imports) => WebAssembly.instantiate(wasm, imports).catch(reject);
    const indexURL = new URL(FOLDERS.pyodide, location).href, lockFileContents = JSON.parse(new TextDecoder().decode(lock));
    loadPyodide({ createPyodideModule, indexURL, lockFileContents, jsglobals: {}, env: { ALTQ_IN_PAGE: "1" } }).then(resolve, reject);
  });
  globalThis.fetch = fetch;
  // WebKit ends a worker only when it next runs JavaScript, so an endless loop would outlive Stop.
  // Nothing writes to this buffer, but Python now keeps calling JavaScript to read it.
  python.setInterruptBuffer(new Int32Array(1));
  python.unpackArchive(altq, "zip");
  const { reply } = python.pyimport("altq_book.browser.worker");
  postMessage({ stage: "computing" });
  return { python, reply };
}

// An import cannot wait for a download. So code that misses NumPy fails, and is then run again.
async function answer({ python, reply }, id, request) {
  let missed = false;
  const result = reply(request, (part) => {
    if (numpy && part.startsWith('{"missing": "numpy"')) missed = true;
    else postMessage({ id, part });
  });
  if (!missed) return result;
  postMessage({ id, part: '{"loading": true}', stage: "downloading" });
  try {
    const archive = await get(numpy);
    postMessage({ stage: "starting" });
    python.unpackArchive(archive, "zip", { extractDir: python.runPython("import site; site.getsitepackages()[0]") });
    python.runPython("import importlib; importlib.invalidate_caches(); import numpy");
  } catch (error) {
    throw new Error(`NumPy could not be loaded (${lastLine(error)}). Try again, or reload the page`);
  }
  numpy = null;
  postMessage({ id, part: '{"loading": false}' });
  return answer({ python, reply }, id, request);
}

const lastLine = (error) => String(error.message).trim().split("\n").at(-1);
const report = (error) => postMessage({ failure: lastLine(error) });
const ready = load();
ready.catch(report);

onmessage = ({ data: { id, request } }) =>
  ready.then(async (loaded) => postMessage({ id, reply: await answer(loaded, id, request) })).catch(report);
