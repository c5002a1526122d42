// Makes an explorer from the data of explorers/widget_data.py, as widgets.py does in a kernel.
// Its controls are the same ipywidgets, and its chart is drawn by the same script.

import { h, widgetsLoaded } from "./shared.js";

const CONTROLS = { model_module: "@jupyter-widgets/controls", model_module_version: "2.0.0" };

// Adds the explorer to `output`, and returns the function that ends it.
export async function mountExplorer(output, { rows, ...chart }) {
  const [{ HTMLManager }, script] = await Promise.all([widgetsLoaded(), import("./explorer.js")]);
  const models = {};

  function add([kind, { options, ...state }]) {
    const id = `widget-${Object.keys(models).length}`;
    models[id] = {
      ...CONTROLS,
      model_name: `${kind}Model`,
      state: options ? { ...state, _options_labels: options } : state,
    };
    return id;
  }
  const box = (ids, classes) => add(["Box", { children: ids.map((id) => `IPY_MODEL_${id}`), _dom_classes: classes }]);

  const rowIds = rows.map(({ classes, label, inputs }, i) => {
    chart.controls[i].models = inputs.map(add);
    return box([...label.map(add), ...chart.controls[i].models], classes);
  });
  const panel = box(rowIds, ["altq-controls"]);
  const manager = new HTMLManager();
  await manager.set_state({ version_major: 2, version_minor: 0, state: models });

  const el = h("div");
  const root = h("div", { class: "jupyter-widgets widget-box widget-vbox altq-box altq-explorer" }, el);
  const view = await manager.create_view(await manager.get_model(panel));
  const end = await script.default.render({ el, model: { get: (name) => chart[name], widget_manager: manager } });
  output.append(root);
  await manager.display_view(view, root);
  return () => {
    end();
    view.remove();
  };
}
