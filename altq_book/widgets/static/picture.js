// Draws a plot as one SVG picture that needs no page around it, to be saved or printed.

const PICTURE_FONT = "Helvetica, Arial, sans-serif";
const PICTURE_MARGIN = 16;
const LINE_HEIGHT = 19;

// Sets items in lines that are no wider than `width`. Each line has its items and their left edges.
function inLines(items, widthOf, width) {
  const lines = [];
  let left = Number.POSITIVE_INFINITY;
  for (const item of items) {
    if (left + widthOf(item) > width) {
      lines.push([]);
      left = 0;
    }
    lines.at(-1).push([item, left]);
    left += widthOf(item);
  }
  return lines;
}

// Replaces the style sheets' rules by plain attributes, which every program that reads SVG knows.
function withOwnStyles(picture, pen) {
  const frame = h("div", { class: "altq-box altq-panel altq-picture" }, picture);
  document.body.append(frame);
  function hex(colour) {
    pen.fillStyle = colour;
    pen.fillRect(0, 0, 1, 1);
    const channels = [...pen.getImageData(0, 0, 1, 1).data].slice(0, 3);
    return `#${channels.map((x) => x.toString(16).padStart(2, "0")).join("")}`;
  }
  const styled = [...picture.querySelectorAll("path, circle, text")].map((node) => {
    const style = getComputedStyle(node);
    const paint = (name) =>
      style[name] === "none" ? "none" : hex(style[name].replace(/^currentcolor$/i, style.color));
    const own = node.matches("text") ? ["font-size", "font-style", "font-weight"] : ["stroke-width", "opacity"];
    if (style.strokeDasharray !== "none")
      node.setAttribute("stroke-dasharray", style.strokeDasharray.replaceAll("px", ""));
    const stroke = node.matches("text") ? "none" : paint("stroke");
    return [
      node,
      { fill: paint("fill"), stroke, ...Object.fromEntries(own.map((x) => [x, style.getPropertyValue(x)])) },
    ];
  });
  for (const [node, attributes] of styled) fill(node, attributes, []);
  for (const node of picture.querySelectorAll("[class]")) node.removeAttribute("class");
  frame.remove();
  return picture;
}

// biome-ignore lint/correctness/noUnusedVariables: explorer.js, which is joined to this file, calls it
function drawPicture(plot, caption = "") {
  const pen = h("canvas", { width: 1, height: 1 }).getContext("2d", { willReadFrequently: true });
  pen.font = `13px ${PICTURE_FONT}`;
  const measure = (text) => pen.measureText(text).width;
  const count = plot.panels.length;
  const columns = count === 4 ? 2 : Math.min(count, 3);
  const width = Math.max(660, 300 * columns);
  const [each, height] = [width / columns, columns === 1 ? 340 : 280];
  const parts = [];
  let top = 0;

  const named = new Map(plot.panels.flatMap((panel) => panel.series).map((series) => [series.label, series]));
  for (const line of inLines([...named], ([label]) => measure(label) + 50, width)) {
    for (const [[label, series], x] of line)
      parts.push(fill(sample(series), { x, y: top + 2 }, []), svgText(label, { x: x + 33, y: top + 13 }));
    top += LINE_HEIGHT;
  }
  const ranges = rangesOf(plot);
  for (const [i, panel] of plot.panels.entries()) {
    const [x, y] = [each * (i % columns), top + 26 + (height + 30) * Math.floor(i / columns)];
    const size = { width: each - 14, height };
    const { node } = drawPanel(plot, panel, { ranges: { x: ranges.x, y: ranges.y[i] }, labelled: true, ...size });
    const title = { x: x + each / 2, y: y - 4, "text-anchor": "middle", class: `altq-title altq-of-${panel.colour}` };
    parts.push(
      svgText(panel.label, title),
      fill(node.querySelector("svg"), { x, y, overflow: "visible", ...size }, []),
    );
  }
  top += (height + 30) * Math.ceil(count / columns);
  const words = caption.replaceAll(" = ", "\u00a0=\u00a0").split(" ").filter(Boolean);
  for (const line of inLines(words, (word) => measure(`${word} `), width)) {
    top += LINE_HEIGHT;
    parts.push(svgText(line.map(([word]) => word).join(" "), { y: top }));
  }

  const size = { width: width + 2 * PICTURE_MARGIN, height: top + 2 * PICTURE_MARGIN };
  const picture = svg(
    "svg",
    { ...size, viewBox: `0 0 ${size.width} ${size.height}`, "font-family": PICTURE_FONT, role: "img" },
    svg("title", {}, plot.description),
    svg("rect", { ...size, fill: "#fff" }),
    svg("g", { transform: `translate(${PICTURE_MARGIN} ${PICTURE_MARGIN})` }, ...parts),
  );
  return withOwnStyles(picture, pen);
}

// Returns a picture as a file. A PNG has three pixels for each of its own, which is enough for print.
// biome-ignore lint/correctness/noUnusedVariables: explorer.js, which is joined to this file, calls it
async function pictureFile(picture, format) {
  const text = new XMLSerializer().serializeToString(picture);
  if (format === "svg") return new Blob([text], { type: "image/svg+xml" });
  const image = h("img", { src: `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}` });
  await image.decode();
  const canvas = h("canvas", { width: 3 * image.width, height: 3 * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}
