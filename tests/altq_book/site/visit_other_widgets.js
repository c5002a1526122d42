// Tries the kinds of widget that Section 4 lacks. This script is joined to visit.js.

// biome-ignore lint/correctness/noUnusedVariables: visit.js calls it
async function visitOtherWidgets(until) {
  const seen = { errors: [], drawn: {} };
  const frame = document.body.appendChild(document.createElement("iframe"));
  frame.style = "width: 375px; height: 667px";
  const page = frame.contentWindow;
  const one = (selector) => until(selector, () => page.document.querySelector(selector));
  const send = (node, Kind, name, more) => node.dispatchEvent(new Kind(name, { bubbles: true, ...more }));

  async function open(name) {
    await new Promise((onload) => Object.assign(frame, { onload, src: `notebooks/${name}.html` }));
    page.addEventListener("error", (event) => seen.errors.push(event.message));
  }

  await open("section-3");
  send(await one('.altq-diagram [aria-label^="State (7, 1)"]'), page.MouseEvent, "click");
  seen.equation = (await one(".altq-diagram .altq-sides")).textContent;
  (await one('#ex-floor [value="stays the same"]')).click();
  (await one("#ex-floor .altq-question button")).click();
  seen.choice = (await one("#ex-floor .altq-said:not(:empty)")).textContent;
  seen.plotWidth = (await one("figure:has([data-altq-plot]) .altq-curves")).getBoundingClientRect().width;

  await open("play");
  (await one(".altq-choices button:last-child")).click();
  seen.visit = (await one(".altq-game .altq-told")).textContent;
  const form = await one(".altq-game form");
  [form[0].value, form[1].value] = [0, 30];
  form.requestSubmit();
  const told = form.parentNode.querySelector(".altq-told");
  seen.round = await until("a round", () => told.textContent.startsWith("Round") && told.textContent);

  await open("laboratory");
  let latest = null;
  page.addEventListener("altq-drawn", ({ detail }) => {
    if (!detail.coarse) latest = detail;
  });
  async function move(name, selector, action) {
    const control = await one(`.altq-row[data-name="${name}"] ${selector}`);
    page.document.querySelector(".altq-reset").click();
    const before = await until("the starting plot", () => latest);
    action(control);
    seen.drawn[name] = await until(`${name} to change`, () => latest.state[name] !== before.state[name] && latest);
  }
  const pressRight = (handle) => send(handle, page.KeyboardEvent, "keydown", { key: "ArrowRight" });
  await move("lam", "[role=slider]", pressRight);
  await move("f_s", "[role=slider]", pressRight);
  await move("classic", "[type=checkbox]", (box) => box.click());
  await move("preset", "select", (menu) => {
    menu.selectedIndex = 1;
    send(menu, page.Event, "change");
  });
  page.HTMLAnchorElement.prototype.click = () => {}; // nothing is downloaded
  for (const format of ["SVG", "PNG"]) {
    const save = await until(`saving as ${format}`, () =>
      [...page.document.querySelectorAll("button")].find((node) => node.textContent === `as ${format}`),
    );
    const file = await new Promise((saved) => {
      page.URL.createObjectURL = saved;
      save.click();
    });
    seen[format] = format === "SVG" ? await file.text() : [file.type, file.size];
  }
  frame.remove();
  return seen;
}
