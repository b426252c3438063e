// @ts-check
// A field beside each parameter of the model, for another value or for a sweep.
import { button, element, hint } from "../controls.js";
import { html } from "../dom.js";
import { draft, onChange, setting, update } from "../draft.js";
import { isJson, parametersOf } from "./language.js";

const pane = element("parameters");
let shown = "";

function show() {
  const formulas = !isJson(draft.text);
  const parameters = formulas ? parametersOf(draft.text) : [];
  const options = formulas ? Object.keys(draft.options) : [];
  // Rebuilding the fields would take the focus from the one that is being typed in.
  const layout = JSON.stringify([parameters, options]);
  if (layout !== shown) {
    shown = layout;
    pane.replaceChildren(...parameters.map(field), ...(options.length > 0 ? [optionsLine(options)] : []));
    if (parameters.length > 0)
      pane.append(hint("Several values make a sweep: 1, 2, 5  or  0 to 1 in 11  or  0.01 to 100 in 9 log"));
  }
  for (const input of pane.querySelectorAll("input")) {
    if (input.value !== setting(input.name)) input.value = setting(input.name);
  }
}

/** @param {{name: string, rest: string}} parameter */
function field({ name, rest }) {
  const changed = () => update({ settings: { ...draft.settings, [name]: input.value } });
  /** @type {HTMLInputElement} */
  const input = html("input", { type: "text", name, placeholder: rest, spellcheck: false, input: changed });
  return html("label", {}, html("code", {}, name), input);
}

/** @param {string[]} names */
const optionsLine = (names) =>
  html(
    "p",
    { class: "hint" },
    `The request also sets ${names.join(", ")}. `,
    button("Use the defaults", () => update({ options: {} }), { class: "quiet" }),
  );

onChange(show);
show();
