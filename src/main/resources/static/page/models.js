// @ts-check
// Saves the draft on the service, and opens what was saved.
import { call, get } from "./api.js";
import { element } from "./controls.js";
import { html, reporting } from "./dom.js";
import { openRequest, request } from "./draft.js";
import { stringify } from "./json.js";

const menu = /** @type {HTMLSelectElement} */ (element("models"));
const dialog = /** @type {HTMLDialogElement} */ (element("save-dialog"));
const nameField = /** @type {HTMLInputElement} */ (element("model-name"));

/** @param {string} name */
const pathOf = (name) => `/models/${encodeURIComponent(name)}`;

export async function listModels() {
  /** @type {{items: {name: string, version: number}[]}} */
  const { items } = await get("/models?limit=1000");
  const options = items.map(({ name, version }) => html("option", { value: name }, `${name}, version ${version}`));
  menu.replaceChildren(menu.options[0], ...options);
  menu.selectedIndex = 0;
  menu.hidden = items.length === 0;
}

/** Asks for a name, and gives none if the user backs out. @returns {Promise<string>} */
export function askForName() {
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => resolve(dialog.returnValue && nameField.value.trim()), { once: true }),
  );
}

/** Saves the draft, and says how to call it. @param {string} name */
export async function save(name) {
  const headers = { "Content-Type": "application/json" };
  const { version } = await (await call(pathOf(name), { method: "PUT", body: request(), headers })).json();
  await listModels();
  return `Saved as version ${version} of ${name}. Programs call it at \`POST /api/v1${pathOf(name)}/solve\`.`;
}

menu.addEventListener(
  "change",
  reporting(async () => {
    const name = menu.value;
    menu.selectedIndex = 0;
    openRequest(stringify((await get(pathOf(name))).problem));
    nameField.value = name;
  }),
);
