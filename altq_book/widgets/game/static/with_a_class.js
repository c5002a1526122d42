// A class's rounds. What is saved is the `rounds`, the `display` in use, and those that are `revealed`.
// A display is known by its place in the list from backend.py.

const percent = (share) => `${Math.round(100 * share)}%`;

function roundText({ share, students, joined, gain, exact }, number) {
  const start = `Round ${number}: ${percent(share)} of ${counted(students, "student")} would join blind.`;
  if (!joined) return `${start} Nobody joined, but a lone joiner would ${gainOrLose(gain)} on average.`;
  const result = `${gain < 0 ? "lost" : "gained"} ${euros(gain)} on average`;
  const why = exact === null ? " The technician could not keep up, so the queue kept growing." : "";
  return `${start} That week ${counted(joined, "customer")} did, and ${result}.${why}`;
}

// The rounds as a plot for chart.js. The axes start wide, so that they say nothing of the equilibrium.
// With the equilibrium come the long-run gains, since a week's luck may have put a round on its wrong side.
function roundsPlot(rounds, equilibrium) {
  const last = Math.max(6, rounds.length + 1);
  const points = rounds.map(({ share, gain, exact }, i) => ({
    x: i + 1,
    y: 100 * share,
    gain: equilibrium === null ? gain : (exact ?? -Infinity),
  }));
  const [gains, losses] = [points.filter(({ gain }) => gain >= 0), points.filter(({ gain }) => gain < 0)];
  const when = equilibrium === null ? "that week" : "in the long run";
  const series = (label, kind, style, hue, own) => {
    const [x, y] = [own.map((point) => point.x), own.map((point) => point.y)];
    return { label, kind, style, colour: [hue, 0], x, y, jumps: [], errors: [] };
  };
  const level = [1, last].map((x) => ({ x, y: 100 * equilibrium }));
  const panel = {
    label: "who would join blind, %",
    colour: "q",
    marks: [],
    bands: [],
    annotations: points.map(({ x, y, gain }) => [x, y, gain === -Infinity ? "−∞" : signedEuros(gain)]),
    series: [
      series("the class", "line", 0, "q", points),
      series(`a gain ${when}`, "dots", 2, "surplus", gains),
      series("a loss", "dots", 1, "benefit", losses),
      ...(equilibrium === null ? [] : [series("the equilibrium", "line", 1, "ink", level)]),
    ],
  };
  const description = rounds.map((round, i) => roundText(round, i + 1)).join(" ") || "No round has been played.";
  const plot = { x_label: "round", x_scale: "whole", panels: [panel], description };
  const corners = [
    { x: 0.6, y: 0 },
    { x: last, y: 100 },
  ];
  return [{ ...plot, panels: [{ ...panel, series: [series("", "dots", 0, "q", corners)] }] }, plot];
}

function roundsAsCsv({ rounds, revealed }, displays) {
  const rows = rounds.map(({ display, seed, students, share, joined, gain, exact }, i) => {
    const number = rounds.slice(0, i + 1).filter((round) => round.display === display).length;
    const { name, q_e } = displays[display];
    const secrets = revealed.includes(display) ? [exact?.toFixed(2) ?? "-inf", q_e.toFixed(4)] : ["", ""];
    return [`"${name}"`, number, seed, students, share.toFixed(4), joined, gain.toFixed(2), ...secrets];
  });
  return `${["display,round,seed,students,share,joined,mean_gain,long_run_gain,equilibrium", ...rows].join("\n")}\n`;
}

