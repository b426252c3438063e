// @ts-check
// JSON whose objects keep their order. JavaScript sorts keys such as "2024" ahead of the rest,
// which would reorder an axis of labels, so those keys carry a mark while they are in memory.

const MARK = "\uE000";

/** @param {string} text */
export const parse = (text) => JSON.parse(text.replace(/([{,]\s*")(\d+"\s*:)/g, `$1${MARK}$2`));

/** A key as the service wrote it. @param {string} key */
export const label = (key) => (key.startsWith(MARK) ? key.slice(1) : key);

/** @param {unknown} value */
export const stringify = (value) => JSON.stringify(value).replaceAll(`"${MARK}`, '"');

/**
 * Indented JSON, in which short values and lists of numbers stay on one line.
 * @param {unknown} value
 * @returns {string}
 */
export function pretty(value, indent = "") {
  if (value === null || typeof value !== "object") return stringify(value);
  const list = Array.isArray(value);
  const parts = Object.entries(value).map(
    ([key, each]) => (list ? "" : `${stringify(key)}: `) + pretty(each, `${indent}  `),
  );
  const [open, close] = list ? "[]" : "{}";
  const line = open + parts.join(", ") + close;
  if (line.length < 70 || (list && value.some((each) => typeof each === "number"))) return line;
  return `${open}\n${parts.map((part) => `${indent}  ${part}`).join(",\n")}\n${indent}${close}`;
}
