// @ts-check
// The form that turns a table into a first model. Its defaults give a model that solves.
import { button, element, hint, menu } from "../controls.js";
import { html, reporting } from "../dom.js";
import { draft, replace, uploadsOf } from "../draft.js";
import { summarise } from "./tables.js";
import { HOLDINGS, LOSSES, RISKS, fitModel, portfolioModel } from "./templates.js";

/**
 * @typedef {import("./tables.js").Table} Table
 * @typedef {import("./tables.js").Column} Column
 * @typedef {{fields: HTMLElement[], model: () => import("./templates.js").Start}} Form
 */

const MOST_LEVELS = 20;
const MOST_CHECKBOXES = 200;
const MOST_MEAN_RETURN = 0.03;

/** @param {Column} column */
const isNumber = ({ type }) => type === "number";

/**
 * @param {string} name the table's, in the model
 * @param {Table} table
 * @param {() => void} done called once the model is in the editor
 */
export function starter(name, table, done) {
  const forms = [
    ...(targetsOf(table).length > 0 && table.columns.length > 1 ? [{ title: "Fit a column", make: fitForm }] : []),
    ...(table.columns.filter(isNumber).length > 1 ? [{ title: "Build a portfolio", make: portfolioForm }] : []),
  ];
  if (forms.length === 0) return hint(`Use this table in a model as ${name}.`);
  const body = html("div", { class: "fields" });
  /** @type {Form} */
  let form;
  const choose = (/** @type {number} */ position) => {
    form = forms[position].make(name, table);
    body.replaceChildren(...form.fields);
    tabs.forEach((tab, i) => tab.setAttribute("aria-pressed", String(i === position)));
  };
  const tabs = forms.map(({ title }, i) => button(title, () => choose(i)));
  const write = () => {
    replace({ ...form.model(), data: { ...uploadsOf(draft.data), [name]: draft.data[name] }, options: {} });
    done();
    element("solve").click();
  };
  const node = html("div", { id: "starter" }, hint("Reading the columns…"));
  reporting(async () => {
    await summarise(table);
    choose(looksLikeAssets(table) ? forms.length - 1 : 0);
    node.replaceChildren(
      html("div", { class: "tabs" }, tabs),
      body,
      html("div", { class: "bar" }, button("Write the model and solve", write, { id: "start", class: "primary" })),
    );
  })();
  return node;
}

/** One column of dates, and otherwise numbers. @param {Table} table */
function looksLikeAssets({ columns }) {
  const others = columns.filter((column) => !isNumber(column));
  return columns.length > 3 && others.length === 1 && others[0].type === "date";
}

/** @param {Table} table */
const targetsOf = ({ columns }) => columns.filter((column) => isNumber(column) || column.levels?.length === 2);

/**
 * An id by its name, or the unnamed first column in which R and pandas number the rows.
 * @param {Table} table
 * @param {Column} column
 */
const labelsRows = ({ columns }, { name }) =>
  /^(id|index|date|rownames|unnamed: \d+|)$|[ _.]id$|^__index/i.test(name) ||
  (name === "c0" && columns[1]?.name !== "c1");

/**
 * Ids, dates and columns that are mostly empty are left out until they are ticked.
 * @param {Table} table
 * @param {Column} column
 */
function explains(table, column) {
  if (column.missing > table.rows / 2 || labelsRows(table, column)) return false;
  const levels = column.levels?.length ?? 0;
  return isNumber(column) || (column.type === "text" && levels > 1 && levels <= Math.min(MOST_LEVELS, table.rows / 3));
}

/**
 * @param {string} name
 * @param {Table} table
 * @returns {Form}
 */
function fitForm(name, table) {
  const targets = targetsOf(table);
  const likely = targets.filter((column) => isNumber(column) && explains(table, column));
  let target = targets.find((column) => /^(label|target|y)$/i.test(column.name)) ?? likely.at(-1) ?? targets[0];
  let kind = "";
  const features = checkboxes(
    "From",
    table.columns.filter(({ type }) => type !== "date"),
    (c) => explains(table, c),
  );
  const kinds = html("span", {});
  const retarget = (/** @type {number} */ position) => {
    target = targets[position];
    const regressions = isNumber(target) ? [...Object.keys(LOSSES), "Lasso path"] : [];
    const options = !isNumber(target) || target.summary?.twoValued ? ["Logistic", ...regressions] : regressions;
    kind = options[0];
    kinds.replaceChildren(menu("Fit", options, 0, (chosen) => (kind = options[chosen])));
    features.exclude(target);
  };
  retarget(targets.indexOf(target));
  const predict = menu(
    "Predict",
    targets.map((column) => column.name),
    targets.indexOf(target),
    retarget,
  );
  return {
    fields: [html("div", { class: "bar" }, predict, kinds), features.node],
    model: () => fitModel(name, table, kind, target, features.chosen()),
  };
}

/**
 * @param {string} name
 * @param {Table} table
 * @returns {Form}
 */
function portfolioForm(name, table) {
  const numbers = table.columns.filter(isNumber);
  const isAsset = (/** @type {Column} */ column) => column.missing < table.rows && !labelsRows(table, column);
  const summaries = numbers.filter(isAsset).flatMap((column) => column.summary ?? []);
  const holdings = /** @type {(keyof HOLDINGS)[]} */ (Object.keys(HOLDINGS));
  const risks = /** @type {(keyof RISKS)[]} */ (Object.keys(RISKS));
  let [holding, risk] = [holdings[0], risks[0]];
  if (summaries.some(({ min }) => Number(min) < 0)) holding = "Returns";
  else if (summaries.length > 0 && summaries.every(({ mean }) => Math.abs(Number(mean) - 1) < MOST_MEAN_RETURN))
    holding = "Price ratios";
  const assets = checkboxes("Assets", numbers, isAsset);
  const menus = [
    menu("The columns hold", holdings, holdings.indexOf(holding), (chosen) => (holding = holdings[chosen])),
    menu("Risk", risks, 0, (chosen) => (risk = risks[chosen])),
  ];
  return {
    fields: [html("div", { class: "bar" }, menus), assets.node],
    model: () => portfolioModel(name, table, assets.chosen(), holding, risk),
  };
}

/**
 * Columns past the most that are shown keep their default.
 * @param {string} title
 * @param {Column[]} columns
 * @param {(column: Column) => boolean} ticked
 */
function checkboxes(title, columns, ticked) {
  /** @type {HTMLInputElement[]} */
  const boxes = columns
    .slice(0, MOST_CHECKBOXES)
    .map((c) => html("input", { type: "checkbox", ...(ticked(c) && { checked: "" }) }));
  const labels = boxes.map((box, j) => html("label", {}, box, columns[j].name));
  /** @type {Column | undefined} */
  let excluded;
  return {
    /** @type {HTMLElement} */
    node: html("fieldset", {}, html("legend", {}, title), html("div", {}, labels)),
    /** @param {Column} column */
    exclude(column) {
      excluded = column;
      labels.forEach((label, j) => (label.hidden = columns[j] === column));
    },
    chosen() {
      const chosen = columns.filter((column, j) => column !== excluded && (boxes[j]?.checked ?? ticked(column)));
      if (chosen.length === 0) throw new Error("Tick at least one column.");
      return chosen;
    },
  };
}
