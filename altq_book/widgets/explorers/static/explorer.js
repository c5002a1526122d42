// Ties an explorer together: controls, Python, chart and toolbar.
// globalThis.altqPython and altqCell exist only on the static site; anywhere else a kernel answers.

const REST = 150; // ms after a slider's last move at which a coarse plot is drawn again finely

// In a notebook the reader has cells of her own, and needs only the text.
function listing(_, text) {
  const node = h("pre", { tabindex: 0 }, text);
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
  let sliding = false, refining = null;

  const controls = await connectControls(model, update);
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

  function accept(state, reply) {
    unused = reply.unused;
    if (root) controls.dress(root, unused);
    if (same(state, controls.state())) controls.follow(reply.numbers);
    problem.textContent = reply.error ? `${reply.error}.${shown ? " The plot shows the last possible setting." : ""}` : "";
    if (reply.error) return;
    shown = { state, plot: reply.plot, python: reply.python, coarse: Boolean(reply.coarse) };
    // A slider changes the curves, but any other control makes another plot, with nothing to compare.
    const alike = origin && !(afresh && same(state, controls.start)) && controls.list.every(({ name, slider }) => slider || state[name] === origin.state[name]);
    if (!alike) [origin, afresh] = [shown, false];
    draw(alike);
    const title = model.get("title") && same(state, controls.start) ? [h("strong", {}, model.get("title")), " "] : [];
    caption.replaceChildren(...title, ...sentence(reply.plot.description));
    cell?.follow(reply.python);
    address.value = linkTo(name, state);
    announce();
  }

  const draw = (hold) => chart.show(shown.plot, { hold, behind: same(shown.state, origin.state) ? null : origin.plot });

  function reset() {
    afresh = true;
    controls.write(controls.start);
  }

  function announce() {
    const detail = { name, state: shown.state, data: shown.plot.panels, python: shown.python, coarse: shown.coarse };
    el.dispatchEvent(new CustomEvent("altq-drawn", { bubbles: true, detail }));
  }

  // One question at a time. Changes made meanwhile collapse into one, so the newest value wins.
  async function update(bySlider = false) {
    clearTimeout(refining);
    [dirty, sliding] = [true, bySlider];
    if (busy) return;
    busy = true;
    el.setAttribute("aria-busy", true);
    let coarse = false;
    while (dirty) {
      dirty = coarse = false;
      const state = controls.state();
      status.textContent = python.ready ? "" : LOADING;
      const slow = setTimeout(() => (status.textContent ||= "Computing…"), 300);
      try {
        const reply = same(state, controls.start) ? model.get("first") : await python.ask({ spec: model.get("spec"), state, coarse: sliding });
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
    if (coarse) refining = setTimeout(update, REST);
    else el.setAttribute("aria-busy", false);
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
    controls.write({ ...controls.start, ...wanted });
  }

  function ignoreLink() {
    el.prepend(h("p", { class: "altq-notice", role: "alert" }, "This link's settings are not valid and were ignored."));
    controls.write(controls.start);
  }

  const folded = controls.list.filter((control) => control.folded);
  const more = button("", () => unfold(more.getAttribute("aria-expanded") === "false"));

  function unfold(open) {
    root.classList.toggle("altq-unfolded", open);
    more.setAttribute("aria-expanded", open);
    more.textContent = open ? "Fewer controls" : `More controls (${folded.length})`;
  }

  const toolbar = h("div", { class: "altq-toolbar" },
    ...(folded.length ? [more] : []),
    Object.assign(button("Reset", reset), { className: "altq-reset" }),
    button("Fit axes", () => shown && draw(false)),
    button("Download CSV", () => shown && download(`${name}.csv`, csvText(shown.plot))),
    button("Copy link", (node) => {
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
  el.append(status, chart.node, problem);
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
    if (linked) root.scrollIntoView();
    if (linked || !same(controls.state(), controls.start)) controls.write(state ?? {});
    takeWanted();
  });
  const resized = () => root && pin();
  arrival.observe(el);
  addEventListener("resize", resized);
  return () => {
    clearTimeout(refining);
    removeEventListener("resize", resized);
    for (const watcher of [controls, dresser, arrival]) watcher.disconnect();
  };
}

export default { render };
