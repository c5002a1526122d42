// Downloads the notebook as the reader sees it: with her values, her code, and the plots that she has set.

import { address, notebook, saveFile, starters } from "./shared.js";

// `valuesRead` gives a promise that the values which she has just typed have reached the address.
export function makeDownload(cells, valuesRead) {
  const editors = () => [
    ...cells.map(({ source, read }) => ({ original: source, code: read(), starter: false })),
    ...starters.map(({ original, read }) => ({ original, code: read(), starter: true })),
  ];

  async function movedPlots({ node, source }) {
    const codes = await Promise.all([...(node?.querySelectorAll(".altq-live") ?? [])].map((el) => el.altqOwnCode()));
    return codes.filter(Boolean).map((code) => ({ original: source, code }));
  }

  return {
    isNeeded: () =>
      address.values().length ||
      editors().some(({ original, code }) => code !== original) ||
      document.querySelector(".altq-as-moved, .altq-live[aria-busy=true], .altq-rerun-bar:not([hidden])"),

    async save() {
      const response = await fetch(notebook.download, { cache: "no-cache" });
      if (!response.ok) throw new Error(`the server answered ${response.status}`);
      await valuesRead();
      const plots = (await Promise.all(cells.map(movedPlots))).flat();
      const own = { address: address.values(), document: notebook.document, editors: editors(), plots };
      // The explorers' Python is never busy for long, as the page's own may be.
      const text = await globalThis.altqPython.ask({ job: "download", text: await response.text(), ...own });
      const name = decodeURIComponent(notebook.download.split("/").at(-1)).replace(".with-parameters", "");
      saveFile(name, new Blob([text], { type: "application/x-ipynb+json" }));
    },
  };
}
