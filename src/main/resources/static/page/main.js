// @ts-check
// Wires the page together.
import { Refusal, askForKey, get, getText, post } from "./api.js";
import { meaning, noteSolved } from "./badge.js";
import { element } from "./controls.js";
import { showData } from "./data/datasets.js";
import { listStored } from "./data/uploads.js";
import { html, reporting } from "./dom.js";
import { draft, editAsJson, onChange, openRequest, request } from "./draft.js";
import "./drafts.js";
import * as editor from "./editor/editor.js";
import { isJson, loadFunctions } from "./editor/language.js";
import "./editor/parameters.js";
import { follow, leave } from "./job.js";
import { askForName, listModels, save } from "./models.js";
import { linkTo, linkedJob, listRecent, showNewest } from "./recent.js";

const FAULT_STATUSES = [400, 413, 422];
const TYPING_PAUSE_MILLISECONDS = 900;
const FIRST_EXAMPLE = "frontier";

const examples = /** @type {HTMLSelectElement} */ (element("examples"));
let checking = new AbortController();
let checkTimer = 0;
let posting = false;

/**
 * @param {string} id
 * @param {string} event
 * @param {(event: any) => unknown} action
 */
const on = (id, event, action) => element(id).addEventListener(event, reporting(action));

/** Sends the draft. Faults in it are shown at their places. @param {() => Promise<unknown>} send */
async function submit(send) {
  const { text } = draft;
  try {
    await send();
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
  return submit(() => post("/problems/validate", request(), checking.signal).then(editor.showValidation));
}

/** The second click of a double click, and any while a request is out, start no job. @param {MouseEvent} click */
async function solve({ detail }) {
  if (posting || detail > 1) return;
  stopChecking();
  editor.clearFeedback();
  const sent = meaning();
  let id = "";
  posting = true;
  try {
    await submit(async () => (id = (await post("/jobs", request())).id));
  } finally {
    posting = false;
    noteSolved(id ? { id, request: sent } : { refused: true });
  }
  if (!id) return;
  showNewest();
  location.hash = linkTo(id);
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
  openRequest(await getText(`/examples/${example}`), true);
  examples.value = example;
}

/** On a narrow window the answer lies between the editor and the list of jobs. */
function revealAnswer() {
  const pane = element("job-pane");
  const { top } = pane.getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) pane.scrollIntoView();
}

const showLinkedJob = () => (linkedJob() ? follow(linkedJob(), revealAnswer) : leave());

async function load() {
  /** @type {{items: {name: string, title: string}[]}} */
  const { items } = await get("/examples");
  examples.replaceChildren(examples.options[0], ...items.map((e) => html("option", { value: e.name }, e.title)));
  if (draft.text === "") await pick((items.find(({ name }) => name === FIRST_EXAMPLE) ?? items[0]).name);
  await Promise.all([showData(), listStored(), loadFunctions(), listModels(), listRecent(), showLinkedJob()]);
}

onChange(edited);
on("solve", "click", solve);
on("save", "click", async () => {
  const name = await askForName();
  if (!name) return;
  stopChecking();
  await submit(() => save(name).then(editor.showSuccess));
});
on("check", "click", check);
on("switch", "click", () => (isJson(draft.text) ? openRequest(draft.text) : editAsJson()));
on("examples", "change", () => examples.value && pick(examples.value));
for (const id of ["open-key", "unlock"]) {
  on(id, "click", async () => (await askForKey("If the service has keys, enter yours.")) && load());
}
on("recent", "click", ({ target }) => target.hash === location.hash && revealAnswer());
element("problem-pane").addEventListener(
  "keydown",
  (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) element("solve").click();
  },
  true,
);
addEventListener("hashchange", reporting(showLinkedJob));
edited();
reporting(load)();
