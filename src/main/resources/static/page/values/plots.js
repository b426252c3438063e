// @ts-check
// Lines and points, drawn by uPlot at the width of their holder.
import uPlot from "../../webjars/uplot/1.6.30/dist/uPlot.esm.js";
import { html } from "../dom.js";
import { number } from "../format.js";

/**
 * @typedef {object} Line
 * @property {string} label
 * @property {(number | null | undefined)[]} values
 * @property {"points" | "guide"} [style] points alone, or a dashed grey line
 *
 * @typedef {object} Plot
 * @property {string} xLabel
 * @property {string} [yLabel]
 * @property {number[]} x in any order
 * @property {Line[]} lines
 * @property {boolean} [time] whether x is in seconds since 1970
 * @property {boolean} [log] whether x is on a log scale
 * @property {(position: number) => void} [pick] takes a click on a position of x
 */

const HEIGHT = 250;
const COLOURS = ["--accent", "--second", "--path", "--bad", "--blue", "--pink", "--olive", "--muted"];
const MOST_MARKED_POINTS = 60;
const WHOLE_STEPS = Array.from({ length: 16 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();

/** @type {Map<HTMLElement, () => void>} */
const disposers = new Map();

/** @param {string} name */
const colour = (name) => () => getComputedStyle(document.body).getPropertyValue(name);

/**
 * @param {string | undefined} label
 * @param {uPlot.Axis} more
 * @returns {uPlot.Axis}
 */
const axis = (label, more) => ({
  ...(label && { label, labelSize: 20, labelFont: "13px system-ui, sans-serif" }),
  stroke: colour("--muted"),
  grid: { stroke: colour("--line"), width: 1 },
  ticks: { show: false },
  ...more,
});

/** @type {uPlot.Axis.DynamicValues} */
const ticks = (_, splits) => {
  // One notation for the whole axis.
  const plain = splits.every((tick) => !tick || (Math.abs(tick) >= 1e-5 && Math.abs(tick) < 1e7));
  const decimal = (/** @type {number} */ tick) => String(Number(tick.toPrecision(9))).replace("-", "−");
  return splits.map((tick) => (tick == null ? "" : plain ? decimal(tick) : number(tick)));
};

/** @type {uPlot.Axis.Splits} */
const powersOfTen = (_chart, _axis, least, most) => {
  const first = Math.ceil(Math.log10(least));
  return Array.from({ length: Math.floor(Math.log10(most)) - first + 1 }, (_, i) => 10 ** (first + i));
};

/** @param {unknown} _ @param {number | null} value */
const readout = (_, value) => (value == null ? "" : number(value, 5));

/** @param {unknown} _ @param {number | null} seconds */
const dateReadout = (_, seconds) =>
  seconds == null
    ? ""
    : uPlot
        .fmtDate("{YYYY}-{MM}-{DD} {HH}:{mm}")(new Date(1000 * seconds))
        .replace(" 00:00", "");

/**
 * @param {Line} line
 * @param {number} index
 * @returns {uPlot.Series}
 */
function seriesOf({ label, values, style }, index) {
  const stroke = colour(style === "guide" ? "--muted" : COLOURS[index % COLOURS.length]);
  const common = { label, stroke, value: readout };
  if (style === "guide") return { ...common, width: 1, dash: [5, 5], points: { show: false } };
  if (style === "points") {
    const size = values.length > 2000 ? 2 : 5;
    return { ...common, paths: () => null, points: { show: true, size, width: 0, fill: () => `${stroke()}99` } };
  }
  const points = { show: values.length <= MOST_MARKED_POINTS, size: 6, fill: stroke };
  return { ...common, width: values.length > 300 ? 1 : 2, points };
}

/**
 * @param {Plot} plot
 * @returns {HTMLElement}
 */
export function drawPlot({ xLabel, yLabel, x, lines, time = false, log = false, pick }) {
  const holder = html("div", { class: `plot ${pick ? "pickable" : ""}` });
  const order = [...x.keys()].sort((i, j) => x[i] - x[j]);
  /** @type {uPlot.Range.Function} */
  const padded = (_, least, most) => {
    const margin = log ? 1.2 : (most - least || Math.abs(most) || 1) * 0.02;
    return log ? [least / margin, most * margin] : [least - margin, most + margin];
  };
  const splits = log ? { splits: powersOfTen } : x.every(Number.isInteger) && { incrs: WHOLE_STEPS };
  const chart = new uPlot(
    {
      width: 300,
      height: HEIGHT,
      padding: [10, 16, 0, 0],
      scales: { x: { time, distr: log ? 3 : 1, range: padded } },
      series: [{ label: xLabel, value: time ? dateReadout : readout }, ...lines.map(seriesOf)],
      axes: [
        time ? axis(undefined, { space: 70 }) : axis(xLabel, { size: 28, space: 60, values: ticks, ...splits }),
        axis(yLabel, { size: 62, values: ticks }),
      ],
      cursor: { y: false, drag: { x: !pick } },
    },
    [order.map((i) => x[i]), ...lines.map(({ values }) => order.map((i) => values[i]))],
    holder,
  );
  chart.over.addEventListener("click", () => chart.cursor.idx != null && pick?.(order[chart.cursor.idx]));
  const observer = new ResizeObserver(() => {
    if (holder.clientWidth > 0) chart.setSize({ width: holder.clientWidth, height: HEIGHT });
  });
  observer.observe(holder);
  disposers.set(holder, () => {
    observer.disconnect();
    chart.destroy();
  });
  setTimeout(disposeRemoved);
  return holder;
}

/** uPlot holds on to every chart until it is destroyed. */
function disposeRemoved() {
  for (const [holder, dispose] of disposers) {
    if (!holder.isConnected && disposers.delete(holder)) dispose();
  }
}
