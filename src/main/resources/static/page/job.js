// Follows one job: its progress while it runs, then its result.
import { Refusal, events, get, getText, post } from "./api.js";
import { plot } from "./charts.js";
import { download } from "./controls.js";
import { byId, html, reporting } from "./dom.js";
import { openRequest } from "./draft.js";
import * as editor from "./editor/editor.js";
import { standing } from "./format.js";
import { draw } from "./picture.js";
import { listRecent } from "./recent.js";
import { clearResult, showFigures, showResult } from "./result.js";

const MOST_MOMENTS = 2000;
const RETRY_MILLISECONDS = 1000;

let following = new AbortController();
let path = "";

const underWay = (job) => job.state === "QUEUED" || job.state === "RUNNING";

export function leave() {
  following.abort();
  byId("job").hidden = byId("state").hidden = byId("picture").hidden = true;
  byId("no-job").hidden = false;
  byId("job-title").textContent = "Answer";
  clearResult();
}

export async function follow(id) {
  leave();
  const { signal } = (following = new AbortController());
  path = `/jobs/${encodeURIComponent(id)}`;
  let job = await get(path, signal);
  showState(job);
  while (underWay(job)) job = await watch(job, signal);
  if (job.result) showResult(job.result, `${path}/result`);
  else byId("verdict").append(html("p", { class: "claim" }, job.error ?? "The job never ran."));
  const { items: trace } = await get(`${path}/trace`, signal);
  // The trace of a sweep joins several solves.
  plot(job.result?.runs ? [] : trace);
  await listRecent();
  if (job.result?.x?.length === 2 && !job.result.runs) await draw(job, trace, signal).catch(ignoreRefusal);
}

/** The result stands without its picture, which a large problem or a deleted dataset rules out. */
function ignoreRefusal(error) {
  if (!(error instanceof Refusal)) throw error;
}

/** Shows events until the job ends or the stream breaks, and returns the job as last seen. */
async function watch(job, signal) {
  try {
    let { items: trace } = await get(`${path}/trace`, signal);
    plot(trace);
    listRecent().catch(ignoreRefusal);
    for await (job of events(`${path}/events`, signal)) {
      showState(job);
      if (job.progress?.iteration > (trace.at(-1)?.iteration ?? -1)) {
        trace = [...(trace.length < MOST_MOMENTS ? trace : trace.filter((_, i) => i % 2)), job.progress];
        showFigures(job.progress);
        plot(trace);
      }
    }
  } catch (error) {
    // A restart or a busy service passes, and the job outlives both.
    if (signal.aborted || (error.status < 500 && error.status !== 429)) throw error;
  }
  if (underWay(job)) await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
  signal.throwIfAborted();
  return job;
}

function showState(job) {
  const { label, tone } = standing(job);
  const state = byId("state");
  if (state.textContent !== label) state.textContent = label;
  state.className = `badge ${tone}`;
  byId("job-title").textContent = job.name ?? "Answer";
  state.hidden = byId("job").hidden = false;
  byId("no-job").hidden = true;
  byId("running").hidden = !underWay(job);
  byId("download-json").disabled = byId("download-csv").disabled = !job.result;
  if (job.progress) byId("progress").value = job.progress.fraction;
  else byId("progress").removeAttribute("value");
}

const onClick = (id, action) => byId(id).addEventListener("click", reporting(action));

onClick("cancel", () => post(`${path}/cancel`));
onClick("download-json", () => download(`${path}/result`, "application/json", "result.json"));
onClick("download-csv", () => download(`${path}/result`, "text/csv", "result.csv"));
onClick("edit", async () => {
  openRequest(await getText(`${path}/problem`));
  editor.focus();
});
