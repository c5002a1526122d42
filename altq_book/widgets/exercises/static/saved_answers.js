// Reads what the reader has saved for a question. Both the question and the contents need that.

// A mark counts only for the question that earned it. The book may be rebuilt with other numbers.
const versionOf = ({ options, answer, digits }) =>
  `${options.length ? answer : Number(answer).toPrecision(9)} ${digits}`;

// `path` is the page's, and `namesakes` counts the exercise's earlier questions with the same text.
// The result's `saved` is her answer, with its mark if that still holds. If the question has replaced
// one with another answer, `earlier` is what she gave for that one. `done` says whether either was right.
// biome-ignore lint/correctness/noUnusedVariables: the scripts that are joined to this one call it
function savedAnswer(path, exercise, question, namesakes) {
  const item = (text) => storedAt(path, "answer", exercise, text, ...(namesakes ? [namesakes] : []));
  const own = item(question.text);
  const former = question.formerly ? item(question.formerly) : null;
  const version = versionOf(question);
  const [now, before] = [own.get(), former?.get() ?? {}];
  const reworded = before.version === version;
  const found = reworded && !("typed" in now) ? before : now;
  const saved = found.version === version ? found : { typed: found.typed };
  const earlier = !reworded && typeof before.typed === "string" ? before : null;
  return {
    saved,
    earlier,
    done: saved.right === true || before.right === true,
    watch: own.watch,
    // A right answer stays saved, and stays counted, whatever she tries after it.
    set(answer) {
      if (answer.right || saved.right !== true) own.set("right" in answer ? { ...answer, version } : answer);
    },
    clear() {
      own.clear();
      former?.clear();
    },
  };
}
