// Uploads a file, and shows how it was read. A file that holds a problem goes to the editor.
import { call, post } from "./api.js";
import { byId, html, table } from "./dom.js";
import * as editor from "./editor.js";
import { count } from "./format.js";

const MOST_COLUMNS = 30;

export async function upload(file) {
  const pane = byId("dataset");
  pane.replaceChildren(html("p", { class: "hint" }, `Uploading ${file.name}…`));
  try {
    const options = new URLSearchParams(byId("upload-options").value);
    if (/\.(mps|qps)(\.gz)?$/i.test(file.name)) {
      const problem = await call(`/problems/convert?${options}`, { method: "POST", body: file });
      editor.setText(await problem.text());
      pane.replaceChildren(html("p", { class: "note good" }, `${file.name} is now the problem above.`));
    } else {
      pane.replaceChildren(...describe(file.name, await post(`/datasets?${options}`, file)));
    }
  } catch (error) {
    pane.replaceChildren(html("p", { class: "note bad" }, error.message));
  }
}

function describe(name, dataset) {
  const columns = dataset.columns.slice(0, MOST_COLUMNS);
  const caption = `${name}: ${count(dataset.rows, "row")}, ${count(dataset.columns.length, "column")}`;
  const rows = dataset.preview.map((row) => columns.map((_, j) => row[j] ?? ""));
  const target =
    dataset.columns.find((column) => column.name === "label") ??
    dataset.columns.findLast((column) => column.type === "number");
  const button = (label, click) => html("button", { type: "button", click }, label);
  return [
    table(caption, columns.map((column) => `${column.name} (${column.type})`), rows),
    ...(dataset.warnings ?? []).map((warning) => html("p", { class: "note partial" }, warning)),
    html(
      "div",
      { class: "bar" },
      button("Insert a reference", () => editor.insert(`{"dataset": "${dataset.id}"}`)),
      target && button(`Start a fit of ${target.name}`, () => editor.setText(fit(dataset, target.name))),
    ),
  ];
}

/** A median regression of one column on the others. A text column's values serve as intercepts. */
function fit({ id: dataset, columns }, column) {
  const A = { dataset, except: [column], intercept: columns.every(({ type }) => type === "number") };
  const term = { type: "quantile", tau: 0.5, reduce: "mean", A, b: { dataset, column } };
  return JSON.stringify({ name: `A fit of ${column}`, objective: [term] }, null, 2);
}
