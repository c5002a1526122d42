// One player's visits, from alone.py. All that is saved is her `choices`, and the visit that she is `at`.
// A choice is "walk", "stay" or "leave", or "join" while she has yet to answer the display.

const SHE = [0, true]; // on the stage she alone has the colour of an informed customer
const NO_MARKS = { marks: [] };
const CHOICES = { walk: "walked away", stay: "served", leave: "gave up" };

// In whole cents, so that the totals add up.
const gainOf = ({ news, served }, choice) =>
  choice === "walk" ? 0 : Math.round(100 * (choice === "leave" ? news : served).gain) / 100;
const minutes = (x) => (x < 0.5 ? "less than a minute" : counted(Math.round(x), "minute"));

function arrivalText({ day, lam, dark, shown, ahead }) {
  const crowd = `A ${day} day: ${short(lam, 3)} customers an hour come by.`;
  if (shown) return `${crowd} The display is on, so you know that you would be at position ${ahead + 1}.`;
  return `${crowd} The display is off. Today it stays off for about ${minutes(dark)} at a time.`;
}

function newsText({ news }) {
  const where = news.position === 1 ? "Your phone is being repaired." : `You are at position ${news.position}.`;
  return `You join blind. After ${minutes(news.minutes)} the display comes on. ${where}`;
}

function endingText(visit, choice) {
  const [gain, place] = [gainOrLose(gainOf(visit, choice)), `position ${visit.ahead + 1}`];
  if (choice === "walk") return `You walk away, and neither gain nor lose. You would have been at ${place}.`;
  if (choice === "leave") return `You give up after ${minutes(visit.news.minutes)}. In all, you ${gain}.`;
  return `You joined at ${place}, and are done after ${minutes(visit.served.minutes)}. You ${gain}.`;
}

// A choice is a mistake if the other one was worth more on average, given what she could see.
function judged(visit, choice) {
  const { expected, news } = visit;
  const [joined, left] = [choice !== "walk", choice === "leave"];
  const errors = [[joined ? -expected : expected, joined ? "joining" : "walking away"]];
  if (joined && news) errors.push([left ? news.advantage : -news.advantage, left ? "giving up" : "staying"]);
  const mistakes = errors.filter(([cost]) => cost > 0.005);
  const gain = gainOf(visit, choice);
  if (mistakes.length) {
    const costs = mistakes.map(([cost, what]) => `${what} costs ${euros(cost)}`).join(" and ");
    const cost = mistakes.reduce((sum, [cost]) => sum + cost, 0);
    const why = joined && visit.day === "busy" && !visit.shown ? " The display had only just gone off." : "";
    return { cost, text: `Mistake: ${costs} on average.${why}${gain > 0 ? " You were lucky." : ""}` };
  }
  const choosing = Math.abs(expected) <= 0.005 ? "A fair gamble, so either choice is right." : "Right.";
  const later = left ? " Giving up was right." : joined && news?.sunk ? " Staying was right: the ticket was paid." : "";
  return { cost: 0, text: `${choosing}${later}${gain < 0 ? " You had bad luck." : ""}` };
}

function frameOf(visit, choice) {
  const others = (count) => Array.from({ length: count }, (_, i) => [visit.ahead - count + i + 1, false]);
  const frame = (line, shown, seen, how, tag) => ({
    queue: { line, shown },
    flash: false,
    seen,
    leaving: how ? [SHE] : [],
    how,
    tag,
  });
  const found = `${counted(visit.ahead, "customer")} in the queue`;
  if (!choice && !visit.shown) return frame([], false, "You cannot see the queue.", "balked", "you");
  if (!choice || choice === "walk") return frame(others(visit.ahead), visit.shown, found, "balked", "you");
  const tag = `you: ${signedEuros(gainOf(visit, choice))}`;
  if (choice === "stay") return frame([], false, "You leave the desk, served.", "served", tag);
  const line = others(visit.news.position - 1);
  const seen = `${counted(line.length, "customer")} ahead of you`;
  return choice === "join" ? frame([...line, SHE], true, seen) : frame(line, true, seen, "reneged", tag);
}

function review(visits, choices) {
  const total = (made) => signedEuros(visits.reduce((sum, visit, i) => sum + gainOf(visit, made[i]), 0));
  const verdicts = visits.map((visit, i) => judged(visit, choices[i]));
  const wrong = verdicts.filter((verdict) => verdict.cost);
  const cell = (first, second) => h("td", {}, first, " ", h("span", { class: "altq-aside" }, second));
  const result = (visit, choice) => cell(signedEuros(gainOf(visit, choice)), CHOICES[choice]);
  const rows = visits.map((visit, i) =>
    h(
      "tr",
      {},
      cell(`${i + 1}. ${visit.day} day`, visit.shown ? `(${visit.ahead} ahead)` : "(blind)"),
      result(visit, choices[i]),
      result(visit, visit.best),
      h("td", verdicts[i].cost ? { class: "altq-mistake" } : {}, verdicts[i].text),
    ),
  );
  const head = ["Visit", "You", "Equilibrium", "Your choice"].map((text) => h("th", { scope: "col" }, text));
  const best = total(visits.map((visit) => visit.best));
  const cost = wrong.reduce((sum, verdict) => sum + verdict.cost, 0);
  const mistakes = cost
    ? `You made a mistake on ${counted(wrong.length, "visit")}, which would cost you ${euros(cost)} in an average game.`
    : "You made no mistake.";
  return {
    text: `You made ${total(choices)}. On the very same visits the equilibrium strategy made ${best}. Where the gamble is fair, it chooses at random. ${mistakes}`,
    table: h("table", {}, h("thead", {}, h("tr", {}, ...head)), h("tbody", {}, ...rows)),
  };
}

