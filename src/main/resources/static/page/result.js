// A result in plain words.
import { conflictTables, constraintTables } from "./constraints.js";
import { hint, note } from "./controls.js";
import { byId, html, table } from "./dom.js";
import { atMost, count, duration, number, standing } from "./format.js";
import { valueCards } from "./values/cards.js";
import { showSweep } from "./values/sweep.js";

const SLIGHT_VIOLATION = 1e-6;
const SLIGHT_STEP = 1e-6;
const MOST_MOVES = 8;
const SHOWN_SHARE = 1e-5;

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
  ["sweep", "verdict", "figures", "values", "constraints"].forEach((id) => byId(id).replaceChildren());
}

/** The headline figures of a result or of a moment's progress. */
export function showFigures({ status, objective, lowerBound, upperBound, gap, iteration, iterations, seconds }) {
  const bound = upperBound == null ? { "Lower bound": number(lowerBound, 8) } : { "Upper bound": number(upperBound, 8) };
  const share = gap > SHOWN_SHARE * Math.abs(objective) && objective ? ` (${number((100 * gap) / Math.abs(objective), 2)}%)` : "";
  const values = { Objective: number(objective, 8), ...bound, Gap: number(gap, 3) + share };
  const figures = {
    ...(status !== "INFEASIBLE" && status !== "UNBOUNDED" && values),
    Steps: (iterations ?? iteration).toLocaleString("en"),
    Time: duration(seconds),
  };
  const entry = ([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value));
  byId("figures").replaceChildren(...Object.entries(figures).map(entry));
}

export function showResult(result, path) {
  if (result.runs?.length) showSweep(result, (run, position) => showRun(run, { path, run: position, status: run.status }));
  else showRun(result, { path, status: result.status });
}

function showRun(result, source) {
  const notes = [...scope(result), ...violation(result), ...result.warnings];
  byId("verdict").replaceChildren(
    html("p", { class: "claim" }, CLAIMS[result.status](result)),
    ...notes.map((text) => note("partial", text)),
  );
  showFigures(result);
  // An infeasible or unbounded problem has no answer, so its last point is not shown.
  const reasons = { INFEASIBLE: conflictTables, UNBOUNDED: rayOf }[result.status];
  byId("values").replaceChildren(...(reasons ? reasons(result) : [...priorities(result), ...valueCards(result, source)]));
  byId("constraints").replaceChildren(...(reasons ? [] : constraintTables(result)));
}

function priorities({ objectives }) {
  if (!(objectives?.length > 1)) return [];
  const rows = objectives.map(({ line, status, objective, lowerBound, upperBound }) => [
    `Line ${line}`,
    number(objective, 8),
    number(lowerBound ?? upperBound, 8),
    status ? standing({ state: "FINISHED", status }).label : "Not reached",
  ]);
  return [table("Priorities", ["Objective", "Value", "Bound", "Status"], rows, "numbers")];
}

function rayOf({ ray, variables }) {
  const largest = (ray ?? []).reduce((most, step) => Math.max(most, Math.abs(step)), 0);
  const moves = (ray ?? []).flatMap((step, j) =>
    Math.abs(step) > SLIGHT_STEP * largest ? [`${variables?.[j] ?? `x[${j}]`} ${step > 0 ? "rises" : "falls"}`] : []);
  const rest = moves.length > MOST_MOVES ? `, with ${count(moves.length - MOST_MOVES, "other")}` : "";
  return moves.length > 0 ? [hint(`Nothing stops it as ${moves.slice(0, MOST_MOVES).join(", ")}${rest}.`)] : [];
}

function scope({ certificate, status }) {
  if (certificate?.checked === false) return [status === "INFEASIBLE" ? "This is the word of HiGHS's search." : "The point was checked on your data. The bound is the word of HiGHS's search."];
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
