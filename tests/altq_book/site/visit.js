// What test_other_browsers.py does in a browser without a driver.

async function until(what, find) {
  fetch("/step", { method: "POST", body: what });
  for (const began = Date.now(); Date.now() - began < 120000; await new Promise((go) => setTimeout(go, 30)))
    if (find()) return find();
  throw new Error(`waited in vain for ${what}`);
}

async function visit() {
  const others = await visitOtherWidgets(until);
  const frame = Object.assign(document.createElement("iframe"), { src: "notebooks/section-4.html" });
  frame.style = "width: 375px; height: 667px";
  await new Promise((loaded) => document.body.append(Object.assign(frame, { onload: loaded })));
  const page = frame.contentWindow, seen = { errors: others.errors, others };
  const one = (selector) => page.document.querySelector(selector);
  const text = (selector, pattern) => until(selector, () => pattern.test(one(selector)?.textContent) && one(selector).textContent);
  const type = async (selector, value) => {
    const box = await until(selector, () => one(selector));
    box.value = value;
    for (const name of ["input", "change"]) box.dispatchEvent(new page.Event(name, { bubbles: true }));
  };
  page.addEventListener("error", (event) => seen.errors.push(event.message));
  let latest = null;
  page.addEventListener("altq-drawn", ({ detail }) => (latest = detail));
  page.addEventListener("altq-drawn", ({ detail }) => detail.state.lam === "9" && (seen.drawn = detail));

  await type(".altq-row[data-name=lam] input", "9");
  await until("a redraw", () => seen.drawn);

  await type("#ex-social .altq-question input", "0,50");
  one("#ex-social .altq-question button").click();
  seen.said = await text("#ex-social .altq-said", /Right|Not yet|could not/);

  const [run, stop] = one("#ex-social .altq-cell").querySelectorAll("button");
  await type("#ex-social .pce-textarea", "print('begun')\nwhile True: pass");
  run.click();
  await text("#ex-social .altq-output", /begun/);
  stop.click();
  await text("#ex-social .altq-cell", /Stopped/);
  await type("#ex-social .pce-textarea", "m.n_e, m.n_s");
  run.click();
  seen.printed = await text("#ex-social .altq-output", /\d|could not/);

  await type(".altq-animation [name=q]", "1");
  seen.verdict = await text(".altq-verdict", /loses/);

  page.document.addEventListener("altq-rerun", ({ detail }) => (seen.rerun = detail));
  await type("#altq-field-lam", "10");
  one(".altq-parameters .altq-main").click();
  await until("a rerun", () => seen.rerun);
  seen.solved = [...page.document.querySelectorAll("#finding-it table")[0].querySelectorAll("td")].map((td) => Number(td.textContent));
  await type(".altq-row[data-name=theta] input", "3");
  seen.redrawn = await until("a redraw of the new explorer", () => latest?.state.theta === "3" && latest);
  seen.foreign = page.performance.getEntriesByType("resource").map(({ name }) => name)
    .filter((name) => name.startsWith("http") && !name.startsWith(location.origin));
  return seen;
}
