// A question on the site, and the page's score. Python reads and marks what is typed.

const questions = [];
const score = h("span", { role: "status" });
const progress = h("div", { class: "altq-box altq-toolbar altq-progress" }, score,
  button("Clear my answers", () => confirm("Clear your answers on this page? Your code stays.") && questions.forEach(({ clear }) => clear())));

function showProgress() {
  const right = questions.filter(({ node }) => node.dataset.done === "true").length;
  const kept = storageWorks ? "Your answers and code are kept in this browser only." : "This browser does not let the page keep your answers and code.";
  score.replaceChildren(h("strong", {}, `${right} of ${questions.length} right on this page. `), kept);
  for (const exercise of new Set(questions.map(({ exercise }) => exercise).filter(Boolean))) {
    exercise.querySelector(".altq-done")?.remove();
    if (!exercise.querySelector('.altq-question:not([data-done="true"])'))
      exercise.querySelector(".admonition-title")?.append(h("span", { class: "altq-done" }, " ✓ done"));
  }
  document.dispatchEvent(new Event("altq-progress"));
}

function mountQuestion(place, { question, terms, replies }) {
  const exercise = place.closest(".exercise"), id = `altq-question-${questions.length}`;
  const namesakes = questions.filter((other) => other.exercise === exercise && other.text === question.text).length;
  // It is read afresh each time, since another tab may have changed it.
  const item = () => savedAnswer(location.pathname, exercise?.id ?? "", question, namesakes);
  const said = h("p", { class: "altq-said", role: "status", id: `${id}-said` });
  const submit = h("button", { type: "button", class: "altq-main" }, "Check");
  const node = h("form", { class: "altq-box altq-question", autocomplete: "off" });
  if (question.options.length) {
    const options = question.options.map((value) =>
      h("label", {}, h("input", { type: "radio", name: "answer", value }), h("span", {}, ...sentence(value))));
    node.append(h("fieldset", {}, h("legend", {}, ...sentence(question.text)), h("div", { class: "altq-toolbar" }, ...options, submit)));
  } else {
    // Not a numeric keypad: on a phone that has no minus sign, and no slash for a fraction.
    const box = h("input", { type: "text", name: "answer", id, maxlength: 200, autocapitalize: "off", spellcheck: false, "aria-describedby": said.id });
    node.append(
      h("label", { for: id }, ...sentence(question.text), " ", h("span", { class: "altq-aside" }, terms)),
      h("div", { class: "altq-toolbar" }, box, question.percent ? "%" : "", submit));
  }
  const kept = h("p", { class: "altq-kept altq-aside" });
  node.append(said, kept);
  const entry = node.elements.answer;

  function show({ right = null, said: text = "" }) {
    const { earlier, done, saved } = item(), earned = saved.right === true ? saved : null;
    Object.assign(node.dataset, { right, done });
    said.replaceChildren(...sentence(String(text)));
    const counts = "That was right, and your mark stays.";
    kept.replaceChildren(...sentence(right ? "" : earned ? `You answered “${earned.typed}” before. ${counts}`
      : earlier ? `This question used to be “${question.formerly}” You answered “${earlier.typed}”. ${earlier.right ? counts : ""}` : ""));
    showProgress();
  }

  node.oninput = () => {
    item().set({ typed: entry.value });
    show(entry.value === item().saved.typed ? item().saved : {});
  };
  // A sandboxed frame without allow-forms never fires "submit".
  node.onkeydown = (event) => void (event.key === "Enter" && event.target.name && !event.isComposing && submit.onclick(event));
  submit.onclick = node.onsubmit = async (event) => {
    event.preventDefault();
    const typed = entry.value;
    if (!typed.trim()) return show({ said: "Give an answer first." });
    let reply = replies[question.options.indexOf(typed)];
    if (!reply) {
      show({ said: altqPython.ready ? "" : LOADING });
      reply = await altqPython.ask({ job: "judge", question, typed })
        .catch((error) => ({ said: `Your answer could not be checked: ${error.message}.` }));
    }
    if (typed !== entry.value) return;
    item().set(typeof reply.right === "boolean" ? { typed, ...reply } : { typed });
    show(reply);
  };
  node.addEventListener("focusin", () => replies.length || altqPython.warm());

  if (!questions.length) (exercise ?? place).before(progress);
  place.replaceWith(node);
  questions.push({
    node, exercise, text: question.text,
    clear() {
      item().clear();
      load();
    },
  });
  item().watch(load);
  load();

  function load() {
    const { saved } = item();
    node.reset();
    if (typeof saved.typed === "string") entry.value = saved.typed;
    show(saved);
  }
}
