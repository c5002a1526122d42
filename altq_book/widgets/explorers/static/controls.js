// Reads and writes the ipywidgets controls as one state: an object of texts, by control name.

async function connectControls(model, changed) {
  const controls = await Promise.all(model.get("controls").map(async (control) => {
    const widgets = await Promise.all(control.models.map((id) => model.widget_manager.get_model(id)));
    return { ...control, holder: widgets.at(-1), slider: widgets.length > 1 ? widgets[0] : null };
  }));
  const stops = [];
  let writing = false, sliding = false;

  function read({ kind, holder, options }) {
    if (kind === "choice") return options[holder.get("index")];
    return kind === "check" ? (holder.get("value") ? "on" : "off") : holder.get("value");
  }

  function write(state, quietly = false) {
    writing = true;
    for (const { name, kind, holder, options } of controls.filter(({ name }) => Object.hasOwn(state, name))) {
      if (kind === "choice") put(holder, "index", options.indexOf(state[name]));
      else put(holder, "value", kind === "check" ? state[name] === "on" : state[name]);
    }
    writing = false;
    if (!quietly) changed(sliding);
  }

  function listen(widget, event, handler) {
    widget.on(event, handler);
    stops.push(() => widget.off(event, handler));
  }

  // Where a number sits on its slider's track.
  const track = ({ kind, range: [low, high] }, x) =>
    Math.min(Math.max(kind === "log" ? Math.log10(Math.max(x, 0)) : x, low), high);

  for (const control of controls) {
    listen(control.holder, control.kind === "choice" ? "change:index" : "change:value", () => {
      if (!writing) write(control.kind === "choice" ? (control.sets[read(control)] ?? {}) : {});
    });
    if (!control.slider) continue;
    control.at = track(control, control.slider.get("value"));
    listen(control.slider, "change:value", () => {
      const x = control.slider.get("value");
      // A slider that only snaps a typed value to its nearest step must not overwrite that value.
      if (Math.abs(track(control, x) - control.at) < 0.51 * control.range[2]) return;
      control.at = track(control, x);
      const step = control.range[2];
      const tidy = control.kind === "log" ? x.toPrecision(3) : (Math.round(x / step) * step).toPrecision(10);
      sliding = true;
      put(control.holder, "value", String(Number(tidy)));
      sliding = false;
    });
  }

  return {
    list: controls,
    start: Object.fromEntries(controls.map(({ name, start }) => [name, start])),
    state: () => Object.fromEntries(controls.map((control) => [control.name, read(control)])),
    write,
    // Moves each slider to the number that Python read in its box.
    follow(numbers) {
      for (const control of controls.filter(({ name, slider }) => slider && name in numbers)) {
        const at = track(control, numbers[control.name]);
        if (Math.abs(at - control.at) < 0.2 * control.range[2]) continue;
        control.at = at;
        put(control.slider, "value", control.kind === "log" ? 10 ** at : at);
      }
    },
    // ipywidgets gives its inputs no accessible names. This adds them, and marks idle and folded rows.
    dress(root, unused) {
      root.querySelectorAll(".altq-row").forEach((row, i) => {
        const { name, label, folded, slider, kind, range } = controls[i];
        if (slider && row.querySelector("[role=slider]") && !row.querySelector(".altq-ends"))
          row.append(sliderEnds(...range.slice(0, 2).map((x) => (kind === "log" ? 10 ** x : x))));
        row.dataset.name = name;
        row.classList.toggle("altq-unused", unused.includes(name));
        row.classList.toggle("altq-folded", folded);
        for (const input of row.querySelectorAll("input, select, [role=slider]"))
          input.setAttribute("aria-label", label.replaceAll("_", " "));
      });
    },
    disconnect: () => stops.forEach((stop) => stop()),
  };
}
