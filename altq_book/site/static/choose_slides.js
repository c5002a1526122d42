// Which of a page's elements are on each slide. A slide is a `section`, and the `parts` of it that show.
// biome-ignore-all lint/correctness/noUnusedVariables: slides.js, which is joined to this file, uses them

const FIGURES = ".cell:not(.tag_example):has(figure, .altq-note), .theorem, .pst-scrollable-table-container";
const SUMMARY = "#what-to-remember";

// A page that was written to be presented: its opening, and then each section whole.
function wholeSlides(page) {
  const opening = { section: page, parts: [...page.querySelectorAll(":scope > :not(section)")] };
  return [opening, ...[...page.querySelectorAll(":scope > section")].map((section) => ({ section, parts: [section] }))];
}

// A chapter's main points are its sentences in bold, and the terms in italics that name its formulas.
// The style sheet hides the words around them.
function markPoints(node) {
  const bold = node.matches("p, ol, ul") ? [...node.querySelectorAll("strong")] : [];
  const points = bold.filter(({ textContent: text }) => /[.?:]$/.test(text) && text !== "Try it.");
  if (node.matches("p:has(+ div.math)")) points.push(...[...node.querySelectorAll("em")].slice(-1));
  for (const point of points) point.classList.add("altq-point");
  return points.length > 0;
}

// A lone point goes on the slide of a still figure beside it. One with controls has no room.
function movedBeside({ section, parts: [, point, ...more] }, neighbours) {
  const isStill = (node) => node.matches(".cell:has(figure):not(:has(.altq-note, .altq-fallback))");
  const host = neighbours.find(
    (other) => other?.section === section && other.parts.length === 2 && isStill(other.parts[1]),
  );
  return point.matches("p") && !more.length && host?.parts.push(point);
}

// Any other chapter: each figure, theorem and table has a slide, and the points and formulas between share one.
function briefSlides(page) {
  const slides = [];
  for (const section of [page, ...page.querySelectorAll(":scope > section, :scope > section > section")]) {
    if (section.querySelector(":scope > .exercise")) continue;
    const heading = section.querySelector("h1, h2, h3");
    let text = null;
    for (const node of section.children) {
      if (node.matches(FIGURES)) {
        slides.push({ section, parts: [heading, node] });
        text = null;
      } else if (node.matches(`div.math, ${SUMMARY} > ul`) || markPoints(node)) {
        if (!text) {
          text = [heading];
          slides.push({ section, parts: text });
        }
        text.push(node);
      }
    }
  }
  return slides.filter((slide, i) => !movedBeside(slide, [slides[i + 1], slides[i - 1]]));
}
