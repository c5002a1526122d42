// The range that an axis covers, how it grows, and its ticks. A range is [low, high].

const MARGIN = 0.04; // an axis reaches this share of its range beyond each end
const warping = (plot) => (plot.x_scale === "log" ? Math.log10 : (x) => x);

function rangeOf(values) {
  const low = values.reduce((a, b) => Math.min(a, b), Infinity);
  const high = values.reduce((a, b) => Math.max(a, b), -Infinity);
  if (!(low <= high)) return [0, 1];
  const least = Math.max(Math.abs(low), Math.abs(high)) * 1e-4;
  if (high - low > least) return [low, high];
  return least ? [low - least * 500, high + least * 500] : [-1, 1];
}

// The held range, unless the values would leave it. Then it grows by a little more than they
// need, so that it can hold still again, but that little never takes it past 0 or 1.
function widened(held, values) {
  if (!held) return rangeOf(values);
  let [low, high, apart] = held;
  const slack = (high - low) * MARGIN, [least, most] = [Math.min, Math.max].map((f) => values.reduce((a, b) => f(a, b), low));
  const room = 0.2 * (Math.max(high, most) - least);
  if (least < low - slack) low = Math.max(least - room, least >= 0 ? 0 : -Infinity);
  if (most > high + slack) high = Math.min(most + room, most <= 0 ? 0 : most <= 1 ? 1 : Infinity);
  return [low, high, apart];
}

// Whether these values would take less than this share of an axis. A constant is judged by its size.
function dwarfed(values, [low, high], share) {
  const [least, most] = [Math.min, Math.max].map((f) => values.reduce((a, b) => f(a, b), values[0]));
  const size = most - least > 1e-4 * Math.abs(most) ? most - least : Math.abs(most);
  return size > 1e-12 * (high - low) && size < share * (high - low);
}

// The range for values that may be of quite another size than those at the `start`, as in other units.
// If the two cannot share an axis, it fits these alone, and its third item says so.
function refitted(held, start, values) {
  const beside = widened(start, values), grown = widened(held, values);
  if (dwarfed(values, beside, 1 / 4)) return [...rangeOf(values), true];
  return held[2] || dwarfed(values, grown, 1 / 8) ? beside : grown;
}

// The ranges of a plot: of x, and of y in each panel. With `held`, those that were in use before.
// With `start`, those of the plot behind it, from which they may part.
function rangesOf(plot, held, start) {
  const range = (held, start, values) => (held && start ? refitted(held, start, values) : widened(held, values));
  const heights = (s) => (s.kind === "stems" ? [0, ...s.y] : s.y.flatMap((y, i) => (y === null ? [] : s.errors[i] ? [y - s.errors[i], y + s.errors[i]] : [y])));
  const xs = plot.panels.flatMap((panel) => panel.series.flatMap((s) => s.x)).map(warping(plot));
  const ys = plot.panels.map((panel, i) => range(held?.y[i], start?.y[i], panel.series.flatMap(heights).filter((y) => y !== null)));
  return { x: range(held?.x, start?.x, xs), y: ys };
}

function axis([low, high], count, whole) {
  const rough = (high - low) / count, power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(whole ? 1 : 0, [1, 2, 5, 10].find((k) => k * power >= rough * 0.9) * power);
  const margin = (high - low) * MARGIN, ticks = [];
  for (let k = Math.ceil((low - margin) / step); k * step <= high + margin; k++) ticks.push(k * step);
  return { low: low - margin, high: high + margin, ticks };
}

// A log axis that spans few powers of ten is marked at 2 and 5 times them too.
const shortLogTicks = ({ low, high }) =>
  [0, 1, 2].flatMap((k) => [1, 2, 5].map((x) => Math.floor(low) + k + Math.log10(x))).filter((t) => low <= t && t <= high);
