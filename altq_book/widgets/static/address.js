// The page's address, which is the one copy of the reader's values. The fields, the explorers, the
// exercises' code and the download all read it. Its texts are only ever given to Python's reader.
//
//   section-4.html?lam=7&R=36                             the page's parameters
//   tour.html?explorer=two-queues&lam=9&R=32&page.mu=7    the controls of each explorer that she has
//                                                         moved, and then the page's parameters

function makeAddress() {
  const PAGE = "page.";
  const query = [...new URLSearchParams(location.search)];
  const hasExplorers = query.some(([name]) => name === "explorer");
  const explorers = new Map(); // the pairs of a name and a text, for each explorer
  let values = [];
  let pairs = [];
  for (const [name, text] of query) {
    if (!hasExplorers) values.push([name, text]);
    else if (name.startsWith(PAGE)) values.push([name.slice(PAGE.length), text]);
    else if (name !== "explorer") pairs.push([name, text]);
    else {
      if (explorers.size) pairs = [];
      explorers.set(text, pairs);
    }
  }
  const isLink = performance.getEntriesByType("navigation")[0]?.type === "navigate"; // and not a reload

  function withQuery(base, query) {
    const url = new URL(base);
    url.search = String(new URLSearchParams(query)).replace(/%2C|%2F|%5B|%5D/g, decodeURIComponent);
    return url.href;
  }

  function href(moved, base) {
    const controls = [...moved].flatMap(([name, pairs]) => [["explorer", name], ...pairs]);
    return withQuery(base, [...controls, ...values.map(([name, text]) => [(moved.size ? PAGE : "") + name, text])]);
  }

  function write() {
    const here = location.href.split("#set?")[0]; // after a reload, such a link would undo her later changes
    try {
      if (globalThis.altqPython) history.replaceState(history.state, "", href(explorers, here)); // Jupyter's is its own
    } catch {
      // A sandboxed frame may forbid it, and then has no address that she could copy.
    }
  }

  return {
    withQuery,
    explorers,
    // The explorer to which a link leads, until that has been brought into view.
    target: isLink ? [...explorers.keys()][0] : null,
    values: () => values,
    // With `changed`, what was computed from the earlier values is out of date.
    setValues(next, changed) {
      values = next;
      write();
      if (changed) dispatchEvent(new Event("altq-values"));
    },
    // With no state, the explorer is as it started.
    setExplorer(name, state) {
      if (state) explorers.set(name, Object.entries(state));
      else explorers.delete(name);
      write();
    },
    // Sends every control on the page back to where it started.
    resetControls() {
      explorers.clear();
      write();
      dispatchEvent(new Event("altq-reset"));
    },
    // A link to all that the page shows. With a state, it leads to that explorer.
    link(name, state) {
      const first = state ? [[name, Object.entries(state)]] : [];
      return href(new Map([...first, ...explorers, ...first]), location.href.split("#")[0]);
    },
  };
}

// The page and each of its explorers have a copy of this script, and share one object.
globalThis.altqAddress ??= makeAddress();
