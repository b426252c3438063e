// @ts-check
// A result's value as a grid of numbers. A vector has one column, and no column axis.
import { label } from "../json.js";

/**
 * @typedef {{labels: string[], labelled: boolean}} Axis
 * @typedef {{name: string, cells: string[]}} Key one key of every row
 * @typedef {{name: string, rows: Axis, columns: Axis | null, series: (number | null)[][], keys?: Key[]}} Value
 *   `series[j][i]` is the entry in row i and column j. A value of several keys has a row for each entry.
 * @typedef {{keys: string[]}[]} Shape the names of each axis's keys
 */

const ISO_DATE = /^\d{4}-\d\d-\d\d([T ][\d:.]+)?$/;

/** @param {unknown} raw */
export const isScalar = (raw) => raw === null || typeof raw === "number";

/** @param {object} raw a list, or an object for an axis with labels */
const axisOf = (raw) => ({ labels: Object.keys(raw).map(label), labelled: !Array.isArray(raw) });

/** @param {any} raw @returns {number} */
const depthOf = (raw) => (isScalar(raw ?? null) ? 0 : 1 + depthOf(Object.values(raw)[0]));

/** The parts of a label a/b, in which a backslash guards the next character. @param {string} text */
const split = (text) =>
  [...`${text}/`.matchAll(/((?:\\.|[^\\/])*)\//gs)].map(([, part]) => part.replace(/\\(.)/gs, "$1"));

/**
 * @param {string} name
 * @param {object} raw
 * @param {Shape} shape
 * @returns {Value}
 */
function keyedValue(name, raw, shape) {
  const axes = Array.from({ length: depthOf(raw) }, (_, k) => (shape[k]?.keys.length ? shape[k].keys : [`axis ${k}`]));
  /** @type {{path: string[], entry: any}[]} */
  let rows = [{ path: [], entry: raw }];
  for (const { length } of axes) {
    rows = rows.flatMap(({ path, entry }) =>
      Object.entries(entry).map(([key, part]) => ({
        path: path.concat(length > 1 ? split(key) : label(key)),
        entry: part,
      })),
    );
  }
  return {
    name,
    rows: { labels: rows.map(({ path }) => path.join("/")), labelled: true },
    columns: null,
    series: [rows.map(({ entry }) => entry)],
    keys: axes.flat().map((key, k) => ({ name: key, cells: rows.map(({ path }) => path[k]) })),
  };
}

/**
 * @param {string} name
 * @param {object} raw
 * @param {Shape} [shape]
 * @returns {Value}
 */
export function valueOf(name, raw, shape = []) {
  if (depthOf(raw) > 2 || shape.some(({ keys }) => keys.length > 1)) return keyedValue(name, raw, shape);
  const entries = Object.values(raw);
  if (entries.length === 0 || isScalar(entries[0]))
    return { name, rows: axisOf(raw), columns: null, series: [entries] };
  const series = Object.keys(entries[0]).map((key) => entries.map((row) => row[key]));
  return { name, rows: axisOf(raw), columns: axisOf(entries[0]), series };
}

/** The largest magnitude. @param {Pick<Value, "series">} value */
export const largest = ({ series }) =>
  series.reduce(
    (most, cells) => cells.reduce((/** @type {number} */ m, cell) => Math.max(m, Math.abs(cell ?? 0)), most),
    0,
  );

/**
 * The rows' places along a line: positions, numbers, or dates in seconds. Null for other labels.
 * @param {Axis} axis
 */
export function placesOf({ labels }) {
  const time = labels.every((text) => ISO_DATE.test(text));
  const seconds = (/** @type {string} */ text) =>
    Date.parse(text.length > 10 ? text.replace(" ", "T") : `${text}T00:00`) / 1000;
  const places = labels.map(time ? seconds : Number);
  return places.every(Number.isFinite) ? { places, time } : null;
}
