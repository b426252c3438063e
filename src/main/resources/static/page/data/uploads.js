// @ts-check
// Takes files that are dropped or chosen, and offers those uploaded earlier.
import { call, get, post } from "../api.js";
import { button, element, hint, menu, note } from "../controls.js";
import { html, reporting } from "../dom.js";
import { draft, openRequest } from "../draft.js";
import { count, when } from "../format.js";
import { attach, nameFor, warningsOf } from "./datasets.js";

const chooser = /** @type {HTMLInputElement} */ (element("file"));
const stored = /** @type {HTMLSelectElement} */ (element("stored"));
const pane = element("upload");

/**
 * @typedef {object} Upload a file in hand, which can be read again
 * @property {File} file
 * @property {string} name its table's, in the model
 * @property {boolean} alone whether it came by itself, so that its preview shows its warnings
 * @property {HTMLElement} report
 * @property {string} [id] its dataset's, once it has one
 */

/** @param {File[]} files */
async function receiveAll(files) {
  pane.replaceChildren();
  const names = new Set();
  for (const file of files) {
    let name = nameFor(file.name);
    for (let k = 2; names.has(name); k++) name = `${nameFor(file.name)}_${k}`;
    names.add(name);
    await receive({ file, name, alone: files.length === 1, report: pane.appendChild(html("div", {})) }, "");
  }
}

/** A .json file holds a request, unless it is a list of records or has one on each line. @param {File} file */
const isRequest = async (file) =>
  /\.model$/i.test(file.name) ||
  (/\.json$/i.test(file.name) && !/^\s*(\[|\{.*\}\s*\n\s*\{)/.test(await file.slice(0, 100_000).text()));

/**
 * A table becomes a dataset. A file that holds a problem goes to the editor.
 * @param {Upload} upload
 * @param {string} parameters the reader's, as a query string
 */
async function receive(upload, parameters) {
  const { file, report } = upload;
  report.replaceChildren(hint(`Reading ${file.name}…`));
  const query = new URLSearchParams(parameters);
  try {
    if (await isRequest(file)) {
      openRequest(await file.text());
      report.remove();
    } else if (/\.(mps|qps|lp|cbf|dat-s)(\.gz)?$/i.test(file.name)) {
      openRequest(await (await call(`/problems/convert?${query}`, { method: "POST", body: file })).text());
      report.replaceChildren(note("good", `${file.name} is now in the editor, as JSON.`));
    } else {
      query.set("name", file.name);
      show(upload, parameters, await post(`/datasets?${query}`, file));
      await listStored();
    }
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    report.replaceChildren(note("bad", `${file.name}: ${reason}`), rereader(upload, parameters, true));
  }
}

/**
 * @param {Upload} upload
 * @param {string} parameters
 * @param {import("./tables.js").Table} table
 */
function show(upload, parameters, table) {
  // The table may have been renamed since it was last read.
  const held = Object.keys(draft.data).find((name) => upload.id && draft.data[name]?.dataset === upload.id);
  attach(held ?? upload.name, table);
  upload.id = table.id;
  const sheets = table.sheets ?? [];
  const pick = (/** @type {number} */ position) => {
    const query = new URLSearchParams(parameters);
    query.set("sheet", sheets[position]);
    return receive(upload, query.toString());
  };
  const picker =
    sheets.length > 1 && menu(`Sheet of ${upload.file.name}`, sheets, sheets.indexOf(table.reading?.sheet ?? ""), pick);
  const warnings = !upload.alone && table.warnings?.length && [hint(`${upload.file.name}:`), ...warningsOf(table)];
  upload.report.replaceChildren(...[picker, warnings, rereader(upload, parameters, false)].flat().filter(Boolean));
}

/**
 * @param {Upload} upload
 * @param {string} parameters
 * @param {boolean} refused
 */
function rereader(upload, parameters, refused) {
  const again = button("Read it again", () => receive(upload, input.value));
  const keydown = (/** @type {KeyboardEvent} */ event) => event.key === "Enter" && again.click();
  /** @type {HTMLInputElement} */
  const input = html("input", { type: "text", value: parameters, placeholder: "header=false&decimal=,", keydown });
  const field = html(
    "label",
    { class: "menu" },
    html("span", {}, "Parameters, as a warning or an error names them"),
    input,
  );
  return html(
    "details",
    refused ? { open: "" } : { class: "reread" },
    html("summary", {}, `Read ${upload.file.name} in another way`),
    html("div", { class: "bar" }, field, again),
  );
}

export async function listStored() {
  /** @type {{items: {id: string, name: string | null, rows: number, createdAt: string}[]}} */
  const { items } = await get("/datasets?limit=100");
  const options = items.map(({ id, name, rows, createdAt }) =>
    html("option", { value: id }, `${name ?? id}: ${count(rows, "row")}, ${when(createdAt)}`),
  );
  stored.replaceChildren(html("option", { value: "" }, "Uploaded earlier…"), ...options);
  stored.hidden = items.length === 0;
}

stored.addEventListener(
  "change",
  reporting(async () => {
    const id = stored.value;
    stored.value = "";
    const table = await get(`/datasets/${id}`);
    pane.replaceChildren();
    attach(nameFor(table.name ?? ""), table);
  }),
);

chooser.addEventListener(
  "change",
  reporting(() => {
    const files = [...(chooser.files ?? [])];
    // Otherwise the same file could not be chosen again.
    chooser.value = "";
    return receiveAll(files);
  }),
);

/** Handles files anywhere on the page, ahead of the editor. @param {DragEvent} event */
function drag(event) {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  event.stopPropagation();
  document.body.classList.toggle("dragging", event.type === "dragover");
  if (event.type === "drop") reporting(receiveAll)([...event.dataTransfer.files]);
}

for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) addEventListener(type, drag, true);
addEventListener("datasetdeleted", reporting(listStored));
