// For two variables: the feasible region, the objective's levels, the data and the method's path.
import { getText, post } from "./api.js";
import { byId, html, svg } from "./dom.js";
import { number } from "./format.js";

const [WIDTH, HEIGHT, LEFT, BELOW] = [400, 300, 56, 42];
const FARTHEST = 100;

/** With no feasible point, what each constraint allows is shown alone, in a tone of its own. */
const alone = (index) => `alone ${["good", "partial", "bad", "busy"][index % 4]}`;

export async function draw(job, trace, signal) {
  const { x, variables, status, conflict } = job.result;
  // An interior-point method may stray so far that nothing else would show.
  const reach = FARTHEST * Math.max(1, ...[...x, ...(trace[0]?.x ?? [])].map(Math.abs));
  const path = [...trace.flatMap((moment) => (moment.x?.every((v) => Math.abs(v) <= reach) ? moment.x : [])), ...x];
  const extremes = [Math.min, Math.max].flatMap((pick) =>
    [0, 1].map((axis) => pick(...path.filter((_, i) => i % 2 === axis))));
  const query = new URLSearchParams({ around: [...x, ...extremes].join() });
  const problem = await getText(`/jobs/${job.id}/problem`, signal);
  const sketch = await post(`/problems/sketch?${query}`, problem, signal);
  if (conflict?.length) {
    sketch.regions = sketch.regions.filter(({ name }) => conflict.some((row) => row.name === name));
  }
  const names = variables ?? ["x[0]", "x[1]"];
  const answer = status === "INFEASIBLE" || status === "UNBOUNDED" ? [] : x;
  const proved = status === "OPTIMAL" || status === "GUARANTEED";
  byId("picture").replaceChildren(drawing(sketch, path, answer, names), legend(sketch, answer, proved));
  byId("picture").hidden = false;
}

function drawing({ window: view, feasible, regions, levels, points }, path, answer, names) {
  const across = (x) => (WIDTH * (x - view.left)) / (view.right - view.left);
  const down = (y) => (HEIGHT * (view.top - y)) / (view.top - view.bottom);
  const pairs = (flat) => flat.flatMap((v, i) => (i % 2 ? [] : [[across(v), down(flat[i + 1])]]));
  const shape = (tag, kind, flat, title) =>
    svg(tag, { class: kind, points: pairs(flat).join(" ") }, title && svg("title", {}, title));
  const dots = (kind, flat, r) => pairs(flat).map(([cx, cy]) => svg("circle", { class: kind, cx, cy, r }));
  const label = (x, y, anchor, text, more) => svg("text", { x, y, "text-anchor": anchor, ...more }, text);
  const empty = feasible.length === 0;
  const box = `${-LEFT} -8 ${WIDTH + LEFT + 12} ${HEIGHT + BELOW + 8}`;
  return svg(
    "svg",
    { viewBox: box, role: "img", "aria-label": `The problem over ${names[0]} and ${names[1]}` },
    svg(
      "svg",
      { width: WIDTH, height: HEIGHT },
      shape("polygon", "feasible", feasible),
      empty ? [] : levels.map((level) => shape("polygon", "level", level)),
      regions.map(({ name, polygon }, i) => shape("polygon", empty ? alone(i) : "region", polygon, name)),
      shape("polyline", "path", path),
      dots("step", path, 2),
      dots("point", points, points.length > 400 ? 1.5 : 4),
      dots("answer", answer, 6),
    ),
    svg("rect", { class: "frame", width: WIDTH, height: HEIGHT }),
    ticks(view.left, view.right).map((x) => label(across(x), HEIGHT + 16, "middle", number(x))),
    ticks(view.bottom, view.top).map((y) => label(-5, down(y) + 4, "end", number(y))),
    label(WIDTH / 2, HEIGHT + 34, "middle", names[0]),
    label(-HEIGHT / 2, 12 - LEFT, "middle", names[1], { transform: "rotate(-90)" }),
  );
}

/** Round numbers between two ends. */
function ticks(low, high) {
  const rough = (high - low) / 6;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

function legend({ feasible, regions, points }, answer, proved) {
  const key = (kind, text) => html("span", { class: `key ${kind}` }, text);
  return html(
    "figcaption",
    { class: "legend" },
    feasible.length > 0
      ? [key("feasible", "feasible"), key("level", "equal objective")]
      : regions.map(({ name }, i) => key(alone(i), name)),
    points.length > 0 && key("point", "data"),
    key("path", "path"),
    answer.length > 0 && key("answer", proved ? "answer" : "best so far"),
  );
}
