// @ts-check
// Completes keywords, functions, the model's own names, and the columns and values of its tables.
import { knownTables } from "../data/tables.js";
import { draft } from "../draft.js";
import { KEYWORDS, definitionsOf, functions, isJson, isName } from "./language.js";

/** @typedef {import("ace-builds").Ace.Completion} Completion */

/** @type {import("ace-builds").Ace.Completer} */
const completer = {
  triggerCharacters: [".", '"'],
  getCompletions(_editor, session, { row, column }, prefix, done) {
    done(null, isJson(draft.text) ? [] : completions(session.getLine(row).slice(0, column), prefix));
  },
};

/** @param {import("ace-builds").Ace.Editor} editor */
export function enableCompletion(editor) {
  editor.setOptions({ enableBasicAutocompletion: [completer], enableLiveAutocompletion: [completer] });
  // Tab or a click takes a completion. Enter does so only after the arrow keys, and otherwise ends the line.
  let picking = false;
  const closeIfDone = (/** @type {KeyboardEvent} */ { key }) => {
    const list = /** @type {any} */ (editor).completer;
    const open = Boolean(list?.popup?.isOpen);
    // An open list would also keep a dot from opening the next one.
    if (key === "Enter" ? !picking : open && /^[^\p{L}\p{N}_]$/u.test(key)) list?.detach();
    picking = open && (key === "ArrowDown" || key === "ArrowUp");
  };
  editor.container.addEventListener("keydown", closeIfDone, true);
  // Ace keeps the old help text when typing narrows the list but leaves its first row chosen.
  // It also narrows the list on a timer, which may still be pending.
  editor.on("input", () => {
    const list = /** @type {any} */ (editor).completer;
    if (!list?.popup?.isOpen) return;
    list.updateCompletions(true);
    list.updateDocTooltip();
  });
}

/**
 * @param {string} before the line up to the cursor
 * @param {string} prefix the part of a word that a completion replaces
 * @returns {Completion[]}
 */
function completions(before, prefix) {
  const open = /"[^"]*$|#.*$/.exec(before.replace(/"[^"]*"/g, (text) => " ".repeat(text.length)))?.[0];
  if (open) return open.startsWith("#") ? [] : insideString(open.slice(1), prefix);
  const lead = before.slice(0, before.length - prefix.length);
  if (/^\d/.test(prefix) || /"$|\b\d+\.$|^\s*(variable|parameter|let|output)\s+$/.test(lead)) return [];
  if (lead.endsWith(".")) return afterDot(/([\p{L}\p{N}_]*)\.$/u.exec(lead)?.[1] ?? "");
  return [
    ...(lead.trim() === "" ? KEYWORDS.map((word) => ({ value: word, meta: "keyword", score: 3 })) : []),
    ...definitionsOf(draft.text).map(({ name, kind }) => ({ value: name, meta: kind, score: 2 })),
    ...Object.keys(draft.data).map((name) => ({ value: name, meta: "data", score: 2 })),
    ...functions.map(({ name, signature, summary, curvature }) => ({
      caption: name,
      snippet: `${name}($0)`,
      meta: curvature ?? "function",
      docText: `${signature}\n\n${summary}`,
      score: 1,
    })),
  ];
}

/** The owner's columns, or every table's if the owner is derived from one. @param {string} owner */
function afterDot(owner) {
  const tables = knownTables();
  const own = tables.filter(({ name }) => name === owner);
  return (own.length > 0 ? own : tables)
    .flatMap(({ table }) => table.columns)
    .filter(({ name }) => isName(name))
    .map(({ name, type }) => ({ value: name, meta: type }));
}

/**
 * Column names and text values may hold spaces, so the prefix may be only their last word.
 * @param {string} typed
 * @param {string} prefix
 */
function insideString(typed, prefix) {
  const kept = typed.slice(0, typed.length - prefix.length);
  return knownTables()
    .flatMap(({ table }) => table.columns)
    .flatMap(({ name, type, levels }) => [
      { text: name, meta: type, score: 2 },
      ...(levels ?? []).map((text) => ({ text, meta: name, score: 1 })),
    ])
    .filter(({ text }) => text.startsWith(kept))
    .map(({ text, meta, score }) => ({
      caption: text,
      value: JSON.stringify(text.slice(kept.length)).slice(1, -1),
      meta,
      score,
    }));
}
