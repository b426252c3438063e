// @ts-check
// Takes files that are dropped or chosen, and offers those uploaded earlier.
import { call, get, post } from "../api.js";
import { button, element, hint, note } from "../controls.js";
import { html, reporting } from "../dom.js";
import { openRequest } from "../draft.js";
import { count } from "../format.js";
import { attach, nameFor } from "./datasets.js";

const chooser = /** @type {HTMLInputElement} */ (element("file"));
const stored = /** @type {HTMLSelectElement} */ (element("stored"));
const pane = element("upload");

/** @param {File[]} files */
async function receiveAll(files) {
  pane.replaceChildren();
  for (const file of files) await receive(file, "", pane.appendChild(html("div", {})));
}

/**
 * A table becomes a dataset. A file that holds a problem goes to the editor.
 * @param {File} file
 * @param {string} parameters the reader's, as a query string
 * @param {HTMLElement} report
 */
async function receive(file, parameters, report) {
  report.replaceChildren(hint(`Reading ${file.name}…`));
  const query = new URLSearchParams(parameters);
  try {
    if (/\.(model|json)$/i.test(file.name)) {
      openRequest(await file.text());
      report.remove();
    } else if (/\.(mps|qps|cbf)(\.gz)?$/i.test(file.name)) {
      openRequest(await (await call(`/problems/convert?${query}`, { method: "POST", body: file })).text());
      report.replaceChildren(note("good", `${file.name} is now in the editor, as JSON.`));
    } else {
      query.set("name", file.name);
      attach(nameFor(file.name), await post(`/datasets?${query}`, file));
      report.replaceChildren(rereader(file, parameters, report, false));
      await listStored();
    }
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    report.replaceChildren(note("bad", `${file.name}: ${reason}`), rereader(file, parameters, report, true));
  }
}

/**
 * @param {File} file
 * @param {string} parameters
 * @param {HTMLElement} report
 * @param {boolean} refused
 */
function rereader(file, parameters, report, refused) {
  const again = button("Read it again", () => receive(file, input.value, report));
  const keydown = (/** @type {KeyboardEvent} */ event) => event.key === "Enter" && again.click();
  /** @type {HTMLInputElement} */
  const input = html("input", { type: "text", value: parameters, placeholder: "sheet=March&header=false", keydown });
  const field = html(
    "label",
    { class: "menu" },
    html("span", {}, "Parameters, as a warning or an error names them"),
    input,
  );
  return html(
    "details",
    refused ? { open: "" } : { class: "reread" },
    html("summary", {}, `Read ${file.name} in another way`),
    html("div", { class: "bar" }, field, again),
  );
}

export async function listStored() {
  /** @type {{items: {id: string, name: string | null, rows: number, createdAt: string}[]}} */
  const { items } = await get("/datasets?limit=100");
  const options = items.map(({ id, name, rows, createdAt }) => {
    const when = new Date(createdAt).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    return html("option", { value: id }, `${name ?? id}: ${count(rows, "row")}, ${when}`);
  });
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
