// Wires the page together.
import { Refusal, askForKey, get, getText, post } from "./api.js";
import { upload } from "./datasets.js";
import { byId, html, reporting } from "./dom.js";
import * as editor from "./editor.js";
import { follow, leave } from "./job.js";
import { linkTo, linkedJob, listRecent } from "./recent.js";

const FAULT_STATUSES = [400, 413, 422];

const on = (id, event, action) => byId(id).addEventListener(event, reporting(action));

/** Posts the editor's text. Faults in it are shown at their places. */
async function submit(path, accepted) {
  const text = editor.text();
  editor.clearFeedback();
  try {
    accepted(await post(path, text));
  } catch (error) {
    if (!(error instanceof Refusal && FAULT_STATUSES.includes(error.status))) throw error;
    editor.showFaults(text, error);
  }
}

const solve = () => submit("/jobs", (job) => (location.hash = linkTo(job.id)));

async function pick(example) {
  if (example) editor.setText(await getText(`/examples/${example}`), example);
}

const showLinkedJob = () => (linkedJob() ? follow(linkedJob()) : leave());

async function load() {
  const { items } = await get("/examples");
  const choices = byId("examples");
  choices.replaceChildren(choices.options[0], ...items.map((e) => html("option", { value: e.name }, e.title)));
  if (editor.text() === "") await pick(items[0].name);
  await listRecent();
  await showLinkedJob();
}

on("solve", "click", solve);
on("check", "click", () => submit("/problems/validate", editor.showValidation));
on("examples", "change", (event) => pick(event.target.value));
on("open-key", "click", async () => {
  if (await askForKey("If the service has keys, enter yours.")) await load();
});
on("file", "change", async ({ target }) => {
  const [file] = target.files;
  // Otherwise the same file could not be sent again with other parameters.
  target.value = "";
  if (file) await upload(file);
});
byId("problem").addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) byId("solve").click();
});
addEventListener("hashchange", reporting(() => {
  // On a narrow window the answer lies below the editor.
  const pane = byId("job-pane");
  if (pane.getBoundingClientRect().top > innerHeight / 2 || scrollY > pane.offsetTop) pane.scrollIntoView();
  return showLinkedJob();
}));
reporting(load)();
