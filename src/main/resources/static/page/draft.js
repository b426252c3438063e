// @ts-check
// The work in hand, which the browser keeps across reloads, and the request that it stands for.
import { PREFIX, keep, keptDrafts, newKey, tryStorage } from "./history.js";
import { parse, pretty, stringify } from "./json.js";
import { isJson, parametersOf, wordsOf } from "./editor/language.js";
import { valuesOf } from "./editor/ranges.js";

/**
 * @typedef {object} Draft
 * @property {string} text formulas, or a request as JSON
 * @property {Record<string, any>} data the values of the request's `data`, by name
 * @property {Record<string, string>} settings what is typed beside each parameter
 * @property {Record<string, unknown>} options the request's other fields, such as `method`
 */

/** @param {Partial<Draft>} [kept] @returns {Draft} */
export const draftOf = ({ text = "", data = {}, settings = {}, options = {} } = {}) => ({
  text,
  data,
  settings,
  options,
});

/** A tab comes back to its own draft, and a new tab starts from the latest. */
export const draft = draftOf(tryStorage(() => JSON.parse(sessionStorage.getItem(PREFIX) ?? "")) ?? keptDrafts()[0]);

/** @type {(() => void)[]} */
const listeners = [];

let historyKey = newKey();

/** Whether the draft is an example as it was picked. Browsing those must not push real work out of storage. */
let untouched = false;

/** @param {() => void} listener */
export const onChange = (listener) => listeners.push(listener);

/** @param {Partial<Draft>} changes */
export function update(changes, example = false) {
  Object.assign(draft, changes);
  draft.text = draft.text.replace(/\r\n?/g, "\n");
  untouched = example;
  keep(historyKey, draft);
  tryStorage(() => {
    sessionStorage.removeItem(PREFIX);
    sessionStorage.setItem(PREFIX, JSON.stringify(draft));
  });
  listeners.forEach((listener) => listener());
}

/** Starts another draft. The present one stays among the earlier drafts. @param {Partial<Draft>} changes */
export function replace(changes, example = false) {
  if (!untouched) {
    if (draft.text.trim() || Object.keys(draft.data).length > 0) keep(historyKey, draft);
    historyKey = newKey();
  }
  update(changes, example);
}

/** The request's body. A first line that is a comment names the job. */
export function request() {
  if (isJson(draft.text)) return draft.text;
  const words = wordsOf(draft.text);
  const data = Object.entries(draft.data).filter(([name]) => words.has(name));
  const settings = parametersOf(draft.text).map(({ name }) => ({ name, values: valuesOf(name, setting(name)) }));
  const single = settings.filter(({ values }) => values.length === 1).map(({ name, values }) => [name, values[0]]);
  const swept = settings.filter(({ values }) => values.length > 1).map(({ name, values }) => [name, values]);
  return stringify({
    name: /^\s*#+ *(\S.*)/.exec(draft.text)?.[1],
    ...draft.options,
    model: draft.text.split("\n"),
    ...(data.length + single.length > 0 && { data: Object.fromEntries([...data, ...single]) }),
    ...(swept.length > 0 && { sweep: Object.fromEntries(swept) }),
  });
}

/** @param {string} parameter */
export const setting = (parameter) => (Object.hasOwn(draft.settings, parameter) ? draft.settings[parameter] : "");

/** @param {Draft["data"]} data */
export const uploadsOf = (data) => Object.fromEntries(Object.entries(data).filter(([, value]) => value?.dataset));

/** The request in the editor, as JSON. */
export const editAsJson = () => update({ text: pretty(parse(request())) });

/**
 * Makes a request the draft: as formulas if it has a model, and otherwise as it is written.
 * Uploaded datasets stay at hand.
 * @param {string} text
 */
export function openRequest(text, example = false) {
  const uploads = uploadsOf(draft.data);
  const { model, data, sweep, name, description, ...options } = isJson(text) ? parse(text) : { model: text };
  if (model == null) return replace({ text, data: uploads, settings: {}, options: {} }, example);
  const formulas = [model].flat().join("\n");
  const parameters = parametersOf(formulas).map((parameter) => parameter.name);
  const given = Object.entries({ ...data, ...sweep });
  const settings = given.filter(([key]) => parameters.includes(key));
  const titles = /^\s*#/.test(formulas) || !name ? [] : [name, description].filter(Boolean);
  replace(
    {
      text: titles.map((title) => `# ${title.replace(/\s+/g, " ")}\n`).join("") + formulas,
      data: { ...uploads, ...Object.fromEntries(given.filter(([key]) => !parameters.includes(key))) },
      settings: Object.fromEntries(settings.map(([key, values]) => [key, [values].flat().join(", ")])),
      options,
    },
    example,
  );
}
