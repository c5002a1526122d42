// Shows a page as slides: first its opening, and then each of its sections. The page itself is shown,
// with all but one part hidden, so every control stays alive. A link to #slides starts the show,
// and one to #slides-4 goes on with it at the fourth slide. So a reload, or Back, keeps her place.

const STEPS = { ArrowLeft: -1, ArrowRight: 1, PageUp: -1, PageDown: 1, " ": 1, Home: -1000, End: 1000 };
const USES_ARROWS = "input, select, textarea, [role=slider], .altq-chart";
const USES_SPACE = "input, select, textarea, button, summary";

function setHash(hash) {
  try {
    history.replaceState(history.state, "", location.href.split("#")[0] + hash);
  } catch {
    // A sandboxed frame may forbid it.
  }
}

function makeSlides(page) {
  const slides = [page, ...page.querySelectorAll(":scope > section")];
  const count = h("span", { role: "status" });
  const [back, next] = [button("← Back", () => go(current - 1)), button("Next →", () => go(current + 1))];
  const bar = h("nav", { class: "altq-slide-bar", "aria-label": "slides" }, button("Close", close), back, count, next);
  let current = null;

  function focusSlide() {
    slides[current].tabIndex = -1;
    slides[current].focus({ preventScroll: true });
  }

  function go(number) {
    current = Math.max(0, Math.min(slides.length - 1, number));
    for (const [i, slide] of slides.entries()) slide.classList.toggle("altq-slide", i === current);
    count.textContent = `${current + 1} of ${slides.length}`;
    [back.disabled, next.disabled] = [current === 0, current === slides.length - 1];
    page.parentNode.scrollTo(0, 0);
    setHash(current ? `#slides-${current + 1}` : "#slides");
    focusSlide();
  }

  function open(number = 0) {
    document.documentElement.classList.add("altq-presenting");
    page.after(bar);
    go(number);
  }

  function followHash() {
    const named = location.hash.match(/^#slides(?:-(\d+))?$/);
    if (named) open((named[1] ?? 1) - 1);
    else close();
  }

  function close() {
    if (current === null) return;
    const last = slides[current];
    current = null;
    last.classList.remove("altq-slide");
    document.documentElement.classList.remove("altq-presenting");
    bar.remove();
    if (location.hash.startsWith("#slides")) setHash("");
    if (document.fullscreenElement) document.exitFullscreen();
    last.scrollIntoView({ behavior: "instant" });
  }

  // A control that has the focus keeps the keys that it uses. Page Up and Page Down always turn the slide.
  function onKey(event) {
    if (current === null || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Escape") return close();
    const isTaken = !event.key.startsWith("Page") && event.target.closest(event.key === " " ? USES_SPACE : USES_ARROWS);
    if (!STEPS[event.key] || isTaken) return;
    event.preventDefault();
    event.stopPropagation();
    go(current + (event.key === " " && event.shiftKey ? -1 : STEPS[event.key]));
  }

  // After she has dragged a slider or pointed at a plot, the arrow keys turn the slides again.
  function onPointerUp() {
    if (current !== null && !document.activeElement.matches("input[type=text], select, textarea")) focusSlide();
  }

  addEventListener("keydown", onKey, true);
  addEventListener("pointerup", () => setTimeout(onPointerUp));
  addEventListener("hashchange", followHash);
  // Leaving the page also ends the full screen, and must not end the show.
  let leaving = false;
  addEventListener("beforeunload", () => (leaving = true));
  addEventListener("pageshow", () => (leaving = false));
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || leaving || close());
  followHash();
  return open;
}

addEventListener("DOMContentLoaded", () => {
  const page = document.querySelector("article > section");
  const links = document.querySelectorAll('article a[href="#slides"]');
  if (!page || !links.length) return;
  const open = makeSlides(page);
  for (const link of links) {
    const start = button(link.textContent, () => {
      open();
      // Where a browser refuses, the slides still fill its window.
      document.documentElement.requestFullscreen?.().catch(() => {});
    });
    start.className = "altq-present";
    link.replaceWith(start);
  }
});
