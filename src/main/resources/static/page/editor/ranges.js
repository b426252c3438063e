// @ts-check
// The values to try for a parameter: "1, 2, 5", "0 to 1 in 11" or "0.01 to 100 in 9 log".

const RANGE = /^(\S+)\s+to\s+(\S+)(?:\s+in\s+(\d+))?(\s+log)?$/;
const DEFAULT_COUNT = 11;
const MOST_VALUES = 10_000;

/**
 * @param {string} name the parameter's, for the error
 * @param {string} text
 * @returns {number[]}
 */
export function valuesOf(name, text) {
  const range = RANGE.exec(text.trim());
  const values = range
    ? spaced(Number(range[1]), Number(range[2]), Number(range[3] ?? DEFAULT_COUNT), Boolean(range[4]))
    : (text.match(/[^\s,;]+/g) ?? []).map(Number);
  // "0,5" may be one number with a decimal comma, or two numbers.
  if (values.every(Number.isFinite) && !/^\s*-?\d+,\d+\s*$/.test(text)) return values;
  throw new SyntaxError(
    `The values of ${name} cannot be read. Write 0.5, or 1, 2, 5, or 0 to 1 in 11, or 0.01 to 100 in 9 log.`,
  );
}

/**
 * @param {number} from
 * @param {number} to
 * @param {number} count
 * @param {boolean} logarithmic
 */
function spaced(from, to, count, logarithmic) {
  if (count < 2 || count > MOST_VALUES || (logarithmic && from * to <= 0)) return [NaN];
  return Array.from({ length: count }, (_, i) => {
    const share = i / (count - 1);
    return Number((logarithmic ? from * (to / from) ** share : from + (to - from) * share).toPrecision(12));
  });
}
