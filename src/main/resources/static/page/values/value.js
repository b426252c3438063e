// @ts-check
// A result's value as a grid of numbers. A vector has one column, and no column axis.
import { label } from "../json.js";

/**
 * @typedef {{labels: string[], labelled: boolean}} Axis
 * @typedef {{name: string, rows: Axis, columns: Axis | null, series: (number | null)[][]}} Value
 *   `series[j][i]` is the entry in row i and column j.
 */

const ISO_DATE = /^\d{4}-\d\d-\d\d([T ][\d:.]+)?$/;

/** @param {unknown} raw */
export const isScalar = (raw) => raw === null || typeof raw === "number";

/** @param {object} raw a list, or an object for an axis with labels */
const axisOf = (raw) => ({ labels: Object.keys(raw).map(label), labelled: !Array.isArray(raw) });

/**
 * @param {string} name
 * @param {object} raw
 * @returns {Value}
 */
export function valueOf(name, raw) {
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
