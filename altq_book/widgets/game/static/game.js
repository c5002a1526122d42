// What the two games share. Python simulates and solves, and the scripts put that into words.
// biome-ignore-all lint/correctness/noUnusedVariables: the scripts that are joined to this one use them

const euros = (x) => `€${Math.abs(x).toFixed(2)}`;
const signedEuros = (x) => (Math.abs(x) < 0.005 ? "€0" : `${x < 0 ? "−" : "+"}${euros(x)}`);
const gainOrLose = (x) => `${x < 0 ? "lose" : "gain"} ${euros(x)}`;
const counted = (n, word) => `${n.toLocaleString("en")} ${word}${n === 1 ? "" : "s"}`;

// A game is kept for its own model. In JupyterLab the path changes with the open file, so it is not used.
const savedGame = (model, ...what) =>
  storedAt(
    globalThis.altqPython ? location.pathname : "jupyter",
    "game",
    Object.entries(model).sort().join(" "),
    ...what,
  );

// Runs one task that needs Python at a time, and says so while Python loads, or if the task fails.
function makeTasks(python) {
  const status = h("p", { class: "altq-aside", role: "status" });
  const problem = h("p", { class: "altq-problem", role: "alert" });
  let busy = false;
  async function run(task) {
    if (busy) return;
    busy = true;
    problem.textContent = "";
    status.textContent = python.ready ? "" : LOADING;
    try {
      await task((request) => python.ask({ job: "game", ...request }));
    } catch (error) {
      problem.textContent = error.message.replace(/\.?$/, ".");
    }
    status.textContent = "";
    busy = false;
  }
  return { nodes: [status, problem], run };
}

// Draws the game that `describe` in backend.py describes, and returns the function that ends it.
function playGame(el, part, python) {
  el.classList.add("altq-box", "altq-animation", "altq-game");
  el.setAttribute("role", "group");
  el.setAttribute("aria-label", part.game === "alone" ? "the game for one player" : "the game for a class");
  // JupyterLab would take keys for its own shortcuts, and cancel an Enter that is pressed in a field.
  el.dataset.lmSuppressShortcuts = "true";
  el.addEventListener("beforeinput", (event) => event.stopPropagation(), true);
  // The book's theme turns the page on an arrow key.
  el.addEventListener("keydown", (event) => event.key.startsWith("Arrow") && event.stopPropagation());
  return (part.game === "alone" ? playAlone : playWithAClass)(el, part, makeTasks(python));
}
