// Draws the parts of a cell's output, as page_outputs.py sends them. Text never enters as markup.

import { linkMentions } from "./cross_references.js";
import { mountExplorer } from "./rebuild_explorer.js";
import { h, makeChart, makeDiagram, play, playGame, sentence, showPart } from "./shared.js";

const element = (item) => (typeof item === "string" ? item : h(item[0], item[1], ...item.slice(2).map(element)));

function figure(picture, title, description, role = "") {
  const caption = h("figcaption", {}, title ? h("strong", {}, `${title} `) : "", ...sentence(description));
  return h("figure", { class: `altq-figure ${role}` }, picture, caption);
}

function plotFigure(plot, title, role) {
  const chart = makeChart();
  chart.show(plot);
  return figure(h("div", { class: "altq-box altq-plot" }, chart.node), title, plot.description, role);
}

// Adds one part to `output`. If it leaves something running, the result is the function that ends that.
export async function drawPart(output, part) {
  if (part.elements) {
    output.append(...part.elements.map(element).map(linkMentions));
  } else if (part.image) {
    const alt = `${part.title} ${part.description}`.trim().replaceAll("_", "");
    const picture = h("div", { class: "altq-scroll", tabindex: 0 }, h("img", { src: part.image, alt }));
    output.append(figure(picture, part.title, part.description, part.diagram ? "altq-fallback" : ""));
    if (part.diagram) output.append(makeDiagram(part.diagram));
  } else if (part.plot) {
    output.append(plotFigure(part.plot, part.title));
  } else if (part.animation) {
    return play(output.appendChild(h("div")), part.animation, globalThis.altqPython);
  } else if (part.game) {
    return playGame(output.appendChild(h("div")), part.game, globalThis.altqPython);
  } else if (part.explorer) {
    const { name, title, first } = part.explorer;
    if (first.plot) output.append(plotFigure(first.plot, title, "altq-fallback")); // for print
    const note = output.appendChild(h("p", { class: "altq-fallback altq-note", "data-altq": name }));
    return mountExplorer(output, part.explorer).catch(() => {
      note.textContent = "The controls could not be loaded. Reload the page to try again.";
    });
  } else {
    if (!output.lastChild?.matches(".altq-printed"))
      output.append(
        h("div", { class: "altq-box altq-printed" }, h("div", { class: "altq-output", tabindex: 0, translate: "no" })),
      );
    showPart(output.lastChild.firstChild, part);
  }
}

let typesetting = Promise.resolve();
let timer = null;

// Typesets the new formulas in the page's outputs. Without MathJax they stay readable as TeX.
export function typeset() {
  clearTimeout(timer);
  timer = null;
  typesetting = typesetting.then(async () => {
    await globalThis.MathJax?.startup?.promise;
    const formulas = [...document.querySelectorAll(".cell_output .math")].filter((node) => !node.children.length);
    if (formulas.length) await globalThis.MathJax?.typesetPromise?.(formulas).catch(() => {});
  });
  return typesetting;
}

// Each call of MathJax restyles the whole page, so the outputs of quick cells share one.
export function typesetSoon() {
  timer ??= setTimeout(typeset, 300);
}
