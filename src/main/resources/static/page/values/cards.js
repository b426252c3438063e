// @ts-check
// A card for each value of a result: its picture, its table and its download.
import { button, download, hint } from "../controls.js";
import { html, table } from "../dom.js";
import { number } from "../format.js";
import { fitPicture, pictureOf } from "./pictures.js";
import { isScalar, valueOf } from "./value.js";

/**
 * @typedef {import("./value.js").Value} Value
 * @typedef {{values?: Record<string, any> | null, x: number[], variables?: string[] | null}} Result
 */

const PAGE_ROWS = 100;
const MOST_COLUMNS = 50;

/**
 * @param {Result} result
 * @param {string} path the result's route
 * @returns {HTMLElement[]}
 */
export function valueCards({ values, x, variables }, path) {
  const csv = (/** @type {string} */ name, text = "CSV") =>
    button(text, () => download(`${path}?${new URLSearchParams({ name })}`, "text/csv", `${name}.csv`), {
      class: "quiet",
      "aria-label": `Download ${name} as CSV`,
    });
  if (!values) {
    const rows = { labels: variables ?? x.map((_, j) => String(j)), labelled: Boolean(variables) };
    return [valueCard({ name: "x", rows, columns: null, series: [x] }, [], "Variables")];
  }
  const entries = Object.entries(values);
  const scalars = entries.filter(([, raw]) => isScalar(raw));
  const arrays = entries.filter(([, raw]) => !isScalar(raw)).map(([name, raw]) => valueOf(name, raw));
  const [actual, fitted] = ["actual", "fitted"].map((name) =>
    arrays.find((each) => each.name === name && !each.columns),
  );
  const fit = actual && fitted && actual.series[0].length === fitted.series[0].length ? [actual, fitted] : [];
  const scalar = (/** @type {[string, number]} */ [name, value]) =>
    html("div", {}, html("dt", {}, `${name} `, csv(name)), html("dd", {}, number(value)));
  return [
    ...(fit.length > 0
      ? [
          card(
            "Actual against fitted",
            "",
            fit.map(({ name }) => csv(name, `${name}.csv`)),
            fitPicture(fit[0], fit[1]),
          ),
        ]
      : []),
    ...(scalars.length > 0 ? [html("dl", { class: "scalars" }, scalars.map(scalar))] : []),
    ...arrays.filter((value) => !fit.includes(value)).map((value) => valueCard(value, [csv(value.name)])),
  ];
}

/**
 * @param {string} title
 * @param {string} size
 * @param {HTMLElement[]} controls
 * @param {HTMLElement} body
 * @returns {HTMLElement}
 */
export const card = (title, size, controls, body) =>
  html(
    "figure",
    { class: "value", "data-name": title },
    html("figcaption", { class: "bar" }, html("h3", {}, title, html("small", {}, size)), controls),
    body,
  );

/**
 * @param {Value} value
 * @param {HTMLElement[]} controls
 */
function valueCard(value, controls, title = value.name) {
  const size = [value.rows, value.columns]
    .flatMap((axis) => axis?.labels.length.toLocaleString("en") ?? [])
    .join(" × ");
  const body = html("div", {}, pictureOf(value));
  const toggle = button(
    "Table",
    () => {
      const toTable = toggle.textContent === "Table";
      toggle.textContent = toTable ? "Picture" : "Table";
      body.replaceChildren(toTable ? pagedTable(value) : pictureOf(value));
    },
    { class: "quiet" },
  );
  return card(title, size, [toggle, ...controls], body);
}

/** One page of rows at a time, among those whose labels hold the text sought. @param {Value} value */
function pagedTable({ name, rows, columns, series }) {
  const page = html("div", {});
  const place = hint("");
  let matches = [...rows.labels.keys()];
  let first = 0;
  const turn = (/** @type {number} */ to) => {
    first = to;
    const shown = matches.slice(first, first + PAGE_ROWS);
    const cells = shown.map((i) => [
      rows.labels[i],
      ...series.slice(0, MOST_COLUMNS).map((column) => number(column[i], 8)),
    ]);
    page.replaceChildren(table(name, ["", ...(columns?.labels.slice(0, MOST_COLUMNS) ?? ["Value"])], cells, "numbers"));
    const span = `${Math.min(first + 1, matches.length)} to ${first + shown.length} of ${matches.length.toLocaleString("en")}`;
    place.textContent =
      series.length > MOST_COLUMNS ? `${span}; the download has the columns after ${MOST_COLUMNS}` : span;
    back.disabled = first === 0;
    next.disabled = first + PAGE_ROWS >= matches.length;
  };
  const back = button("Previous", () => turn(first - PAGE_ROWS), { class: "quiet" });
  const next = button("Next", () => turn(first + PAGE_ROWS), { class: "quiet" });
  const input = () => {
    const sought = search.value.toLowerCase();
    matches = [...rows.labels.keys()].filter((i) => rows.labels[i].toLowerCase().includes(sought));
    turn(0);
  };
  /** @type {HTMLInputElement} */
  const search = html("input", {
    type: "text",
    placeholder: "Find a row",
    "aria-label": `Find a row of ${name}`,
    input,
  });
  turn(0);
  return html("div", { class: "paged" }, page, html("div", { class: "bar" }, search, back, next, place));
}
