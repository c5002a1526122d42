// The page's parameters as fields that the reader can edit, each with room for its error.

import { button, h, notebook, sentence } from "./shared.js";

function makeField({ name, meaning, value, usual }) {
  const id = `altq-field-${name}`;
  const input = h("input", { type: "text", id, value, placeholder: value, "aria-describedby": `${id}-remark` });
  for (const help of ["autocomplete", "autocapitalize", "autocorrect"]) input.setAttribute(help, "off");
  input.spellcheck = false;
  const remark = h("p", { id: `${id}-remark`, class: "altq-remark", "aria-live": "polite" });
  const label = h("label", { for: id, translate: "no" }, h("code", {}, name));
  const words = h("span", {}, ...sentence(meaning));
  input.setAttribute("aria-label", `${name} ${meaning}`);
  const node = h("div", { class: "altq-field" }, label, input, words, remark);
  node.hidden = !usual;
  return { name, value, usual, node, input, remark };
}

// `actions` has what to call: `rerun` with pairs of a name and a text, `download`, and `warm` as
// soon as she seems about to need Python.
export function makeFields(actions) {
  const fields = notebook.fields.map(makeField);
  const typedIn = new Set(); // since they were last filled
  const rerun = () => actions.rerun(fields.map(({ name, input }) => [name, input.value]));
  const go = button("Rerun the page", rerun);
  go.classList.add("altq-main");
  const status = h("span", { class: "altq-aside", role: "status" });
  const download = notebook.download ? button("Download the notebook", actions.download) : "";
  // Not a form: a sandboxed frame may forbid submitting one.
  const node = h(
    "details",
    { class: "altq-box altq-parameters" },
    h("summary", {}, "Change this page's parameters"),
    h(
      "p",
      { class: "altq-aside" },
      "Type your own values, and the page is computed again in your browser. A value can be written as 0.25, 1/4, 25% or inf.",
    ),
    h("div", { class: "altq-fields" }, ...fields.map((field) => field.node)),
    h("div", { class: "altq-toolbar" }, go, download, status),
  );
  node.addEventListener("toggle", () => node.open && actions.warm());
  for (const { input } of fields) {
    input.onkeydown = (event) => void (event.key === "Enter" && !event.isComposing && rerun());
    input.oninput = () => {
      typedIn.add(input);
      status.textContent = "The page does not show this change until you rerun it.";
    };
  }

  return {
    node,
    tell: (text) => (status.textContent = text),
    // Writes these texts into their fields, and the book's values into the others.
    // An answer that comes `late` must leave alone what she has typed meanwhile.
    fill(texts, late = false) {
      if (!late) typedIn.clear();
      for (const { name, value, input } of fields) if (!typedIn.has(input)) input.value = texts[name] ?? value;
    },
    // Shows what Python's check made of the fields.
    annotate({ errors = {}, changes = {}, values }) {
      for (const { name, value, usual, node: row, input, remark } of fields) {
        const replaced = values && value && !(name in values);
        input.placeholder = values?.[name] && !value ? values[name] : value;
        input.setAttribute("aria-invalid", name in errors);
        row.hidden = !(usual || input.value);
        row.classList.toggle("altq-own", name in changes);
        if (name in errors) remark.textContent = errors[name].replace(/(?<!\?)$/, ".");
        else if (replaced) remark.textContent = "Not used: you gave the switching in the other way.";
        else remark.textContent = name in changes && value ? `The book has ${value}.` : "";
      }
      const wrong = fields.find(({ name }) => name in errors);
      if (!wrong) return;
      node.open = true;
      wrong.input.focus();
    },
  };
}