// biome-ignore lint/correctness/noUnusedVariables: game.js, which is joined to this file, calls it
function playAlone(el, { model, ...first }, tasks) {
  const [stage, calm] = [makeStage(), matchMedia("(prefers-reduced-motion: reduce)")];
  const [sign, tally] = [h("span", { class: "altq-sign" }), h("span")];
  const board = h("div", {}, h("div", { class: "altq-board" }, sign, tally), stage.node);
  const said = h("p", { class: "altq-told", tabindex: -1 });
  const [buttons, results] = [h("div", { class: "altq-toolbar altq-choices" }), h("div")];
  const seedText = h("span", { class: "altq-aside" });
  let game = null;

  const progress = () => ({ choices: [], at: 0, ...game.saved.get() });

  // The focus goes to the new words, so that a screen reader says them, and a key held down chooses nothing.
  function go(choices, at) {
    game.saved.set({ choices, at });
    draw();
    said.focus();
  }

  function draw() {
    const [{ choices, at }, { visits }] = [progress(), game];
    const [visit, choice] = [visits[at], choices[at]];
    const choose = (text, made) => button(text, () => go([...choices.slice(0, at), made], at));
    const show = (text, ...actions) => {
      said.textContent = text;
      buttons.replaceChildren(...actions);
    };
    board.hidden = !visit;
    seedText.textContent = `Seed ${game.seed}`;
    results.replaceChildren();
    if (!visit) {
      const { text, table } = review(visits, choices);
      results.append(table);
      return show(text);
    }
    const frame = frameOf(visit, choice);
    const done = choices.filter((made) => made !== "join");
    const total = done.reduce((sum, made, i) => sum + gainOf(visits[i], made), 0);
    stage.show(NO_MARKS, frame, Boolean(choice) && !calm.matches);
    sign.textContent = frame.queue.shown ? `Display on: ${frame.queue.line.length} present` : "Display off";
    sign.classList.toggle("altq-lit", frame.queue.shown);
    board.classList.toggle("altq-in-the-dark", !choice && !visit.shown);
    sign.classList.toggle("altq-unseen", choice === "stay");
    tally.textContent = `Visit ${at + 1} of ${visits.length}. So far: ${signedEuros(total)}`;
    if (!choice) show(arrivalText(visit), choose("Join", visit.news ? "join" : "stay"), choose("Walk away", "walk"));
    else if (choice === "join") show(newsText(visit), choose("Stay", "stay"), choose("Give up", "leave"));
    else {
      const next = button(visits[at + 1] ? "Next visit" : "See how you did", () => go(choices, at + 1));
      show(endingText(visit, choice), next);
    }
  }

  function start(seed, visits) {
    game = { seed, visits, saved: savedGame(model, "alone", seed) };
    game.saved.watch(draw);
    draw();
  }

  async function deal(ask, seed) {
    if (!/^\d{1,15}$/.test(seed))
      throw new Error("The link's seed is not a whole number, so this is the page's own game");
    board.inert = buttons.inert = true; // or she would start on the visits of the other game
    const { visits } = await ask({ ask: "visits", model, seed: Number(seed) }).finally(() => {
      board.inert = buttons.inert = false;
    });
    altqAddress.setExplorer("alone", { seed });
    start(Number(seed), visits);
  }

  const fresh = button("New game", () =>
    tasks.run((ask) => deal(ask, String(1000 + Math.floor(Math.random() * 99000))).then(() => said.focus())),
  );
  const again = button("Start again", () => go([], 0));
  el.append(board, said, buttons, results, h("div", { class: "altq-toolbar" }, again, fresh, seedText), ...tasks.nodes);
  stage.node.append(svg("text", { class: "altq-curtain", x: "50%", y: 44 }, "How long is the queue?"));
  // The second half of a double click would make the next choice for her.
  buttons.addEventListener("click", (event) => event.detail > 1 && event.stopPropagation(), true);
  start(first.seed, first.visits);
  watchWidth(board, stage.resize);

  const linked = new URLSearchParams(altqAddress.explorers.get("alone")).get("seed");
  if (linked !== null) tasks.run((ask) => deal(ask, linked));
  const reset = () => start(first.seed, first.visits);
  addEventListener("altq-reset", reset);
  return () => removeEventListener("altq-reset", reset);
}
