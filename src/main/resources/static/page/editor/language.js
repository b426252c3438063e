// @ts-check
// What the page knows of the formula language: enough to colour and complete it, not to check it.
import { get } from "../api.js";

export const KEYWORDS = ["variable", "parameter", "let", "minimize", "maximize", "subject to", "output"];

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_]*`;

/** @type {{name: string, signature: string, summary: string, curvature?: string}[]} */
export const functions = [];

export async function loadFunctions() {
  const { items } = await get("/functions");
  functions.splice(0, functions.length, ...items);
}

/** @param {string} text */
export const isJson = (text) => /^\s*\{/.test(text);

/** @param {string} text */
export const isName = (text) => new RegExp(`^${NAME}$`, "u").test(text);

/** Comments, strings, and names with any dot before them. */
const TOKEN = new RegExp(String.raw`#.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\.?${NAME}`, "gu");

/** Every name outside strings and comments, but for those after a dot. @param {string} text */
export const wordsOf = (text) => new Set(text.match(TOKEN));

/**
 * The formulas with a value under another name. Functions, keyword arguments and constraints keep theirs.
 * @param {string} text
 * @param {string} from
 * @param {string} to
 */
export const renamed = (text, from, to) =>
  text.replace(TOKEN, (word, at) => {
    if (word !== from) return word;
    const [before, after] = [text.slice(0, at), text.slice(at + word.length)];
    const argument = /^\s*=(?!=)/.test(after) && /[(,]$/.test(before.trimEnd());
    const constraint = /^ *:/.test(after) && /(^|[\n;]|subject to)[ \t]*$/.test(before);
    return argument || constraint || after.startsWith("(") ? word : to;
  });

/** The names that statements define. @param {string} text */
export function definitionsOf(text) {
  const statement = new RegExp(`^[ \\t]*(variable|parameter|let|output)[ \\t]+(${NAME})[ \\t=]*([^#\\n]*)`, "gmu");
  return [...text.matchAll(statement)].map(([, kind, name, rest]) => ({ kind, name, rest: rest.trim() }));
}

/** @param {string} text */
export const parametersOf = (text) => definitionsOf(text).filter(({ kind }) => kind === "parameter");
