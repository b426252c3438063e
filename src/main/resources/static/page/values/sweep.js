// @ts-check
// A sweep as curves, with a menu that picks the run to show in full.
import { element, hint, menu, note } from "../controls.js";
import { html, table } from "../dom.js";
import { count, number, standing } from "../format.js";
import { card } from "./cards.js";
import { drawPlot } from "./plots.js";
import { isScalar, largest, valueOf } from "./value.js";

/**
 * @typedef {object} Run
 * @property {string} status
 * @property {number | null} objective
 * @property {string[]} warnings
 * @property {Record<string, number>} parameters
 * @property {Record<string, any> | null} [values]
 *
 * @typedef {{name: string, values: (number | null)[]}} Measure one number of each run
 */

const MOST_LINES = 8;

/** Only proved runs are drawn, so that a curve claims no more than its points. @param {Run} run */
const isDrawn = ({ status }) => status === "OPTIMAL" || status === "GUARANTEED";

/**
 * @param {{runs: Run[], warnings?: string[]}} result
 * @param {(run: Run, position: number) => void} showRun
 */
export function showSweep({ runs, warnings = [] }, showRun) {
  const parameters = Object.keys(runs[0].parameters)
    .map((name) => ({ name, values: runs.map((run) => run.parameters[name]) }))
    .sort((a, b) => new Set(b.values).size - new Set(a.values).size);
  const title = (/** @type {Run} */ run) =>
    Object.entries(run.parameters)
      .map(([name, value]) => `${name} = ${number(value, 4)}`)
      .join(", ");
  const outcome = (/** @type {Run} */ run) => standing({ state: "FINISHED", status: run.status }).label;
  const chooser = menu(
    "Run",
    runs.map((run) => title(run) + (isDrawn(run) ? "" : `: ${outcome(run)}`)),
    0,
    (i) => pick(i),
  );
  const pick = (/** @type {number} */ position) => {
    /** @type {HTMLSelectElement} */ (chooser.control).selectedIndex = position;
    showRun(runs[position], position);
  };
  const example = Object.entries(runs.find(isDrawn)?.values ?? {});
  const measure = (/** @type {string} */ name, /** @type {(run: Run) => number | null} */ read) => ({
    name,
    values: runs.map((run) => (isDrawn(run) ? read(run) : null)),
  });
  const scalars = example
    .filter(([, raw]) => isScalar(raw))
    .map(([name]) => measure(name, (run) => run.values?.[name]));
  const measures = [...parameters, measure("objective", (run) => run.objective), ...scalars];
  const vectors = example.filter(([name, raw]) => !isScalar(raw) && !valueOf(name, raw).columns).map(([name]) => name);
  const left = runs.filter((run) => !isDrawn(run)).length;
  const rows = runs.map((run, i) => [...measures.map(({ values }) => number(values[i])), outcome(run)]);
  const common = warnings.filter((warning) => !runs.some((run) => run.warnings.includes(warning)));
  element("sweep").replaceChildren(
    ...common.map((warning) => note("partial", warning)),
    html(
      "div",
      { class: "pair" },
      left < runs.length && curveCard(measures, parameters, pick),
      vectors.length > 0 && parameters.length === 1 && pathCard(runs, vectors, parameters[0], pick),
    ),
    hint(
      left > 0
        ? `${left} of ${count(runs.length, "run")} have no proved answer, and are not drawn.`
        : `All ${count(runs.length, "run")} are proved. Click a point to see its run.`,
    ),
    html(
      "details",
      {},
      html("summary", {}, "The runs as a table"),
      table("Runs", [...measures.map(({ name }) => name), "Status"], rows, "numbers"),
    ),
    html("div", { class: "bar divided" }, chooser),
  );
  // The run to open is the first that is not proved, or else the middle one.
  pick(left > 0 ? runs.findIndex((run) => !isDrawn(run)) : Math.floor(runs.length / 2));
}

/**
 * One measure against another, with a line for each combination of the lesser parameters.
 * @param {Measure[]} measures
 * @param {Measure[]} parameters the one with the most values first
 * @param {(position: number) => void} pick
 */
function curveCard(measures, parameters, pick) {
  const named = (/** @type {RegExp} */ pattern) => measures.findLastIndex(({ name }) => pattern.test(name));
  const [risk, reward, score] = [/risk|volatility|cvar/i, /return/i, /error|score|loss/i].map(named);
  const frontier = risk >= 0 && reward >= 0 && risk !== reward;
  let [across, up] = frontier ? [risk, reward] : [0, score >= parameters.length ? score : parameters.length];
  const groups = parameters[0].values.map((_, i) =>
    parameters
      .slice(1)
      .map(({ name, values }) => `${name} = ${number(values[i], 4)}`)
      .join(", "),
  );
  const body = html("div", {});
  const choose = (/** @type {number[]} */ ...axes) => {
    [across, up] = axes;
    const [x, y] = [measures[across], measures[up]];
    const known = [...x.values.keys()].filter((i) => x.values[i] !== null);
    const lines = [...new Set(groups)].map((group) => ({
      label: group || y.name,
      // uPlot joins a line across undefined, and breaks it at null.
      values: known.map((i) => (groups[i] === group ? y.values[i] : undefined)),
    }));
    const places = known.map((i) => Number(x.values[i]));
    body.replaceChildren(
      drawPlot({
        xLabel: x.name,
        yLabel: y.name,
        x: places,
        lines,
        log: spansDecades(places),
        pick: (k) => pick(known[k]),
      }),
    );
  };
  choose(across, up);
  const names = measures.map(({ name }) => name);
  const menus = [menu("y", names, up, (i) => choose(across, i)), menu("x", names, across, (i) => choose(i, up))];
  return card(
    frontier ? "Frontier" : "Sweep",
    "",
    [],
    html("div", {}, body, html("div", { class: "bar axes" }, menus)),
  );
}

/**
 * The path of a vector's largest entries along the parameter.
 * @param {Run[]} runs
 * @param {string[]} names
 * @param {Measure} parameter
 * @param {(position: number) => void} pick
 */
function pathCard(runs, names, parameter, pick) {
  const body = html("div", {});
  const draw = (/** @type {number} */ position) => {
    const name = names[position];
    const values = runs.map((run) => (isDrawn(run) ? valueOf(name, run.values?.[name]) : null));
    const labels = values.find(Boolean)?.rows.labels ?? [];
    const paths = labels.map((label, i) => {
      const path = values.map((value) => value?.series[0][i] ?? null);
      return { label, values: path, size: largest({ series: [path] }) };
    });
    const lines = paths.sort((a, b) => b.size - a.size).slice(0, MOST_LINES);
    const x = parameter.values.map(Number);
    body.replaceChildren(drawPlot({ xLabel: parameter.name, x, lines, log: spansDecades(x), pick }));
    if (paths.length > MOST_LINES) body.append(hint(`The ${MOST_LINES} largest of ${count(paths.length, "value")}.`));
  };
  draw(0);
  return card("Path", "", [menu("of", names, 0, draw)], body);
}

/** @param {number[]} values */
const spansDecades = (values) => Math.min(...values) > 0 && Math.max(...values) >= 100 * Math.min(...values);
