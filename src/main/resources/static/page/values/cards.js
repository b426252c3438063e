// @ts-check
// A card for each value of a result: its picture, its table and its download.
import { button, download, fileName } from "../controls.js";
import { html } from "../dom.js";
import { number } from "../format.js";
import { pagedTable } from "./paged.js";
import { fitPicture, pictureOf } from "./pictures.js";
import { isScalar, valueOf } from "./value.js";

/**
 * @typedef {import("./value.js").Value} Value
 * @typedef {object} Result
 * @property {number[]} x
 * @property {string[] | null} [variables]
 * @property {Record<string, any> | null} [values]
 * @property {{values: Record<string, import("./value.js").Shape>} | null} [shapes]
 */

/**
 * @param {Result} result
 * @param {{path: string, run?: number, status: string}} source the result's route, and its place in a sweep
 * @returns {HTMLElement[]}
 */
export function valueCards({ values, x, variables, shapes }, { path, run, status }) {
  const query = (/** @type {string} */ name) =>
    new URLSearchParams({ name, ...(run !== undefined && { run: String(run) }) });
  const stem = (/** @type {string} */ name) => (run === undefined ? name : `${name}-run-${run}`);
  const csv = (/** @type {string} */ name, text = "CSV") =>
    button(text, () => download(`${path}?${query(name)}`, "text/csv", fileName(stem(name), status, "csv")), {
      class: "quiet",
      "aria-label": `Download ${name} as CSV`,
    });
  if (!values) {
    const rows = { labels: variables ?? x.map((_, j) => String(j)), labelled: Boolean(variables) };
    return [valueCard({ name: "x", rows, columns: null, series: [x] }, [], "Variables")];
  }
  const entries = Object.entries(values);
  const scalars = entries.filter(([, raw]) => isScalar(raw));
  const arrays = entries
    .filter(([, raw]) => !isScalar(raw))
    .map(([name, raw]) => valueOf(name, raw, shapes?.values[name]));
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
  const body = html("div", {}, value.keys ? pagedTable(value) : pictureOf(value));
  const toggle = button(
    value.keys ? "Picture" : "Table",
    () => {
      const toTable = toggle.textContent === "Table";
      toggle.textContent = toTable ? "Picture" : "Table";
      body.replaceChildren(toTable ? pagedTable(value) : pictureOf(value));
    },
    { class: "quiet" },
  );
  return card(title, size, [toggle, ...controls], body);
}
