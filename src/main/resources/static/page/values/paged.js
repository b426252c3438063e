// @ts-check
// A value as a table, a page at a time, with a filter for each key and the total of what passes.
import { button, hint, menu } from "../controls.js";
import { html, table } from "../dom.js";
import { number } from "../format.js";

const PAGE_ROWS = 100;
const MOST_COLUMNS = 50;
const MOST_CHOICES = 200;

/**
 * @param {import("./value.js").Key} key
 * @param {string} owner
 * @param {(test: (cell: string) => boolean) => void} use
 * @returns {HTMLElement}
 */
function filter({ name, cells }, owner, use) {
  const choices = name ? [...new Set(cells)] : [];
  if (name && choices.length <= MOST_CHOICES) {
    return menu(name, ["all", ...choices], 0, (k) => use((cell) => k === 0 || cell === choices[k - 1]));
  }
  const placeholder = `Find a ${name || "row"}`;
  const input = () => use((cell) => cell.toLowerCase().includes(search.value.toLowerCase()));
  /** @type {HTMLInputElement} */
  const search = html("input", { type: "text", placeholder, "aria-label": `${placeholder} of ${owner}`, input });
  return search;
}

/** @param {import("./value.js").Value} value */
export function pagedTable({ name, rows, columns, series, keys = [{ name: "", cells: rows.labels }] }) {
  const page = html("div", {});
  const place = hint("");
  const headings = [...keys.map((key) => key.name), ...(columns?.labels.slice(0, MOST_COLUMNS) ?? ["Value"])];
  /** @type {((cell: string) => boolean)[]} */
  const tests = keys.map(() => () => true);
  let matches = [...rows.labels.keys()];
  let first = 0;
  const turn = (/** @type {number} */ to) => {
    first = to;
    const shown = matches.slice(first, first + PAGE_ROWS);
    const cells = shown.map((i) => [
      ...keys.map((key) => key.cells[i]),
      ...series.slice(0, MOST_COLUMNS).map((column) => number(column[i], 8)),
    ]);
    page.replaceChildren(table(name, headings, cells, "numbers"));
    const span = `${Math.min(first + 1, matches.length)} to ${first + shown.length} of ${matches.length.toLocaleString("en")}`;
    const total = matches.reduce((sum, i) => sum + (series[0][i] ?? NaN), 0);
    place.textContent =
      span +
      (keys.length > 1 && Number.isFinite(total) ? `, which sum to ${number(total, 8)}` : "") +
      (series.length > MOST_COLUMNS ? `; the download has the columns after ${MOST_COLUMNS}` : "");
    back.disabled = first === 0;
    next.disabled = first + PAGE_ROWS >= matches.length;
  };
  const back = button("Previous", () => turn(first - PAGE_ROWS), { class: "quiet" });
  const next = button("Next", () => turn(first + PAGE_ROWS), { class: "quiet" });
  const filters = keys.map((key, k) =>
    filter(key, name, (test) => {
      tests[k] = test;
      matches = [...rows.labels.keys()].filter((i) => keys.every(({ cells }, j) => tests[j](cells[i])));
      turn(0);
    }),
  );
  turn(0);
  return html(
    "div",
    { class: "paged" },
    html("div", { class: "bar" }, filters),
    page,
    html("div", { class: "bar" }, back, next, place),
  );
}
