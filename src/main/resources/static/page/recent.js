// The jobs, a page at a time, each with a link of its own.
import { get } from "./api.js";
import { byId, html, reporting } from "./dom.js";
import { standing, underWay, when } from "./format.js";

const LINK = "#/jobs/";
const REFRESH_MILLISECONDS = 1500;

/** The queries of the pages down to the one that is shown, and of the one after it. */
const pages = ["?limit=12"];
let older = null;
let timer = 0;
let loading = new AbortController();

export const linkTo = (id) => LINK + id;

/** The id of the job that the address names, if any. */
export const linkedJob = () => (location.hash.startsWith(LINK) ? location.hash.slice(LINK.length) : "");

/** The list is read again for as long as it shows a job that is under way. */
export async function listRecent() {
  clearTimeout(timer);
  loading.abort();
  loading = new AbortController();
  const later = () => (timer = setTimeout(() => listRecent().catch(() => {}), REFRESH_MILLISECONDS));
  try {
    const { items, next } = await get(`/jobs${pages.at(-1)}`, loading.signal);
    older = next && next.slice(next.indexOf("?"));
    show(items);
    if (items.some(underWay)) later();
  } catch (error) {
    if (error.name === "AbortError") return;
    const unknown = byId("recent").querySelectorAll(".busy, .past");
    unknown.forEach((badge) => Object.assign(badge, { className: "badge past", textContent: "No contact" }));
    if (unknown.length > 0) later();
    throw error;
  }
}

export const showNewest = () => pages.splice(1);

function show(items) {
  byId("newer").hidden = pages.length === 1;
  byId("older").hidden = !older;
  const list = byId("recent");
  const focused = list.contains(document.activeElement) && document.activeElement.hash;
  list.replaceChildren(...(items.length > 0 ? items.map(entry) : [html("li", { class: "hint" }, "None yet.")]));
  [...list.querySelectorAll("a")].find((link) => link.hash === focused)?.focus();
}

function entry(job) {
  const { label, tone } = standing(job);
  return html(
    "li",
    {},
    html("a", { href: linkTo(job.id), "aria-current": job.id === linkedJob() }, job.name || job.id),
    html("time", { class: "hint", datetime: job.createdAt }, when(job.createdAt)),
    html("span", { class: `badge ${tone}` }, label),
  );
}

function turn(forward) {
  if (forward && older && older !== pages.at(-1)) pages.push(older);
  if (!forward && pages.length > 1) pages.pop();
  return listRecent();
}

byId("newer").addEventListener("click", reporting(() => turn(false)));
byId("older").addEventListener("click", reporting(() => turn(true)));
