// @ts-check
// The data pane: a chip for each of the draft's values, and the preview of the open one.
import { call } from "../api.js";
import { button, element, hint, note } from "../controls.js";
import { html, reporting, table as grid } from "../dom.js";
import { draft, onChange, replace, update } from "../draft.js";
import { KEYWORDS, functions, isJson, renamed, wordsOf } from "../editor/language.js";
import { count, number } from "../format.js";
import { pretty } from "../json.js";
import { starter } from "./starter.js";
import { describeUploads, remember, tableOf } from "./tables.js";
import { TEMPLATE_NAMES } from "./templates.js";

/** @typedef {import("./tables.js").Table} Table */

const MOST_COLUMNS = 60;
const MOST_CHARACTERS = 600;

let openName = "";
/** @type {unknown} */
let shownData;

/** A file's name as a name in the language. @param {string} fileName */
export function nameFor(fileName) {
  const stem = fileName
    .replace(/ #[0-9a-f]{32}$/, "")
    .replace(/(\.[a-z]\w*)+$/i, "")
    .normalize();
  const name = stem
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, "_")
    .replace(/^_|_$/g, "")
    .replace(/^(?!\p{L})(?=.)/u, "data_");
  const taken = [...KEYWORDS, ...TEMPLATE_NAMES, ...functions.map((each) => each.name)];
  return taken.includes(name) ? `${name}_data` : name || "data";
}

/**
 * Adds a dataset to the draft, and opens it. Another of that name stays with the earlier draft.
 * @param {string} name
 * @param {Table} table
 */
export function attach(name, table) {
  remember(String(table.id), table);
  openName = name;
  (Object.hasOwn(draft.data, name) ? replace : update)({ data: { ...draft.data, [name]: { dataset: table.id } } });
}

/** @param {string} name */
function open(name) {
  openName = name;
  show();
}

/** @param {string} name */
function detach(name) {
  replace({ data: Object.fromEntries(Object.entries(draft.data).filter(([key]) => key !== name)) });
}

export async function showData() {
  show();
  if (await describeUploads()) show();
}

function show() {
  shownData = draft.data;
  const focused = element("chips").contains(document.activeElement) && document.activeElement?.getAttribute("name");
  const chips = Object.keys(draft.data).map(chip);
  element("chips").replaceChildren(...chips);
  chips.find((each) => each.name === focused)?.focus();
  element("dataset").replaceChildren(...(Object.hasOwn(draft.data, openName) ? details(openName) : []));
}

/** @param {string} name */
function chip(name) {
  const table = tableOf(draft.data[name]);
  const size = table ? `${table.rows.toLocaleString("en")} × ${table.columns.length.toLocaleString("en")}` : "";
  const attributes = { name, class: "chip", "aria-expanded": name === openName };
  const node = button(name, () => open(name === openName ? "" : name), attributes);
  node.append(html("span", {}, table === null ? "deleted" : size));
  return node;
}

/** @param {string} name */
function details(name) {
  const value = draft.data[name];
  const table = tableOf(value);
  const actions = html(
    "div",
    { class: "bar" },
    renamer(name),
    button("Remove from this draft", () => detach(name), { class: "quiet" }),
    table?.id && button("Delete from the service", () => remove(name, table), { class: "quiet" }),
    table?.id && html("code", { class: "hint" }, `{"dataset": "${table.id}"}`),
  );
  if (table === null)
    return [html("div", {}, note("bad", "The service no longer has this dataset. Drop its file again."), actions)];
  if (!table) return [html("div", {}, html("pre", {}, shortened(pretty(value))), actions)];
  const left = html("div", {}, preview(name, table), warningsOf(table), actions);
  return Object.keys(value).length > 1 ? [left] : [left, starter(name, table, () => open(""))];
}

/** The preview's headings count the gaps, so the warnings about them start folded. @param {Table} table */
export function warningsOf({ warnings = [] }) {
  const list = (/** @type {string[]} */ texts) =>
    html(
      "div",
      { class: "warnings" },
      texts.map((text) => note("partial", text)),
    );
  const gaps = warnings.filter((warning) => / has no value in /.test(warning));
  const others = warnings.filter((warning) => !gaps.includes(warning));
  return [
    others.length > 0 && list(others),
    gaps.length > 0 && html("details", {}, html("summary", {}, "Where cells are missing"), list(gaps)),
  ];
}

/** @param {string} text */
const shortened = (text) => (text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)} …` : text);

/**
 * @param {string} name
 * @param {Table} table
 */
function preview(name, table) {
  const columns = table.columns.slice(0, MOST_COLUMNS);
  const cell = (/** @type {unknown} */ value) => (typeof value === "number" ? number(value, 10) : (value ?? "–"));
  const rows = table.preview.map((row) => columns.map((_, j) => cell(row[j])));
  const sheet = table.reading?.sheet ? `, sheet “${table.reading.sheet}”` : "";
  const caption = `${table.name ?? name}${sheet}: ${count(table.rows, "row")}, ${count(table.columns.length, "column")}`;
  const node = grid(
    caption,
    columns.map((column) => column.name),
    rows,
    "preview",
  );
  node.querySelectorAll("th").forEach((/** @type {HTMLElement} */ heading, /** @type {number} */ j) => {
    const { type, missing } = columns[j];
    heading.append(html("small", {}, missing > 0 ? `${type}, ${missing.toLocaleString("en")} missing` : type));
  });
  const rest = table.columns.length - columns.length;
  return html("div", {}, node, rest > 0 && hint(`${count(rest, "more column")} are not shown.`));
}

/** @param {string} name */
function renamer(name) {
  const change = reporting(() => {
    const next = nameFor(input.value);
    input.value = name;
    if (next === name) return;
    if (Object.hasOwn(draft.data, next)) throw new Error(`Other data is named ${next}.`);
    const [formulas, words] = [!isJson(draft.text), wordsOf(draft.text)];
    if (formulas && words.has(name) && words.has(next)) throw new Error(`The model already uses the name ${next}.`);
    openName = next;
    update({
      text: formulas ? renamed(draft.text, name, next) : draft.text,
      data: Object.fromEntries(Object.entries(draft.data).map(([key, value]) => [key === name ? next : key, value])),
    });
  });
  /** @type {HTMLInputElement} */
  const input = html("input", { type: "text", value: name, spellcheck: false, change });
  return html("label", { class: "menu" }, html("span", {}, "Name in the model"), input);
}

/**
 * @param {string} name
 * @param {Table} table
 */
async function remove(name, table) {
  if (!confirm(`Delete ${table.name ?? name} from the service? Models that use it can no longer be solved.`)) return;
  await call(`/datasets/${table.id}`, { method: "DELETE" });
  remember(String(table.id), null);
  detach(name);
  dispatchEvent(new Event("datasetdeleted"));
}

onChange(() => {
  if (draft.data !== shownData) reporting(showData)();
});
