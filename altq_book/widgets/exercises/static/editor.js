// A place to edit Python: prism-code-editor, or a plain text area if that cannot be loaded.

const EDITOR = ["index.js", "extensions/commands/index.js", "prism/languages/python.js", "languages/python.js"];
let editorModules = null;

function loadEditor() {
  const style = new Promise((onload, onerror) =>
    document.head.append(Object.assign(h("link", { rel: "stylesheet", href: `${folder("editor")}layout.css` }), { onload, onerror })));
  return Promise.all([...EDITOR.map((name) => import(`${folder("editor")}${name}`)), style]);
}

function makeEditor(value, label, edited) {
  let area = h("textarea", { rows: value.split("\n").length + 1, spellcheck: false, autocapitalize: "off", "aria-label": label });
  let write = (text) => (area.value = text);
  const node = h("div", { class: "altq-editor", translate: "no" }, area);
  write(value);
  area.oninput = () => edited(area.value);

  (editorModules ??= loadEditor()).then(([{ createEditor }, { editorCommands, editHistory, defaultKeymap, setIgnoreTab }]) => {
    const options = { language: "python", value: area.value, tabSize: 4, wordWrap: true };
    const editor = createEditor(null, options, editorCommands(defaultKeymap), editHistory());
    const focused = document.activeElement === area;
    node.replaceChildren(editor.container);
    area = editor.textarea;
    area.setAttribute("aria-label", label);
    area.setAttribute("autocorrect", "off");
    if (focused) area.focus();
    write = (text) => editor.setOptions({ value: text });
    editor.on("update", edited);
    // Tab indents once she clicks or types. Before that, and after Escape, it moves on as usual.
    setIgnoreTab(true);
    area.addEventListener("blur", () => setIgnoreTab(true));
    for (const event of ["click", "input"]) area.addEventListener(event, () => setIgnoreTab(false));
    editor.keyCommandMap.Escape = () => void setIgnoreTab(true);
  }, () => {});
  return { node, read: () => area.value, write: (text) => write(text) };
}
