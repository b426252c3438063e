// @ts-check
// The job's badge. It is green only while the answer belongs to what the editor holds.
import { element } from "./controls.js";
import { onChange, request } from "./draft.js";
import { standing } from "./format.js";
import { PREFIX, tryStorage } from "./history.js";
import { parse, stringify } from "./json.js";

/** @typedef {{id: string, state: string, status?: string | null}} Job */

const KEY = `solved ${PREFIX}`;

/** The job that the draft last stood for. @type {{id?: string, request?: string, refused?: boolean}} */
let solved = tryStorage(() => JSON.parse(sessionStorage.getItem(KEY) ?? "")) ?? {};

/** @type {Job | null} */
let shown = null;
let inContact = true;

/** The draft's request without its layout, or nothing if it cannot be read. */
export function meaning() {
  try {
    return stringify(parse(request()));
  } catch {
    return undefined;
  }
}

/** @param {typeof solved} outcome of the last press of Solve, or a job that was opened in the editor */
export function noteSolved(outcome) {
  solved = outcome;
  tryStorage(() => sessionStorage.setItem(KEY, JSON.stringify(solved)));
  show();
}

/** @param {Job | null} job */
export function showBadge(job, answers = true) {
  [shown, inContact] = [job, answers];
  show();
}

/** @param {Job} job */
function doubtAbout({ id }) {
  if (!inContact) return "The service does not answer. This is the last that was heard of the job.";
  if (solved.refused) return "The last Solve was refused, so this answer is an earlier one.";
  if (id !== solved.id) return "This job was not solved from the draft in the editor. “Edit this model” opens its own.";
  return solved.request === meaning() ? "" : "The model or its data has changed since this job. Press Solve again.";
}

function show() {
  const [badge, note] = [element("state"), element("doubt")];
  badge.hidden = !shown;
  if (!shown) return;
  const doubt = doubtAbout(shown);
  const { label, tone } = standing(shown);
  const text = !inContact ? "No contact" : doubt ? `${label}, for another draft` : label;
  // A screen reader announces each change of these two.
  if (badge.textContent !== text) badge.textContent = text;
  if (note.textContent !== doubt) note.textContent = doubt;
  badge.className = `badge ${doubt ? "past" : tone}`;
  note.hidden = !doubt;
}

onChange(show);
