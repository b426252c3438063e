// @ts-check
// What the draft's data holds: its columns and first rows, whether it is uploaded or inline.
import { get } from "../api.js";
import { draft } from "../draft.js";
import { label } from "../json.js";

/**
 * @typedef {{name: string, type: string, missing: number, levels?: string[] | null, summary?: Summary}} Column
 *
 * @typedef {object} Table a dataset as the service describes it
 * @property {string} [id]
 * @property {string | null} [name]
 * @property {string} [format]
 * @property {boolean} [sparse]
 * @property {number} rows
 * @property {Column[]} columns
 * @property {unknown[][]} preview
 * @property {string[]} [warnings]
 * @property {Record<string, string>} [reading]
 * @property {string[] | null} [sheets]
 * @property {Summary[]} [summaries] known at once for an inline table
 *
 * @typedef {{min: number | null, max: number | null, mean: number | null, twoValued: boolean}} Summary
 *   of a column of numbers, over all of its rows
 */

const PREVIEW_ROWS = 5;

/** Null stands for a dataset that the service no longer has. @type {Map<string, Table | null>} */
const uploaded = new Map();

/**
 * @param {string} id
 * @param {Table | null} table
 */
export const remember = (id, table) => uploaded.set(id, table);

/** Fetches the descriptions that are not yet known, and tells whether there were any. */
export async function describeUploads() {
  const ids = Object.values(draft.data)
    .map((value) => value?.dataset)
    .filter((id) => id && !uploaded.has(id));
  const gone = (/** @type {{status?: number}} */ error) => (error.status === 404 ? null : Promise.reject(error));
  await Promise.all(ids.map(async (id) => remember(id, await get(`/datasets/${encodeURIComponent(id)}`).catch(gone))));
  return ids.length > 0;
}

/**
 * @param {any} value an entry of a request's `data`
 * @returns {Table | null | undefined} undefined for a number or an array
 */
export function tableOf(value) {
  if (value?.dataset) return uploaded.get(value.dataset);
  if (!value?.table) return undefined;
  const entries = Object.entries(value.table).map(([name, cells]) => ({ name: label(name), cells: [cells].flat() }));
  const rows = entries[0]?.cells.length ?? 0;
  return {
    rows,
    columns: entries.map(({ name, cells }) => column(name, cells)),
    summaries: entries.map(({ cells }) => summary(cells.filter((cell) => typeof cell === "number"))),
    preview: Array.from({ length: Math.min(rows, PREVIEW_ROWS) }, (_, i) => entries.map(({ cells }) => cells[i])),
  };
}

/**
 * @param {string} name
 * @param {unknown[]} cells
 * @returns {Column}
 */
function column(name, cells) {
  const missing = cells.filter((cell) => cell === null).length;
  const levels = [...new Set(cells.filter((cell) => typeof cell === "string"))];
  if (levels.length === 0) return { name, type: "number", missing };
  const dates = levels.every((level) => /^\d{4}-\d\d-\d\d/.test(level));
  return dates ? { name, type: "date", missing } : { name, type: "text", missing, levels };
}

/** @param {number[]} cells @returns {Summary} */
function summary(cells) {
  const sorted = [...new Set(cells)].sort((a, b) => a - b);
  const mean = cells.length > 0 ? cells.reduce((sum, cell) => sum + cell) / cells.length : null;
  return { min: sorted[0] ?? null, max: sorted.at(-1) ?? null, mean, twoValued: sorted.length === 2 };
}

/** Gives each column its summary. A table on Spark has none. @param {Table} table */
export async function summarise(table) {
  table.summaries ??= table.reading?.uri ? [] : (await get(`/datasets/${table.id}/summary`)).items;
  table.columns.forEach((each, j) => (each.summary = table.summaries?.[j]));
}

/** The draft's tables, with their names in the model. */
export const knownTables = () =>
  Object.entries(draft.data).flatMap(([name, value]) => {
    const table = tableOf(value);
    return table ? [{ name, table }] : [];
  });