// biome-ignore lint/correctness/noUnusedVariables: game.js, which is joined to this file, calls it
function playWithAClass(el, { model, seed, displays }, tasks) {
  const [saved, chart] = [savedGame(model, "class"), makeChart()];
  const state = () => ({ rounds: [], display: 0, revealed: [], ...saved.get() });
  const roundsAt = (display) => state().rounds.filter((round) => round.display === display);
  const count = (least) => h("input", { type: "number", inputmode: "numeric", min: least, max: 100000, required: "" });
  const [hands, size, column] = [count(0), count(1), h("textarea", { rows: 4, required: "" })];
  const menu = h("select", {}, ...displays.map(({ name }) => h("option", {}, name)));
  const [said, note] = [
    h("p", { class: "altq-told", role: "status" }),
    h("p", { class: "altq-aside", role: "status" }),
  ];

  function change(changes) {
    saved.set({ ...state(), ...changes });
    draw();
  }

  function draw() {
    const { display, revealed } = state();
    const [rounds, isRevealed, { q_e }] = [roundsAt(display), revealed.includes(display), displays[display]];
    const [frame, plot] = roundsPlot(rounds, isRevealed ? q_e : null);
    chart.show(frame);
    chart.show(plot, { hold: true });
    menu.selectedIndex = display;
    said.textContent = rounds.length ? roundText(rounds.at(-1), rounds.length) : "The display is off. Who would join?";
    if (isRevealed)
      said.append(
        " ",
        h("strong", {}, `In equilibrium ${percent(q_e)} join.`),
        " The plot now has the gains without the luck.",
      );
    reveal.textContent = `${isRevealed ? "Hide" : "Reveal"} the equilibrium`;
    note.textContent = storageWorks ? "" : "This browser keeps nothing, so download the rounds before you leave.";
  }

  // `read` gives the class's answers. They count for the display that was chosen when she pressed Play.
  function form(read, ...fields) {
    const node = h("form", { class: "altq-toolbar" }, ...fields, h("button", { class: "altq-main" }, "Play the week"));
    node.onsubmit = (event) => {
      event.preventDefault();
      const { display } = state();
      tasks.run(async (ask) => {
        const { problem, heading = [], ...answers } = await read(ask);
        if (problem) throw new Error(problem);
        const luck = `${seed} ${display} ${roundsAt(display).length}`;
        const week = await ask({ ask: "week", model: displays[display].model, q: answers.share, seed: luck });
        change({ rounds: [...state().rounds, { display, seed, ...answers, ...week }], display });
        if (heading.length) said.append(` Skipped as a heading: “${heading.join("”, “")}”.`);
        if (folded.contains(document.activeElement)) folded.firstChild.focus();
        folded.open = false;
        hands.value = column.value = "";
      });
    };
    return node;
  }

  function readHands() {
    const [up, students] = [hands.valueAsNumber, size.valueAsNumber];
    return up > students ? { problem: "There are more hands than students." } : { share: up / students, students };
  }

  const reveal = button("", () => {
    const { display, revealed } = state();
    change({ revealed: revealed.includes(display) ? revealed.filter((x) => x !== display) : [...revealed, display] });
  });
  const undo = button("Undo round", () => {
    const { rounds, display } = state();
    const last = rounds.findLastIndex((round) => round.display === display);
    change({ rounds: rounds.filter((_, i) => i !== last) });
  });
  const download = button("Download rounds", () =>
    saveFile("rounds.csv", new Blob([roundsAsCsv(state(), displays)], { type: "text/csv" })),
  );
  const clear = button("New class", () => {
    if (state().rounds.length && !confirm("Delete the rounds of every display?")) return;
    size.value = "";
    change({ rounds: [], display: 0, revealed: [] });
  });
  menu.onchange = () => change({ display: menu.selectedIndex });
  size.value = state().rounds.at(-1)?.students ?? "";
  const poll = form(
    (ask) => ask({ ask: "poll", model, text: column.value }),
    h("label", {}, "Each student's chance of joining, or yes or no", column),
  );
  const folded = h("details", {}, h("summary", {}, "Or paste a poll's answers"), poll);
  el.append(
    h("label", {}, "The display is ", menu),
    form(readHands, h("label", {}, "Hands up ", hands), h("label", {}, "out of ", size)),
    folded,
    ...tasks.nodes,
    said,
    chart.node,
    h("div", { class: "altq-toolbar" }, reveal, undo, download, clear),
    note,
  );
  saved.watch(draw);
  draw();
  addEventListener("altq-reset", draw); // rounds may have been played while a rerun had replaced this game
  return () => removeEventListener("altq-reset", draw);
}
