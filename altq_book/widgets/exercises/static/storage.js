// What a reader has typed, kept in her browser. Each item has a key of its own, so two tabs do not
// overwrite each other: ["altq", format, the page's path, ...what it is], in JSON. This is format 1.

let storageWorks = true;

const stored = (...what) => storedAt(location.pathname, ...what);

function storedAt(path, ...what) {
  const key = JSON.stringify(["altq", 1, path, ...what]);
  const attempt = (action) => {
    try {
      return action();
    } catch (error) { // storage is forbidden or full, or the item is damaged
      storageWorks &&= error instanceof SyntaxError;
    }
  };
  return {
    get: () => attempt(() => JSON.parse(localStorage.getItem(key))) ?? {},
    set: (item) => attempt(() => localStorage.setItem(key, JSON.stringify(item))),
    clear: () => attempt(() => localStorage.removeItem(key)),
  };
}
