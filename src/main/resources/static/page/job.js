// Follows one job: its progress while it runs, then its result.
import { Refusal, events, get, getText, post } from "./api.js";
import { meaning, noteSolved, showBadge } from "./badge.js";
import { plot } from "./charts.js";
import { download, fileName } from "./controls.js";
import { byId, html, reporting } from "./dom.js";
import { openRequest } from "./draft.js";
import * as editor from "./editor/editor.js";
import { underWay } from "./format.js";
import { draw } from "./picture.js";
import { listRecent } from "./recent.js";
import { clearResult, showFigures, showResult } from "./result.js";

const MOST_MOMENTS = 2000;
const RETRY_MILLISECONDS = 1000;
const DOWNLOADS = {
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  csv: "text/csv",
  json: "application/json",
};

let following = new AbortController();
let latest = null;
let path = "";

export function leave() {
  following.abort();
  byId("job").hidden = byId("picture").hidden = byId("charts").hidden = true;
  showBadge(null);
  byId("no-job").hidden = false;
  byId("job-title").textContent = "Answer";
  clearResult();
}

/** `shown` is called once the job first stands on the page. */
export async function follow(id, shown) {
  leave();
  const { signal } = (following = new AbortController());
  path = `/jobs/${encodeURIComponent(id)}`;
  let job = await get(path, signal);
  const watched = underWay(job);
  showState(job);
  if (watched) shown();
  while (underWay(job)) job = await watch(job, signal);
  listRecent().catch(ignoreRefusal);
  if (job.result) showResult(job.result, `${path}/result`);
  else byId("verdict").append(html("p", { class: "claim" }, job.error ?? "The job never ran."));
  if (!watched) shown();
  const { items: trace } = await get(`${path}/trace`, signal);
  // The trace of a sweep joins several solves.
  plot(job.result?.runs || job.status === "INFEASIBLE" ? [] : trace);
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
        plot(trace);
      }
      // A search for whole numbers moves its bound within one step.
      if (job.progress) showFigures(job.progress);
    }
  } catch (error) {
    // A restart or a busy service passes, and the job outlives both.
    if (signal.aborted) throw error;
    if (error.status < 500 && error.status !== 429) {
      leave();
      throw error;
    }
    showBadge(job, false);
  }
  if (underWay(job)) await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
  signal.throwIfAborted();
  return job;
}

function showState(job) {
  latest = job;
  showBadge(job);
  byId("job-title").textContent = job.name ?? "Answer";
  byId("job").hidden = false;
  byId("no-job").hidden = true;
  byId("running").hidden = !underWay(job);
  Object.keys(DOWNLOADS).forEach((ending) => (byId(`download-${ending}`).disabled = !job.result));
  if (job.progress) byId("progress").value = job.progress.fraction;
  else byId("progress").removeAttribute("value");
}

const onClick = (id, action) => byId(id).addEventListener("click", reporting(action));

onClick("cancel", () => post(`${path}/cancel`));
for (const [ending, type] of Object.entries(DOWNLOADS)) {
  onClick(`download-${ending}`, () => download(`${path}/result`, type, fileName("result", latest.status, ending)));
}
onClick("edit", async () => {
  openRequest(await getText(`${path}/problem`));
  noteSolved({ id: latest.id, request: meaning() });
  editor.focus();
});
