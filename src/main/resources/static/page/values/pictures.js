// @ts-check
// The picture that fits a value: labelled bars, a line for a series, or a heat map for a matrix.
import { hint } from "../controls.js";
import { html } from "../dom.js";
import { count, number } from "../format.js";
import { drawPlot } from "./plots.js";
import { largest, placesOf } from "./value.js";

/** @typedef {import("./value.js").Value} Value */

const MOST_BARS = 25;
const MOST_ORDERED_BARS = 12;
const MOST_LINES = 8;
const [MOST_WRITTEN_ROWS, MOST_WRITTEN_COLUMNS] = [30, 12];
const MOST_PIXELS = 800;
// Below this share of the largest entry, a picture writes ≈ 0. The table has the digits.
const NEGLIGIBLE = 1e-7;

/**
 * @param {Value} value
 * @returns {HTMLElement}
 */
export function pictureOf(value) {
  const { name, rows, columns, series } = value;
  const length = rows.labels.length;
  const along =
    length > (columns ? MOST_WRITTEN_ROWS : MOST_ORDERED_BARS) && series.length <= MOST_LINES && placesOf(rows);
  if (along) {
    const lines = series.map((values, j) => ({ label: columns?.labels[j] ?? name, values }));
    return drawPlot({ xLabel: along.time ? "date" : "row", x: along.places, time: along.time, lines });
  }
  if (!columns) return bars(value);
  const small = length <= MOST_WRITTEN_ROWS && series.length <= MOST_WRITTEN_COLUMNS;
  return small ? shadedTable(value, columns.labels) : heatMap(value, columns.labels);
}

/**
 * Fitted against actual values. A perfect fit lies on the dashed line.
 * @param {Value} actual
 * @param {Value} fitted
 */
export function fitPicture(actual, fitted) {
  const byLabel = new Map(actual.rows.labels.map((label, i) => [label, actual.series[0][i]]));
  const paired =
    actual.rows.labelled && fitted.rows.labelled
      ? fitted.rows.labels.map((l) => byLabel.get(l) ?? null)
      : actual.series[0];
  const known = [...paired.keys()].filter((i) => fitted.series[0][i] !== null);
  const x = known.map((i) => Number(fitted.series[0][i]));
  return drawPlot({
    xLabel: fitted.name,
    yLabel: actual.name,
    x,
    lines: [
      { label: actual.name, values: known.map((i) => paired[i]), style: "points" },
      { label: "perfect fit", values: x, style: "guide" },
    ],
  });
}

/**
 * @param {number | null} cell
 * @param {number} scale
 */
const written = (cell, scale, digits = 6) =>
  cell && Math.abs(cell) < NEGLIGIBLE * scale ? "≈ 0" : number(cell, digits);

/** A long vector shows its largest entries. @param {Value} value */
function bars(value) {
  const [cells] = value.series;
  const size = (/** @type {number} */ i) => Math.abs(cells[i] ?? 0);
  const all = [...cells.keys()];
  const shown = all.length > MOST_BARS ? all.sort((i, j) => size(j) - size(i)).slice(0, MOST_BARS) : all;
  const low = Math.min(0, ...shown.map((i) => cells[i] ?? 0));
  const span = Math.max(0, ...shown.map((i) => cells[i] ?? 0)) - low || 1;
  const scale = largest(value);
  const rows = shown.map((i) => {
    const cell = cells[i] ?? 0;
    const style = `margin-left: ${(100 * (Math.min(cell, 0) - low)) / span}%; width: ${(100 * size(i)) / span}%`;
    return html(
      "tr",
      {},
      html("th", { scope: "row" }, value.rows.labelled ? value.rows.labels[i] : `${value.name}[${i}]`),
      html("td", {}, html("div", { class: cell < 0 ? "negative" : "", style })),
      html("td", {}, written(cells[i], scale)),
    );
  });
  const rest =
    cells.length > MOST_BARS && hint(`The ${MOST_BARS} largest of ${count(cells.length, "value")}. The table has all.`);
  return html("div", {}, html("table", { class: "bars" }, html("tbody", {}, rows)), rest);
}

/**
 * @param {Value} value
 * @param {string[]} columns
 */
function shadedTable(value, columns) {
  const scale = largest(value) || 1;
  const cell = (/** @type {number | null} */ entry) => {
    const tone = `var(${(entry ?? 0) < 0 ? "--second" : "--accent"}) ${(55 * Math.abs(entry ?? 0)) / scale}%`;
    return html("td", { style: `background: color-mix(in srgb, ${tone}, transparent)` }, written(entry, scale, 4));
  };
  const rows = value.rows.labels.map((label, i) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, label),
      value.series.map((cells) => cell(cells[i])),
    ),
  );
  const head = html(
    "tr",
    {},
    html("td", {}),
    columns.map((label) => html("th", { scope: "col", style: `width: ${100 / columns.length}%` }, label)),
  );
  return html(
    "div",
    { class: "scroll heat", tabindex: 0 },
    html("table", {}, html("thead", {}, head), html("tbody", {}, rows)),
  );
}

/**
 * Where entries share a pixel, it shows the largest in magnitude.
 * @param {Value} value
 * @param {string[]} columns
 */
function heatMap(value, columns) {
  const rows = value.rows.labels;
  const [width, height] = [columns.length, rows.length].map((length) => Math.min(length, MOST_PIXELS));
  const pixels = new Float64Array(width * height);
  value.series.forEach((cells, j) =>
    cells.forEach((cell, i) => {
      const at = Math.floor((i * height) / rows.length) * width + Math.floor((j * width) / columns.length);
      if (cell !== null && Math.abs(cell) > Math.abs(pixels[at])) pixels[at] = cell;
    }),
  );
  const scale = largest(value);
  const [positive, negative] = ["--accent", "--second"].map(channelsOf);
  const image = new ImageData(width, height);
  pixels.forEach((cell, at) =>
    image.data.set([...(cell < 0 ? negative : positive), (255 * Math.abs(cell)) / (scale || 1)], 4 * at),
  );

  const key = `Rows ${rows[0]} to ${rows.at(-1)}, columns ${columns[0]} to ${columns.at(-1)}. Full colour is a magnitude of ${number(scale, 4)}; amber is negative.`;
  const readout = hint(key);
  const pointermove = (/** @type {PointerEvent} */ { offsetX, offsetY }) => {
    const i = Math.floor((offsetY / canvas.clientHeight) * rows.length);
    const j = Math.floor((offsetX / canvas.clientWidth) * columns.length);
    if (i in rows && j in columns)
      readout.textContent = `${value.name}[${rows[i]}, ${columns[j]}] = ${number(value.series[j][i])}`;
  };
  const pointerleave = () => (readout.textContent = key);
  /** @type {HTMLCanvasElement} */
  const canvas = html("canvas", {
    class: "heat-map",
    width,
    height,
    role: "img",
    "aria-label": key,
    pointermove,
    pointerleave,
  });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return html("div", {}, canvas, readout);
}

/** The red, green and blue of a colour of the style sheet, which is written as #rrggbb. @param {string} name */
function channelsOf(name) {
  const digits =
    getComputedStyle(document.body)
      .getPropertyValue(name)
      .match(/[0-9a-f]{2}/gi) ?? [];
  return digits.map((pair) => parseInt(pair, 16));
}
