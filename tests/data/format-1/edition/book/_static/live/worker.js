// Runs altq in Pyodide, off the page's thread. A null request only waits for it to load.
import { loadPyodide } from "./pyodide/pyodide.mjs";

const ready = (async () => {
  const source = fetch("altq.zip", { cache: "no-cache" }).then((response) => response.arrayBuffer());
  const [python, zip] = await Promise.all([loadPyodide(), source]);
  python.unpackArchive(zip, "zip");
  return python.pyimport("altq._display.answers").answer_json;
})();

onmessage = async ({ data, ports: [port] }) => {
  try {
    const answer = await ready;
    port.postMessage({ reply: data === null ? "null" : answer(data) });
  } catch (error) {
    port.postMessage({ failure: String(error.message).trim().split("\n").at(-1) });
  }
};
