// @ts-check
// Earlier drafts, which the browser keeps. Each has a key of its own, so that no tab overwrites another's.

/**
 * @typedef {import("./draft.js").Draft} Draft
 * @typedef {Draft & {key: string, savedAt?: number}} Kept
 */

// Two services under one host differ in their path prefix.
export const PREFIX = `switchback.draft ${new URL(".", location.href).pathname}`;

const MOST_DRAFTS = 30;
const MOST_CHARACTERS = 2_000_000;

/** The drafts of this visit, also those that storage refused. @type {Map<string, string>} */
const own = new Map();

export const newKey = () => `${PREFIX} ${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;

/**
 * Storage may be off or full. Work then lasts as long as the page.
 * @template T
 * @param {() => T} use
 */
export function tryStorage(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/** Newest first. @returns {Kept[]} */
export function keptDrafts() {
  const stored = tryStorage(() => Object.entries(localStorage)) ?? [];
  const drafts = new Map([...stored.filter(([key]) => key === PREFIX || key.startsWith(`${PREFIX} `)), ...own]);
  return [...drafts]
    .map(([key, json]) => ({ ...tryStorage(() => JSON.parse(json)), key }))
    .filter(({ text }) => typeof text === "string")
    .sort((a, b) => (b.savedAt ?? 0) - (a.savedAt ?? 0));
}

/**
 * @param {string} key
 * @param {Draft} draft
 */
export function keep(key, draft) {
  const json = JSON.stringify({ ...draft, savedAt: Date.now() });
  const added = !own.has(key);
  own.set(key, json);
  if (json.length > MOST_CHARACTERS / 4) return;
  if (added) tryStorage(dropOldest);
  tryStorage(() => localStorage.setItem(key, json));
}

function dropOldest() {
  let characters = 0;
  keptDrafts().forEach(({ key }, age) => {
    characters += localStorage.getItem(key)?.length ?? 0;
    if (age >= MOST_DRAFTS || characters > MOST_CHARACTERS) localStorage.removeItem(key);
  });
}
