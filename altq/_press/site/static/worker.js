// Runs altq in Pyodide, off the page's thread. A null request only waits for it to load.
// While it loads it tells the page that it is alive: "downloading" as bytes arrive, then "starting".

// Pyodide would fetch these itself. But it insists on the host's type for .wasm, and when a file
// is missing or damaged it logs the fact and waits for ever.
const FILES = ["pyodide/pyodide.asm.wasm", "pyodide/python_stdlib.zip", "pyodide/pyodide-lock.json", "altq.zip"];

async function download(name) {
  const response = await fetch(name, { cache: self.name === "again" ? "reload" : "no-cache" }); // it may have cached a bad file
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${name}`);
  const reader = response.body.getReader(), chunks = [];
  for (let part; !(part = await reader.read()).done; postMessage("downloading")) chunks.push(part.value);
  return new Blob(chunks).arrayBuffer();
}

async function load() {
  const [{ loadPyodide }, { default: createPyodideModule }, wasm, stdlib, lock, altq] =
    await Promise.all([import("./pyodide/pyodide.js"), import("./pyodide/pyodide.asm.js"), ...FILES.map(download)]);
  postMessage("starting");
  const python = await new Promise((resolve, reject) => {
    const network = fetch;
    globalThis.fetch = async (url) => new Response(String(url).endsWith("python_stdlib.zip") ? stdlib : null);
    WebAssembly.instantiateStreaming = (_, imports) => WebAssembly.instantiate(wasm, imports).catch(reject);
    const indexURL = new URL("pyodide/", location).href, lockFileContents = JSON.parse(new TextDecoder().decode(lock));
    loadPyodide({ createPyodideModule, indexURL, lockFileContents })
      .then(resolve, reject).finally(() => (globalThis.fetch = network));
  });
  python.unpackArchive(altq, "zip");
  return python.pyimport("altq._press.explorers.answers").answer_json;
}

const ready = load();
ready.catch(() => {}); // reported to whoever asks

onmessage = async ({ data, ports: [port] }) => {
  try {
    const answer = await ready;
    port.postMessage({ reply: data === null ? "null" : answer(data) });
  } catch (error) {
    port.postMessage({ failure: String(error.message).trim().split("\n").at(-1) });
  }
};
