// Shows a page as the slides that choose_slides.js finds in it. The page itself is shown,
// with all but one slide hidden, so every control stays alive. A link to #slides starts the show,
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

// After the last slide of a chapter, `following` leads to the first of the next.
function makeSlides(page, slides, following) {
  const count = h("span", { role: "status" });
  const [back, next] = [button("← Back", () => go(current - 1)), button("Next →", () => go(current + 1))];
  const bar = h("nav", { class: "altq-slide-bar", "aria-label": "slides" }, button("Close", close), back, count, next);
  const onward = h("a", { href: `${following}#slides` }, "Next chapter");
  let current = null;

  function focusSlide() {
    slides[current].section.tabIndex = -1;
    slides[current].section.focus({ preventScroll: true });
  }

  function mark(on) {
    slides[current]?.section.classList.toggle("altq-slide", on);
    for (const part of slides[current]?.parts ?? []) part.classList.toggle("altq-on-slide", on);
  }

  function go(number) {
    mark(false);
    current = Math.max(0, Math.min(slides.length - 1, number));
    mark(true);
    count.textContent = `${current + 1} of ${slides.length}`;
    [back.disabled, next.disabled] = [current === 0, current === slides.length - 1];
    if (following && next.disabled) bar.append(onward);
    else onward.remove();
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
    const last = slides[current].section;
    mark(false);
    last.removeAttribute("tabindex"); // or it would keep the focus, and be ringed
    current = null;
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
  const links = document.querySelectorAll('article a[href="#slides"]:not(.headerlink)');
  const isBrief = !links.length;
  if (!page || (isBrief && !page.querySelector(SUMMARY))) return;
  const following = isBrief && document.querySelector("a.right-next")?.href;
  const open = makeSlides(page, isBrief ? briefSlides(page) : wholeSlides(page), following);
  function start(text, kind) {
    const node = button(text, () => {
      open();
      // Where a browser refuses, the slides still fill its window.
      document.documentElement.requestFullscreen?.().catch(() => {});
    });
    node.className = kind;
    return node;
  }
  page.classList.add(isBrief ? "altq-brief" : "altq-whole");
  for (const link of links) link.replaceWith(start(link.textContent, "altq-present"));
  if (isBrief) document.querySelector(".article-header-buttons")?.prepend(start("Slides", "btn btn-sm altq-slides"));
});
