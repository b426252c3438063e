// The latest jobs, each with a link of its own.
import { get } from "./api.js";
import { byId, html } from "./dom.js";
import { standing } from "./format.js";

const LINK = "#/jobs/";

export const linkTo = (id) => LINK + id;

/** The id of the job that the address names, if any. */
export const linkedJob = () => (location.hash.startsWith(LINK) ? location.hash.slice(LINK.length) : "");

export async function listRecent() {
  const { items } = await get("/jobs?limit=12");
  const list = byId("recent");
  const focused = list.contains(document.activeElement) && document.activeElement.hash;
  list.replaceChildren(...(items.length > 0 ? items.map(entry) : [html("li", { class: "hint" }, "None yet.")]));
  [...list.querySelectorAll("a")].find((link) => link.hash === focused)?.focus();
}

function entry(job) {
  const { label, tone } = standing(job);
  const when = new Date(job.createdAt).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  return html(
    "li",
    {},
    html("a", { href: linkTo(job.id), "aria-current": job.id === linkedJob() }, job.name || job.id),
    html("time", { class: "hint", datetime: job.createdAt }, when),
    html("span", { class: `badge ${tone}` }, label),
  );
}
