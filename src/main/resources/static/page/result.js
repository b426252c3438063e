// A result in plain words.
import { note } from "./controls.js";
import { byId, html, table } from "./dom.js";
import { atMost, count, duration, number } from "./format.js";
import { valueCards } from "./values/cards.js";
import { showSweep } from "./values/sweep.js";

const MOST_ROWS = 200;
const SLIGHT_VIOLATION = 1e-6;
const RELATIVE_GAP = 1e-6;

const LIMITS = {
  TIME: "Time ran out",
  ITERATIONS: "The steps ran out",
  CANCELLED: "The job was cancelled",
};

const CLAIMS = {
  OPTIMAL: ({ gap }) =>
    gap > 0
      ? `This is the optimum: no feasible point is better by more than ${atMost(gap)}.`
      : "This is the optimum: no feasible point is better.",
  GUARANTEED: ({ guarantee, online }) =>
    online
      ? `Over ${count(online.rounds, "round")} the mean loss was ${number(online.meanLoss)}. That is ` +
        `at most ${atMost(online.regretBound)} above the best fixed choice in hindsight.`
      : `The method's theorem puts the objective within ${atMost(guarantee.objectiveGap)} of the ` +
        `optimum${guarantee.inExpectation ? ", on average over seeds" : ""}.`,
  ASSUMPTION_FAILED: () => "A constant given for the method proved wrong, so nothing is guaranteed.",
  INFEASIBLE: () => "No point meets all the constraints. Loosen one of those that conflict.",
  UNBOUNDED: () => "The objective improves without end. A constraint or a bound is probably missing.",
  LIMIT_REACHED: ({ limit }) => `${LIMITS[limit]} before the optimum was proved. This is the best point so far.`,
  NUMERICAL_ERROR: () =>
    "The numbers overflowed, or double precision allowed no more progress. This is the best point so far.",
};

export function clearResult() {
  ["sweep", "verdict", "figures", "tables"].forEach((id) => byId(id).replaceChildren());
}

/** The headline figures of a result or of a moment's progress. */
export function showFigures({ status, objective, lowerBound, upperBound, gap, iteration, iterations, seconds }) {
  const bound = upperBound == null ? { "Lower bound": number(lowerBound, 8) } : { "Upper bound": number(upperBound, 8) };
  const values = { Objective: number(objective, 8), ...bound, Gap: number(gap, 3) };
  const figures = {
    ...(status !== "INFEASIBLE" && values),
    Steps: (iterations ?? iteration).toLocaleString("en"),
    Time: duration(seconds),
  };
  const entry = ([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value));
  byId("figures").replaceChildren(...Object.entries(figures).map(entry));
}

export function showResult(result, path) {
  if (result.runs?.length) showSweep(result, (run) => showRun(run, path));
  else showRun(result, path);
}

function showRun(result, path) {
  const notes = [...scope(result), ...violation(result), ...result.warnings];
  byId("verdict").replaceChildren(
    html("p", { class: "claim" }, CLAIMS[result.status](result)),
    ...notes.map((text) => note("partial", text)),
  );
  showFigures(result);
  const tables = result.conflict?.length ? conflict(result) : [...valueCards(result, path), ...constraints(result)];
  byId("tables").replaceChildren(...tables);
}

function scope({ certificate }) {
  if (certificate?.scope !== "WITHIN_RADIUS") return [];
  const { center, radius } = certificate;
  const middle = center?.length <= 3 ? `(${center.map((v) => number(v, 3)).join(", ")})` : "the centre in the download";
  return [`The proof covers only the points within ${number(radius, 3)} of ${middle}.`];
}

function violation({ status, maxViolation, method }) {
  const allowed = maxViolation <= method.feasibilityTolerance;
  if (status === "INFEASIBLE" || maxViolation == null || (allowed && maxViolation <= SLIGHT_VIOLATION)) return [];
  const excuse = allowed ? ", which the tolerance allows. Its objective can therefore lie below the optimum" : "";
  return [`This point breaks a constraint by ${number(maxViolation, 3)}${excuse}.`];
}

function shortened(caption, headings, rows, total) {
  const rest = `The download has ${(total - MOST_ROWS).toLocaleString("en")} more.`;
  return [
    table(caption, headings, rows.slice(0, MOST_ROWS), "numbers"),
    ...(total > MOST_ROWS ? [html("p", { class: "hint" }, rest)] : []),
  ];
}

const rowName = (name, label, row) => (label != null ? `${name}[${label}]` : row === null ? name : `${name}, row ${row}`);

function conflict({ conflict: rows, constraints: all }) {
  const several = (name) => all.some((each) => each.name === name && each.values?.length > 1);
  const names = rows.map(({ name, row, label }) => [rowName(name, label, several(name) ? row : null)]);
  return shortened("These cannot hold together", ["Constraint"], names, names.length);
}

/**
 * The rows that bind come first. A row binds if the proof leans on it by more than the gap, because an
 * interior-point method leaves a trace of a multiplier on every row.
 */
function constraints({ constraints: all, gap, objective }) {
  const noise = Math.min(gap ?? 0, RELATIVE_GAP * Math.abs(objective ?? 0));
  const rows = all.flatMap(({ name, labels, values, multipliers }) => {
    const scale = (values ?? []).reduce((most, value) => Math.max(most, Math.abs(value)), 1);
    return (values ?? []).map((value, row) => ({
      name: rowName(name, labels?.[row], values.length > 1 ? row : null),
      value,
      multiplier: multipliers?.[row],
      leans: Math.abs(multipliers?.[row] ?? 0) * scale > noise,
    }));
  });
  if (rows.length === 0) return [];
  const binds = ({ leans }) => leans;
  const side = ({ multiplier, leans }) => (multiplier == null ? "–" : !leans ? "no" : multiplier > 0 ? "upper" : "lower");
  const cells = [...rows.filter(binds), ...rows.filter((row) => !binds(row))]
    .slice(0, MOST_ROWS)
    .map((row) => [row.name, number(row.value), side(row), number(side(row) === "no" ? 0 : row.multiplier, 4)]);
  const meaning = "Loosening a bound that binds by one unit improves the objective by about its multiplier's size.";
  return [
    ...shortened("Constraints", ["Name", "Value", "Binds", "Multiplier"], cells, rows.length),
    ...(rows.some(binds) ? [html("p", { class: "hint" }, meaning)] : []),
  ];
}
