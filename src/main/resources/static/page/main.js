// @ts-check
// Wires the page together.
import { Refusal, askForKey, get, getText, post } from "./api.js";
import { element } from "./controls.js";
import { showData } from "./data/datasets.js";
import { listStored } from "./data/uploads.js";
import { html, reporting } from "./dom.js";
import { draft, editAsJson, onChange, openRequest, request } from "./draft.js";
import * as editor from "./editor/editor.js";
import { isJson, loadFunctions } from "./editor/language.js";
import "./editor/parameters.js";
import { follow, leave } from "./job.js";
import { linkTo, linkedJob, listRecent } from "./recent.js";

const FAULT_STATUSES = [400, 413, 422];
const TYPING_PAUSE_MILLISECONDS = 900;
const FIRST_EXAMPLE = "frontier";

const examples = /** @type {HTMLSelectElement} */ (element("examples"));
let checking = new AbortController();
let checkTimer = 0;

/**
 * @param {string} id
 * @param {string} event
 * @param {() => unknown} action
 */
const on = (id, event, action) => element(id).addEventListener(event, reporting(action));

/**
 * Posts the draft. Faults in it are shown at their places.
 * @param {string} path
 * @param {(answer: any) => void} accepted
 * @param {AbortSignal} [signal]
 */
async function submit(path, accepted, signal) {
  const { text } = draft;
  try {
    accepted(await post(path, request(), signal));
  } catch (error) {
    if (!(error instanceof Refusal && FAULT_STATUSES.includes(error.status))) throw error;
    editor.showFaults(text, error);
  }
}

function stopChecking() {
  clearTimeout(checkTimer);
  checking.abort();
  checking = new AbortController();
}

function check() {
  stopChecking();
  return submit("/problems/validate", editor.showValidation, checking.signal);
}

function solve() {
  stopChecking();
  editor.clearFeedback();
  return submit("/jobs", (job) => (location.hash = linkTo(job.id)));
}

/** Formulas are checked whenever typing pauses. Failures other than faults wait for a button. */
function edited() {
  const json = isJson(draft.text);
  examples.value = "";
  element("switch").textContent = json ? "Edit as formulas" : "Edit as JSON";
  element("switch").hidden = json && !/"model"\s*:/.test(draft.text);
  stopChecking();
  if (!json && draft.text.trim()) checkTimer = setTimeout(() => check().catch(() => {}), TYPING_PAUSE_MILLISECONDS);
}

/** @param {string} example */
async function pick(example) {
  openRequest(await getText(`/examples/${example}`));
  examples.value = example;
}

const showLinkedJob = () => (linkedJob() ? follow(linkedJob()) : leave());

async function load() {
  /** @type {{items: {name: string, title: string}[]}} */
  const { items } = await get("/examples");
  examples.replaceChildren(examples.options[0], ...items.map((e) => html("option", { value: e.name }, e.title)));
  if (draft.text === "") await pick((items.find(({ name }) => name === FIRST_EXAMPLE) ?? items[0]).name);
  await Promise.all([showData(), listStored(), loadFunctions(), listRecent(), showLinkedJob()]);
}

onChange(edited);
on("solve", "click", solve);
on("check", "click", check);
on("switch", "click", () => (isJson(draft.text) ? openRequest(draft.text) : editAsJson()));
on("examples", "change", () => examples.value && pick(examples.value));
on("open-key", "click", async () => {
  if (await askForKey("If the service has keys, enter yours.")) await load();
});
element("problem-pane").addEventListener(
  "keydown",
  (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    element("solve").click();
  },
  true,
);
addEventListener(
  "hashchange",
  reporting(() => {
    // On a narrow window the answer lies below the editor.
    const pane = element("job-pane");
    if (pane.getBoundingClientRect().top > innerHeight / 2 || scrollY > pane.offsetTop) pane.scrollIntoView();
    return showLinkedJob();
  }),
);
edited();
reporting(load)();
