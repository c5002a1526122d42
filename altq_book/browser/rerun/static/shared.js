// What these modules take from the page's boot script, and the data that the page carries for them.

export const { h, button, sentence, makeChart, makeCell, showPart, play, newPython, widgetsLoaded } =
  globalThis.altqShared;
export const { makeDiagram, LOADING, LOADING_NUMPY, saveFile, starters, playGame } = globalThis.altqShared;
export const address = globalThis.altqAddress;

// From `_rerun_data` in site/pages/page_scripts.py.
export const notebook = JSON.parse(document.getElementById("altq-rerun").textContent);

// Whether a name in the address is one of the notes that carry.py leaves there.
export const isNote = (name) => name === "supplied" || name.startsWith("kept.");

export const listed = (items) => new Intl.ListFormat("en-GB").format(items);

// Values by name, as "lam = 7 and R = 36". A list keeps its brackets, so that its commas are its own.
export const inWords = (values) =>
  listed(
    Object.entries(values).map(([name, text]) => `${name}\u00a0=\u00a0${/^[^[(].*,/.test(text) ? `[${text}]` : text}`),
  );
