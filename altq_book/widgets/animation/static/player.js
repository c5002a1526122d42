// Plays the frames that Python makes, and asks for more. Those that come with the page are first.

// How many events lie between two frames, and how many ms. A fast film has few frames a second,
// so that the display does not flicker, and short requests, so that an explorer need not wait.
const SPEEDS = {
  "1×": { stride: 1, ms: 1500, count: 40 },
  "5×": { stride: 1, ms: 300, count: 40 },
  "100×": { stride: 24, ms: 360, count: 10 },
  "50,000×": { stride: 12000, ms: 360, count: 1 },
};
const SLIDER_LABELS = { gamma: "γ, share of time the display is on", q: "q, chance that the uninformed join" };

function play(el, { first, model, start, sliders }, python) {
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  const stage = makeStage(), traces = makeTraces(), settings = { gamma: null, q: start.q };
  const sign = h("span", { class: "altq-sign" }), clock = h("span", { class: "altq-aside" });
  const said = h("p", { class: "altq-told" }), verdict = h("p", { class: "altq-verdict", role: "status" });
  const problem = h("p", { class: "altq-problem", role: "alert" });
  let scene = first.scene, frame = null, frames = [...first.frames], speed = SPEEDS["1×"];
  let stride = 1, take = 0, afresh = false, lively = false, asking = false, playing = false, owed = false, inSight = true, timer = null;

  function advance() {
    frame = frames.shift();
    owed = false;
    const lit = frame.queue.shown || frame.flash;
    stage.show(scene, frame, stride === 1 && !calm.matches);
    traces.show(scene, frame);
    sign.textContent = lit ? `Display on: ${frame.queue.line.length} present` : "Display off";
    sign.classList.toggle("altq-lit", lit);
    clock.textContent = frame.clock;
    said.replaceChildren(...sentence(frame.said));
    if (verdict.dataset.text !== scene.verdict) verdict.replaceChildren(...sentence((verdict.dataset.text = scene.verdict)));
    el.dataset.events = frame.queue.events;
  }

  // One request at a time. If the reader has changed something meanwhile, it is made again.
  async function refill() {
    const end = frames.at(-1) ?? frame, asked = take, { count } = stride === 1 ? SPEEDS["1×"] : speed;
    if (asking || (end.last && !afresh) || frames.length >= count / 2) return;
    if (!python.ready && !take) return void (frames.length || frames.push(...first.frames)); // the opening plays again
    if (!python.ready && !frames.length) said.textContent = LOADING;
    asking = true;
    try {
      const reply = await python.ask({ job: "film", model, ...settings, after: end.queue, afresh, stride, count, lively });
      problem.textContent = "";
      if (asked === take) {
        frames.push(...reply.frames);
        if (afresh) scene = reply.scene;
        if (afresh || owed) advance();
        afresh = false;
      }
    } catch (error) {
      problem.textContent = `The animation could not go on: ${error.message}.`;
      asking = owed = false;
      return setPlaying(false, false);
    }
    asking = false;
    if (asked !== take) refill();
  }

  function next() {
    if (frames.length) advance();
    else owed = true;
    refill();
  }

  // The frames in hand are for other settings, or for another speed.
  function retake() {
    take++;
    frames = [];
    refill();
  }

  function setPlaying(on, asks = true) {
    playing = on;
    toggle.textContent = on ? "Pause" : "Play";
    said.setAttribute("aria-live", on ? "off" : "polite"); // a screen reader hears each step, and no chatter
    el.style.setProperty("--altq-walk", `${on ? Math.min(0.6 * speed.ms, 800) : 500}ms`);
    clearInterval(timer);
    if (on) timer = setInterval(() => inSight && !document.hidden && next(), speed.ms);
    else owed = false;
    const wanted = on ? speed.stride : 1;
    if (wanted === stride) return;
    stride = wanted;
    if (asks) retake();
    else frames = [];
  }

  function change(name, value, byLink = false) {
    [settings[name], lively] = [value, byLink];
    inputs[name].set(value);
    afresh = true;
    retake();
  }

  function slider(name) {
    const input = h("input", { type: "range", min: 0, max: 1, step: 0.01, name }), shown = h("strong");
    const set = (value) => {
      input.value = value;
      shown.textContent = short(value, 3);
    };
    input.oninput = () => change(name, Number(input.value));
    set(start[name]);
    return { set, node: h("label", {}, h("span", {}, `${SLIDER_LABELS[name]}: `, shown), input, sliderEnds(0, 1)) };
  }

  const inputs = { gamma: slider("gamma"), q: slider("q") };
  const toggle = button("", () => setPlaying(!playing));
  const step = button("Step", () => {
    setPlaying(false);
    next();
  });
  const speeds = Object.entries(SPEEDS).map(([name, chosen]) => button(name, (pressed) => {
    speed = chosen;
    for (const each of speeds) each.setAttribute("aria-pressed", each === pressed);
    setPlaying(true);
  }));
  speeds.forEach((each, i) => each.setAttribute("aria-pressed", i === 0));
  const toEquilibrium = button("", () => change("q", scene.q_e));
  toEquilibrium.append(...subscripted("Set q to q_e"));
  toggle.classList.add("altq-toggle");

  const key = (informed, text) =>
    h("span", {}, svg("svg", { viewBox: "-9 -35 18 36", height: 20, "aria-hidden": true }, figureOf(informed)), text);
  el.classList.add("altq-box", "altq-animation");
  el.classList.toggle("altq-all-informed", start.gamma === 1 && !sliders.length);
  el.setAttribute("role", "group");
  el.setAttribute("aria-label", "the queue in motion");
  el.append(
    h("div", { class: "altq-board" }, sign,
      h("span", { class: "altq-key altq-aside" }, ...(start.gamma || sliders.includes("gamma") ? [key(true, "informed"), key(false, "uninformed")] : []))),
    stage.node, said,
    h("div", { class: "altq-toolbar" }, toggle, step, h("span", { class: "altq-speeds", role: "group", "aria-label": "speed" }, ...speeds), clock),
    traces.node,
    h("div", { class: "altq-sliders" }, ...sliders.map((name) => inputs[name].node)),
    h("div", { class: "altq-outcome" }, verdict, sliders.includes("q") ? toEquilibrium : ""),
    problem);
  el.addEventListener("keydown", (event) => event.key.startsWith("Arrow") && event.stopPropagation());

  // A link in the text has asked for some values. The other slider goes back to where it started.
  el.addEventListener("altq-set", () => {
    const wanted = el.closest(".cell_output").altqWanted;
    const wrong = Object.entries(wanted).find(([name, text]) => !sliders.includes(name) || !(Number(text) >= 0 && Number(text) <= 1));
    if (wrong) problem.textContent = `The link asks for ${wrong.join(" = ")}, which no control here can take.`;
    else setAll(wanted);
  });

  function setAll(wanted) {
    for (const name of sliders.filter((name) => name in wanted || (settings[name] ?? start[name]) !== start[name]))
      change(name, Number(wanted[name] ?? start[name]), Object.keys(wanted).length > 0);
  }

  const restart = () => setAll({});
  const sight = new IntersectionObserver((seen) => (inSight = seen.at(-1).isIntersecting));
  const becalm = () => calm.matches && setPlaying(false);
  advance();
  setPlaying(!calm.matches);
  watchWidth(traces.node, stage.resize);
  sight.observe(el);
  calm.addEventListener("change", becalm);
  addEventListener("altq-reset", restart);
  return () => {
    clearInterval(timer);
    sight.disconnect();
    removeEventListener("altq-reset", restart);
    calm.removeEventListener("change", becalm);
  };
}
