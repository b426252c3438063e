// The objective, its bound and the gap, by step.
import uPlot from "../webjars/uplot/1.6.30/dist/uPlot.esm.js";
import { byId } from "./dom.js";
import { number } from "./format.js";

const HEIGHT = 190;

const colour = (name) => () => getComputedStyle(document.body).getPropertyValue(name);

/** The legend shows the value under the pointer, or else the latest. */
const value = (plot, _, series, index) => number(plot.data[series]?.at(index ?? -1), series === 0 ? 12 : 4);

const line = (label, name) => ({ label, stroke: colour(name), width: 2, value });

const axis = (more) => ({
  stroke: colour("--muted"),
  grid: { stroke: colour("--line"), width: 1 },
  ticks: { show: false },
  values: (_, ticks) => ticks.map((tick) => (tick == null ? "" : number(tick))),
  ...more,
});

/** From one power of ten to another. */
const wholeDecades = (_, least, most) =>
  least == null ? [1, 10] : [10 ** Math.floor(Math.log10(least)), 10 ** (Math.floor(Math.log10(most)) + 1)];

/** Whole powers of ten, and few enough to read. */
function decades(_, __, least, most) {
  const [low, high] = [least, most].map((value) => Math.round(Math.log10(value)));
  const stride = Math.max(1, Math.ceil((high - low) / 5));
  return Array.from({ length: (high - low) / stride + 1 }, (_, i) => 10 ** (high - i * stride)).reverse();
}

function chart(id, series, scale, ticks) {
  const holder = byId(id);
  const wholeSteps = [...Array(13).keys()].flatMap((power) => [1, 2, 5].map((m) => m * 10 ** power));
  const plot = new uPlot(
    {
      width: 300,
      height: HEIGHT,
      scales: { x: { time: false }, y: scale },
      series: [{ label: "step", value }, ...series],
      axes: [axis({ size: 28, space: 70, incrs: wholeSteps }), axis({ size: 62, ...ticks })],
    },
    [],
    holder,
  );
  new ResizeObserver(() => {
    if (holder.clientWidth > 0) plot.setSize({ width: holder.clientWidth, height: HEIGHT });
  }).observe(holder);
  return plot;
}

const bounds = chart("bounds-chart", [line("objective", "--accent"), line("bound", "--second")], {}, {});
const logScale = { distr: 3, range: wholeDecades };
const gap = chart("gap-chart", [line("gap", "--path")], logScale, { splits: decades, filter: (_, s) => s });

/** Draws a trace. A gap of 0 has no place on a log scale, and is left out. */
export function plot(trace) {
  const column = (name) => trace.map((moment) => moment[name] ?? null);
  const gaps = column("gap").map((size) => (size > 1e-20 && size < 1e30 ? size : null));
  byId("charts").hidden = column("objective").filter((each) => each !== null).length < 3;
  byId("gap-chart").parentElement.hidden = gaps.every((size) => size === null);
  bounds.setData([column("iteration"), column("objective"), column("lowerBound").map((bound, i) => bound ?? trace[i].upperBound ?? null)]);
  gap.setData([column("iteration"), gaps]);
}
