// Ties an explorer together: controls, Python, chart and toolbar.
// globalThis.altqPython and altqCell exist only on the static site; anywhere else a kernel answers.

const REST = 150; // ms after a slider's last move at which a coarse plot is drawn again finely

// In a notebook the reader has cells of her own, and needs only the text.
function listing(_, text) {
  const node = h("pre", { tabindex: 0, translate: "no" }, text);
  return { node, follow: (text) => (node.textContent = text) };
}

async function render({ model, el }) {
  const python = globalThis.altqPython ?? kernel(model), name = model.get("name");
  const chart = makeChart(true), caption = h("p", { class: "altq-caption altq-aside" });
  const status = h("p", { class: "altq-status", role: "status" });
  const problem = h("p", { class: "altq-problem", role: "alert" });
  const code = h("div", { class: "altq-code", hidden: "" });
  const address = h("input", { class: "altq-link", type: "text", readonly: "", hidden: "", "aria-label": "link to this state" });
  let shown = null, cell = null, origin = null, root = null, unused = [], busy = false, dirty = false, linked = false, afresh = false;
  let sliding = false, refining = null, working = null, typed = false, before = null, remembered = null, bound = false;
  const printed = h("figure", { class: "altq-figure altq-as-moved" });

  const controls = await connectControls(model, update);
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

  function accept(state, reply) {
    unused = reply.unused;
    if (root) controls.dress(root, unused);
    // Python may have converted some boxes to another notation. Those that she has typed in since stay hers.
    const now = controls.state();
    controls.write(Object.fromEntries(Object.entries(reply.state).filter(([key]) => now[key] === state[key])), true);
    if (same(state, now)) controls.follow(reply.numbers);
    state = before = { ...state, ...reply.state };
    problem.textContent = reply.error ? `${reply.error}.${shown ? " The plot shows the last possible setting." : ""}` : "";
    if (reply.error) return;
    shown = { ...reply, state, coarse: Boolean(reply.coarse) };
    // A slider changes the curves, but any other control makes another plot, with nothing to compare.
    const alike = origin && !(afresh && same(state, controls.start)) && controls.list.every(({ name, slider }) => slider || state[name] === origin.state[name]);
    if (!alike) [origin, afresh] = [shown, false];
    draw(alike);
    const title = model.get("title") && same(state, controls.start) ? [h("strong", {}, model.get("title")), " "] : [];
    caption.replaceChildren(...title, ...sentence(reply.plot.description));
    cell?.follow(reply.python);
    announce();
  }

  const draw = (hold) => chart.show(shown.plot, { hold, refit: typed, behind: same(shown.state, origin.state) ? null : origin.plot });

  // Sets every control at once, so that none is converted from what the others were before.
  function setAll(state, byHer = false) {
    before = null;
    controls.write({ ...controls.start, ...state }, true);
    update(false, byHer || chart.hasRefitted());
  }

  function reset() {
    afresh = true;
    setAll({});
  }

  // The page has gone to other values, and has already forgotten these controls.
  function restart() {
    remembered = controls.start;
    if (!same(controls.state(), controls.start)) reset();
  }

  // Puts the plot that she sees into the address, and on paper in place of the static figure.
  function remember() {
    if (!shown) return;
    const moved = !same(shown.state, controls.start), output = el.closest(".cell_output");
    const standIns = [...(output?.querySelectorAll(".altq-fallback") ?? [])];
    standIns[standIns.findIndex((node) => node.dataset.altq === name) - 1]?.closest("figure")?.classList.toggle("altq-replaced", moved);
    if (moved && output) {
      printed.replaceChildren(drawPicture(shown.plot), h("figcaption", {}, ...sentence(shown.caption)));
      root.after(printed);
    } else printed.remove();
    // An explorer that is out of date is about to be replaced.
    if (!same(shown.state, remembered) && el.isConnected && !el.closest(".altq-stale")) {
      const event = new CustomEvent("altq-parameters", { bubbles: true, cancelable: true, detail: shown.parameters });
      bound = Boolean(shown.parameters) && !el.dispatchEvent(event); // the page has taken them as its own
      altqAddress.setExplorer(name, moved && !bound ? shown.state : null);
      remembered = shown.state;
    }
    address.value = altqAddress.link(name, bound ? null : shown.state);
  }

  // What she takes away must wait for the value that she has just typed.
  async function settled() {
    await working;
    remember();
    return shown;
  }

  function announce() {
    const detail = { name, state: shown.state, data: shown.plot.panels, python: shown.python, coarse: shown.coarse };
    el.dispatchEvent(new CustomEvent("altq-drawn", { bubbles: true, detail }));
  }

  // One question at a time. Changes made meanwhile collapse into one, so the newest value wins.
  // A value that she types may be of any size. A slider, or a link in the text, is for comparing.
  function update(bySlider = false, byHer = !bySlider) {
    clearTimeout(refining);
    [dirty, sliding, typed] = [true, bySlider, byHer];
    if (!busy) working = work();
  }

  async function work() {
    busy = true;
    el.setAttribute("aria-busy", true);
    let coarse = false;
    while (dirty) {
      dirty = coarse = false;
      const state = controls.state();
      status.textContent = python.ready ? "" : LOADING;
      const slow = setTimeout(() => (status.textContent ||= "Computing…"), 300);
      try {
        const reply = same(state, controls.start) ? model.get("first") : await python.ask({ spec: model.get("spec"), state, coarse: sliding, before });
        coarse = Boolean(reply.coarse);
        if (linked && reply.error) ignoreLink();
        else accept(state, reply);
      } catch (error) {
        problem.textContent = `The plot could not be recomputed: ${error.message}.`;
      }
      linked = false;
      clearTimeout(slow);
      status.textContent = "";
    }
    busy = false;
    refining = setTimeout(coarse ? () => update(false, false) : rest, sliding ? REST : 0);
  }

  function rest() {
    remember();
    el.setAttribute("aria-busy", false);
  }

  // A link in the text has asked for some values. The other controls go back to where they started.
  function takeWanted() {
    const output = el.closest(".cell_output"), wanted = output?.altqWanted;
    if (!root || !wanted) return;
    output.altqWanted = null;
    const usable = ([key, text]) => controls.list.some((c) => c.name === key && (c.kind !== "choice" || c.options.includes(text)));
    const wrong = Object.entries(wanted).find((pair) => !usable(pair));
    if (wrong) return void (problem.textContent = `The link asks for ${wrong.join(" = ")}, which no control here can take.`);
    if (folded.some(({ name }) => name in wanted)) unfold(true);
    setAll(wanted);
  }

  function ignoreLink() {
    el.prepend(h("p", { class: "altq-notice", role: "alert" }, "This link's settings are not valid and were ignored."));
    altqAddress.setExplorer(name, null);
    setAll({});
  }

  const folded = controls.list.filter((control) => control.folded);
  const more = button("", () => unfold(more.getAttribute("aria-expanded") === "false"));

  function unfold(open) {
    root.classList.toggle("altq-unfolded", open);
    more.setAttribute("aria-expanded", open);
    more.textContent = open ? "Fewer controls" : `More controls (${folded.length})`;
  }

  const save = (text, extension, make) => button(text, async () => {
    try {
      if (await settled()) saveFile(`${name}.${extension}`, await make(extension));
    } catch (error) {
      problem.textContent = `The file could not be made: ${error.message}`;
    }
  });
  const picture = (format) => pictureFile(drawPicture(shown.plot, shown.caption), format);
  const formats = h("span", { class: "altq-toolbar", role: "group", "aria-label": "format", hidden: "" },
    save("as SVG", "svg", picture), save("as PNG", "png", picture));
  const offer = button("Save picture", () => offer.setAttribute("aria-expanded", !formats.toggleAttribute("hidden")));
  offer.setAttribute("aria-expanded", false);

  const toolbar = h("div", { class: "altq-toolbar" },
    ...(folded.length ? [more] : []),
    Object.assign(button("Reset", reset), { className: "altq-reset" }),
    button("Fit axes", () => shown && draw(false)),
    offer, formats,
    save("Download CSV", "csv", () => new Blob([csvText(shown)], { type: "text/csv" })),
    button("Copy link", async (node) => {
      if (busy) await working; // only then: a browser may refuse the clipboard after any wait
      remember();
      address.hidden = false;
      address.select();
      navigator.clipboard?.writeText(address.value).then(() => {
        node.textContent = "Copied";
        setTimeout(() => (node.textContent = "Copy link"), 1500);
      }, () => {});
    }),
    button("Show Python", (node) => {
      if (!shown) return;
      cell ??= (globalThis.altqCell ?? listing)([`explorer ${name}`, 0], shown.python);
      code.append(cell.node);
      code.hidden = !code.hidden;
      node.textContent = code.hidden ? "Show Python" : "Hide Python";
    }));
  const footer = h("div", { class: "altq-footer" }, toolbar, address, code);
  el.classList.add("altq-live");
  el.addEventListener("altq-set", takeWanted);
  el.altqOwnCode = async () => (await settled()) && !bound && !el.closest(".altq-stale") && !same(shown.state, controls.start) && shown.python;
  el.append(status, chart.node, problem);
  remembered = controls.start;
  accept(controls.start, model.get("first"));
  python.rehearse?.({ spec: model.get("spec"), state: controls.start });

  // The plot stays on screen while the controls scroll beneath it, if that leaves room for them.
  function pin() {
    const fits = el.offsetHeight + 170 < innerHeight;
    el.classList.toggle("altq-pinned", fits);
    root.style.setProperty("--altq-covered", `${fits ? el.offsetHeight : 0}px`);
  }

  // The widget manager puts this element into the page, and the controls beside it, only later.
  const dresser = new MutationObserver(() => controls.dress(root, unused));
  const arrival = new ResizeObserver(() => {
    if (root) pin();
    if (root || !el.isConnected) return;
    root = el.closest(".altq-explorer") ?? el;
    dresser.observe(root.querySelector(".altq-controls") ?? root, { childList: true, subtree: true });
    controls.dress(root, unused);
    root.append(caption, footer);
    pin();
    for (const event of ["pointerdown", "focusin"]) root.addEventListener(event, () => python.warm());
    root.addEventListener("keydown", (event) => event.key.startsWith("Arrow") && event.stopPropagation());
    if (shown) announce();
    // A link with the page's values is for the explorer that the rerun will put in this one's place.
    const state = el.closest(".altq-stale") ? null : linkedState(name, controls.list);
    unfold(folded.some(({ name, start }) => (state?.[name] ?? start) !== start));
    if (state === "mangled") return ignoreLink();
    linked = state !== null;
    if (linked && altqAddress.target === name) {
      root.scrollIntoView();
      altqAddress.target = null;
    }
    if (linked || !same(controls.state(), controls.start)) setAll(state ?? controls.state(), true);
    takeWanted();
  });
  const resized = () => root && pin();
  arrival.observe(el);
  addEventListener("resize", resized);
  addEventListener("altq-reset", restart);
  return () => {
    clearTimeout(refining);
    removeEventListener("resize", resized);
    removeEventListener("altq-reset", restart);
    for (const watcher of [controls, dresser, arrival]) watcher.disconnect();
  };
}

export default { render };
