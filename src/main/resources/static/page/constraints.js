// @ts-check
// A result's constraints: each row's limit and slack, or the rows that conflict.
import { hint } from "./controls.js";
import { table } from "./dom.js";
import { number } from "./format.js";

/**
 * @typedef {object} Constraint
 * @property {string} name
 * @property {string[] | null} [labels]
 * @property {number[] | null} values
 * @property {number[] | null} multipliers
 * @property {(number | null)[] | null} [limits] absent, like the next two, in results from before release 0.3.0
 * @property {(number | null)[] | null} [slacks]
 * @property {boolean[] | null} [binding]
 *
 * @typedef {object} Result
 * @property {Constraint[]} constraints
 * @property {{checked?: boolean | null} | null} [certificate]
 * @property {{name: string, row: number, label?: string | null, loosenBy?: number | null}[] | null} [conflict]
 * @property {{name: string, side: string, bound: number, loosenBy?: number | null}[] | null} [conflictBounds]
 */

const MOST_ROWS = 200;

/** In the order in which rows are listed. */
const STATES = ["broken", "binds", "has room", "–"];

/**
 * @param {string} caption
 * @param {string[]} headings
 * @param {string[][]} rows
 */
const shortened = (caption, headings, rows, total = rows.length) => [
  table(caption, headings, rows.slice(0, MOST_ROWS), "numbers"),
  ...(total > MOST_ROWS ? [hint(`The workbook has ${(total - MOST_ROWS).toLocaleString("en")} more.`)] : []),
];

/**
 * @param {string} name
 * @param {string | null | undefined} label
 * @param {number | null} row null for a constraint of one row
 */
const rowName = (name, label, row) =>
  label != null ? `${name}[${label}]` : row === null ? name : `${name}, row ${row}`;

/** @param {Result} result */
export function conflictTables({ conflict, conflictBounds, constraints }) {
  const several = new Set(constraints.filter(({ values }) => Number(values?.length) > 1).map(({ name }) => name));
  const rows = [
    ...(conflict ?? []).map(({ name, row, label, loosenBy }) => [
      rowName(name, label, several.has(name) ? row : null),
      number(loosenBy),
    ]),
    ...(conflictBounds ?? []).map(({ name, side, bound, loosenBy }) => [
      `${name} ${side === "LOWER" ? "≥" : side === "UPPER" ? "≤" : "="} ${number(bound)}`,
      number(loosenBy),
    ]),
  ];
  if (rows.length === 0) return [];
  const meaning = hint("Loosening any one of them by its shortfall ends this conflict. Another may remain.");
  return [...shortened("These cannot hold together", ["Constraint", "Shortfall"], rows), meaning];
}

/**
 * @param {Constraint} constraint
 * @param {number} row
 */
function stateOf({ binding, slacks }, row) {
  if (!binding) return "–";
  return binding[row] ? "binds" : Number(slacks?.[row]) < 0 ? "broken" : "has room";
}

/** @param {Result} result */
export function constraintTables({ constraints, certificate }) {
  const rows = constraints.flatMap((each) =>
    (each.values ?? []).map((_, row) => ({ each, row, state: stateOf(each, row) })),
  );
  if (rows.length === 0) return [];
  const cells = STATES.flatMap((first) => rows.filter(({ state }) => state === first))
    .slice(0, MOST_ROWS)
    .map(({ each: { name, labels, values, limits, slacks, multipliers }, row, state }) => [
      rowName(name, labels?.[row], Number(values?.length) > 1 ? row : null),
      number(values?.[row]),
      number(limits?.[row]),
      number(state === "binds" ? 0 : slacks?.[row]),
      state,
      // An interior-point method leaves a trace of a multiplier on a row with room.
      number(state === "has room" && multipliers ? 0 : multipliers?.[row], 4),
    ]);
  const fixed = certificate?.checked === false ? ", while the whole numbers stay as they are" : "";
  const meaning = `Loosening a limit that binds by one unit improves the objective by about its multiplier's size${fixed}.`;
  return [
    ...shortened("Constraints", ["Name", "Value", "Limit", "Slack", "State", "Multiplier"], cells, rows.length),
    ...(rows.some(({ each, state }) => state === "binds" && each.multipliers) ? [hint(meaning)] : []),
  ];
}
