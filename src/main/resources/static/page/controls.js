// @ts-check
// Buttons, menus and downloads.
import { call } from "./api.js";
import { html, reporting } from "./dom.js";

/** An element of index.html. @param {string} id */
export function element(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

/**
 * @param {string} text
 * @param {() => unknown} action
 * @param {object} [attributes]
 * @returns {HTMLButtonElement}
 */
export const button = (text, action, attributes = {}) =>
  html("button", { type: "button", click: reporting(action), ...attributes }, text);

/**
 * A labelled menu, which passes the chosen option's position to `choose`.
 * @param {string} title
 * @param {string[]} options
 * @param {number} chosen
 * @param {(position: number) => unknown} choose
 * @returns {HTMLLabelElement}
 */
export function menu(title, options, chosen, choose) {
  const select = html("select", { change: reporting(() => choose(select.selectedIndex)) });
  for (const option of options) select.append(html("option", {}, option));
  select.selectedIndex = chosen;
  return html("label", { class: "menu" }, html("span", {}, title), select);
}

/**
 * @param {string} text
 * @returns {HTMLElement}
 */
export const hint = (text) => html("p", { class: "hint" }, text);

/** A message whose `quoted parts` show as code. @param {string} text */
export const prose = (text) => text.split(/`([^`]+)`/).map((part, i) => (i % 2 ? html("code", {}, part) : part));

/**
 * @param {"good" | "partial" | "bad"} tone
 * @param {string} text
 * @returns {HTMLElement}
 */
export const note = (tone, text) => html("p", { class: `note ${tone}` }, prose(text));

/**
 * Saves a route's answer as a file.
 * @param {string} path
 * @param {string} type
 * @param {string} name
 */
export async function download(path, type, name) {
  const response = await call(path, { headers: { Accept: type } });
  const href = URL.createObjectURL(await response.blob());
  html("a", { href, download: name }).click();
  URL.revokeObjectURL(href);
}

/**
 * A download's name, which shows the status.
 * @param {string} stem
 * @param {string} status
 * @param {string} ending
 */
export const fileName = (stem, status, ending) => `${stem}-${status.toLowerCase().replaceAll("_", "-")}.${ending}`;
