// What a reader has typed, kept in her browser. Each item has a key of its own, so two tabs do not
// overwrite each other: ["altq", format, the page's path, ...what it is], in JSON. This is format 1.

let storageWorks = true;
const unsaved = new Map(); // the items that the browser would not keep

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
    get: () => unsaved.get(key) ?? attempt(() => JSON.parse(localStorage.getItem(key))) ?? {},
    set(item) {
      unsaved.set(key, item);
      attempt(() => (localStorage.setItem(key, JSON.stringify(item)), unsaved.delete(key)));
    },
    clear() {
      unsaved.delete(key);
      attempt(() => localStorage.removeItem(key));
    },
    // Calls back when another tab has changed the item, or may have done so while this one slept.
    watch(changed) {
      addEventListener("storage", (event) => [key, null].includes(event.key) && changed());
      addEventListener("pageshow", (event) => event.persisted && changed());
    },
  };
}
