// Draws a frame of frames.py: the line from right to left, and below it whoever has just left.

const LINE_Y = 58, LANE_Y = 118, STAGE_HEIGHT = 122;

function figureOf(informed) {
  return svg("g", { class: `altq-person ${informed ? "altq-informed" : "altq-blind"}` },
    svg("circle", { cy: -28, r: 5.5 }),
    svg("path", { d: "M-8,0v-14a7,7 0 0 1 7,-7h2a7,7 0 0 1 7,7v14z" }),
    informed ? "" : svg("text", { y: -5, "text-anchor": "middle" }, "?"));
}

function makeStage() {
  const set = svg("g"), crowd = svg("g"), more = svg("text", { y: LINE_Y - 10, x: 0 });
  const tag = svg("text", { y: LANE_Y - 10, class: "altq-tag" });
  const node = svg("svg", { class: "altq-stage", role: "img" }, set, crowd, more, tag);
  let people = new Map(), width = 320, places = 11, scene = null, frame = null;
  const x = (place) => width - 46 - ((place - 1) * (width - 90)) / (places - 1);

  function drawSet() {
    places = Math.min(14, Math.max(11, Math.floor((width - 64) / 34)));
    node.setAttribute("viewBox", `0 0 ${width} ${STAGE_HEIGHT}`);
    set.replaceChildren(
      svg("rect", { class: "altq-room", x: x(places) - 14, y: 17, width: x(1) - x(places) + 28, height: LINE_Y - 14, rx: 6 }),
      svg("g", { class: "altq-server", transform: `translate(${width - 15},${LINE_Y})` },
        svg("circle", { cy: -30, r: 5.5 }), svg("path", { d: "M-7,-16a7,7 0 0 1 14,0zM-15,-14h29v4h-3v10h-23v-10h-3z" })),
      ...Array.from({ length: places }, (_, i) => svgText(`${i + 1}`, { x: x(i + 1), y: LINE_Y + 16, "text-anchor": "middle" })),
      // The two labels point away from each other, so they never meet.
      ...scene.marks.filter(([, n]) => n < places).flatMap(([name, n]) => [
        svg("path", { class: "altq-threshold", d: `M${x(n + 0.5)},2V${LINE_Y + 18}` }),
        svgText(`${name} = ${n}`, name === "n_s" ? { x: x(n + 0.5) - 4, y: 10, "text-anchor": "end" } : { x: x(n + 0.5) + 4, y: 10 }),
      ]));
  }

  // A customer keeps her figure from frame to frame, so that CSS can walk it to its new place.
  function draw(walking) {
    const before = people, { line, shown } = frame.queue;
    people = new Map();
    node.classList.toggle("altq-walking", walking);
    node.classList.toggle("altq-lit", shown || frame.flash);
    node.setAttribute("aria-label", frame.seen);
    const place = ([number, informed], to, y, from) => {
      const figure = before.get(number) ?? crowd.appendChild(figureOf(informed));
      if (walking && !before.has(number)) {
        figure.style.transform = `translate(${from}px, ${LINE_Y}px)`;
        figure.getBoundingClientRect(); // so that the walk starts from there
      }
      figure.style.transform = `translate(${to}px, ${y}px)`;
      figure.classList.toggle("altq-gone", y === LANE_Y);
      people.set(number, figure);
    };
    line.slice(0, places).forEach((who, i) => place(who, x(i + 1), LINE_Y, 10));
    more.textContent = line.length > places ? `+${line.length - places}` : "";

    const leaving = frame.leaving.slice(0, 4);
    const first = { served: width - 15, balked: 12, reneged: Math.max(x(line.length + 1), 12 + 20 * (leaving.length - 1)) }[frame.how];
    leaving.forEach((who, i) => place(who, first - 20 * i, LANE_Y, 12));
    tag.textContent = frame.tag ?? "";
    tag.setAttribute("text-anchor", frame.how === "served" ? "end" : "start");
    tag.setAttribute("x", leaving.length ? first + (frame.how === "served" ? -14 : 14) : 0);
    for (const [number, figure] of before) if (!people.has(number)) figure.remove();
  }

  return {
    node,
    show(nextScene, nextFrame, walking) {
      const changed = nextScene !== scene;
      [scene, frame] = [nextScene, nextFrame];
      if (changed) drawSet();
      draw(walking);
    },
    // On a wide screen the figures grow, but less than the stage does.
    resize(pixels) {
      width = Math.max(300, pixels / Math.min(1.35, Math.max(1, pixels / 400)));
      drawSet();
      draw(false);
    },
  };
}
