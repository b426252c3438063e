// Calls to the service. Everything goes through fetch, because EventSource and links send no key.
import { byId } from "./dom.js";
import { parse } from "./json.js";

const KEY = "switchback.key";

const NO_KEY = "This service needs a key. Press Key, at the top of the page, to enter yours.";

/** Advice on how to call curl is of no use here. It always has a sentence of its own. */
const withoutCurl = (detail) =>
  detail.split(/(?<=\.) (?=[A-Z])/).filter((sentence, i) => i === 0 || !/\bcurl -/.test(sentence)).join(" ");

/** A refusal by the service, with its faults. */
export class Refusal extends Error {
  constructor(status, errors) {
    const faults = errors.map((error) => ({ ...error, detail: status === 401 ? NO_KEY : withoutCurl(error.detail) }));
    super(faults.map((error) => error.detail).join(" "));
    this.status = status;
    this.errors = faults;
  }
}

/** Asks for the key, and settles once the dialog closes with whether one was entered. */
export function askForKey(reason) {
  const dialog = byId("key-dialog");
  if (!dialog.open) {
    byId("key-reason").textContent = reason;
    byId("key").value = "";
    dialog.returnValue = "";
    dialog.showModal();
  }
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => resolve(dialog.returnValue !== ""), { once: true }));
}

byId("key-form").addEventListener("submit", (event) => {
  event.preventDefault();
  sessionStorage.setItem(KEY, byId("key").value.trim());
  byId("locked").hidden = true;
  byId("key-dialog").close("entered");
});

byId("key-cancel").addEventListener("click", () => byId("key-dialog").close(""));

export async function call(path, options = {}) {
  const key = sessionStorage.getItem(KEY);
  const headers = { ...options.headers, ...(key && { Authorization: `Bearer ${key}` }) };
  const response = await fetch(`api/v1${path}`, { ...options, headers }).catch((error) => {
    throw error.name === "AbortError" ? error : new Error("The service does not answer.");
  });
  if (response.ok) return response;
  const reason = key ? "The service does not know that key." : "This service needs a key.";
  if (response.status === 401) {
    // Once the dialog was dismissed, a banner stands in for it.
    const changed = key !== sessionStorage.getItem(KEY);
    if (changed || (byId("locked").hidden && (await askForKey(reason)))) return call(path, options);
    byId("locked").hidden = false;
  }
  const refusal = await response.json().catch(() => ({}));
  const plain = [{ pointer: "", detail: `The service answered ${response.status}.` }];
  throw new Refusal(response.status, refusal.errors ?? plain);
}

export const get = async (path, signal) => parse(await getText(path, signal));

export const getText = async (path, signal) => (await call(path, { signal })).text();

export async function post(path, body, signal) {
  const headers = typeof body === "string" ? { "Content-Type": "application/json" } : {};
  return (await call(path, { method: "POST", body, headers, signal })).json();
}

/** Yields the data of each server-sent event until the stream ends. */
export async function* events(path, signal) {
  const response = await call(path, { signal });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const blocks = (pending + chunk.value).split("\n\n");
    pending = blocks.pop();
    for (const block of blocks) {
      const data = block.split("\n").filter((line) => line.startsWith("data:"));
      if (data.length > 0) yield parse(data.map((line) => line.slice(5)).join("\n"));
    }
  }
}
