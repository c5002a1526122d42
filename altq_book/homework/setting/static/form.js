// Keeps a student's answers in her browser, and saves them as the file that she hands in.
(() => {
  const section = document.getElementById("hand-in");
  const [button, status, copy, text] = ["button", "[role=status]", "#copy", "#text"].map((x) =>
    section.querySelector(x),
  );
  const boxes = [...document.querySelectorAll(".answer input")];
  const { code, file } = section.dataset;

  // A course system may show the page in a frame that is allowed no storage.
  const stored = (use) => {
    try {
      return use(localStorage);
    } catch {
      return null;
    }
  };
  const update = () => {
    const lines = boxes.map((box) => `${box.name} = ${box.value.trim()}\n`);
    text.value = `handout = ${code}\n${lines.join("")}`;
  };

  for (const box of boxes) {
    const key = `altq ${code} ${box.name}`;
    box.value ||= stored((storage) => storage.getItem(key)) ?? "";
    addEventListener("storage", (event) => event.key === key && (box.value = event.newValue ?? "")); // from another tab
    box.addEventListener("input", () => {
      stored((storage) => storage.setItem(key, box.value));
      if (status.textContent) status.textContent = "You have changed an answer, so save again.";
      update();
    });
  }

  button.addEventListener("click", () => {
    update();
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([text.value], { type: "text/plain;charset=utf-8" }));
    link.download = file;
    link.click();
    const filled = boxes.filter((box) => box.value.trim()).length;
    status.textContent = `You answered ${filled} of ${boxes.length}. Look for the file in your downloads.`;
    copy.hidden = false;
  });
  button.hidden = false;
  copy.hidden = text.readOnly = true;
})();
