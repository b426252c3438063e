// @ts-check
// Working models to start from: fits of one column, and portfolios.
import { isName } from "../editor/language.js";

/**
 * @typedef {import("./tables.js").Table} Table
 * @typedef {import("./tables.js").Column} Column
 * @typedef {{text: string, settings: Record<string, string>}} Start
 */

/** The names that these models define, which a dataset must therefore not have. */
export const TEMPLATE_NAMES =
  "used X y R mu w beta intercept fit score actual fitted penalty error validation_error cut shown rows_without_prediction ambition risk mean_return".split(
    " ",
  );

const MOST_PREDICTIONS = 100_000;
const MOST_LISTED_COLUMNS = 12;

export const LOSSES = {
  Median: "mean(abs(y - fit))",
  "Least-squares": "mean((y - fit)^2)",
  "0.9 quantile": "mean(quantile_loss(y - fit, 0.9))",
};

export const RISKS = { CVaR: "cvar(-R @ w, 0.95)", Volatility: "std(R @ w)" };

/** What a table of assets may hold, and how its returns follow. */
export const HOLDINGS = {
  Prices: (/** @type {string} */ table) => `returns(${table})`,
  Returns: (/** @type {string} */ table) => table,
  "Price ratios": (/** @type {string} */ table) => `${table} - 1`,
};

/** @param {string} text */
const quoted = (text) => JSON.stringify(text);

/** @param {string} text */
const oneLine = (text) => text.replace(/\s+/g, " ");

/**
 * @param {string} table
 * @param {string} name
 */
const columnOf = (table, name) => (isName(name) && name !== "T" ? `${table}.${name}` : `${table}[${quoted(name)}]`);

/**
 * The chosen columns of a table, without the rows that have gaps in them.
 * @param {string} name
 * @param {Table} table
 * @param {Column[]} chosen
 * @param {boolean} [numbered] whether the rows are labelled by their numbers in the table
 */
function selection(name, table, chosen, numbered = false) {
  const list = (/** @type {Column[]} */ columns) => columns.map((column) => quoted(column.name)).join(", ");
  const kept = new Set(chosen);
  const others = table.columns.filter((column) => !kept.has(column));
  let picked = `${name}[[${list(chosen)}]]`;
  if (others.length === 0) picked = name;
  else if (chosen.length > MOST_LISTED_COLUMNS && others.length < chosen.length)
    picked = `drop(${name}, ${list(others)})`;
  if (!chosen.some((column) => column.missing > 0)) return picked;
  return `dropna(${numbered ? `index(${picked})` : picked})`;
}

/**
 * @param {string} name the table's, in the model
 * @param {Table} table
 * @param {string} kind a key of LOSSES, "Lasso path" or "Logistic"
 * @param {Column} target
 * @param {Column[]} features
 * @returns {Start}
 */
export function fitModel(name, table, kind, target, features) {
  const chosen = [...features, target];
  const explaining = `drop(used, ${quoted(target.name)})`;
  const encoded = features.every(({ type }) => type === "number") ? explaining : `design(${explaining})`;
  const head = [
    `# ${kind} fit of ${oneLine(target.name)}`,
    `let used = ${selection(name, table, chosen, kind !== "Lasso path")}`,
  ];
  const variables = ["", "variable beta[columns(X)]", "variable intercept"];
  const shown = table.rows > MOST_PREDICTIONS ? "[:shown]" : "";
  const limit = shown
    ? [
        "# The fit uses every row. For a prediction of each, write `let shown = len(y)`",
        `let shown = minimum(len(y), ${MOST_PREDICTIONS})`,
        "output rows_without_prediction = len(y) - shown",
      ]
    : [];
  const y = columnOf("used", target.name);
  if (kind === "Lasso path") {
    const lines = [
      `let X = standardize(${encoded})`,
      `let y = (${y} - mean(${y})) / std(${y})`,
      "parameter penalty = 0.1",
      ...variables,
      "let error = y - X @ beta - intercept",
      "# Fit the first three quarters of the rows, and score the rest",
      "let cut = round(0.75 * len(y))",
      "minimize mean(error[:cut]^2) / 2 + penalty * norm1(beta)",
      "",
      `output validation_error = sqrt(mean(error[cut:]^2)) * std(${y})`,
    ];
    return { text: [...head, ...lines].join("\n"), settings: { penalty: "1 to 0.001 in 16 log" } };
  }
  const positive =
    target.type === "number"
      ? `${y} == max(${y})`
      : `${y} == ${quoted([...(target.levels ?? [])].sort().at(-1) ?? "")}`;
  const lines =
    kind === "Logistic"
      ? [
          `let X = ${table.sparse ? encoded : `standardize(${encoded})`}`,
          `let y = where(${positive}, 1, -1)`,
          "parameter penalty = 0.001",
          ...variables,
          "let score = X @ beta + intercept",
          "minimize mean(logistic(-y * score)) + penalty * sum_squares(beta)",
          "",
          ...limit,
          `output actual = (y${shown} + 1) / 2`,
          `output fitted = 1 / (1 + exp(-score${shown}))`,
        ]
      : [
          `let X = ${encoded}`,
          `let y = ${y}`,
          ...variables,
          "let fit = X @ beta + intercept",
          `minimize ${LOSSES[/** @type {keyof LOSSES} */ (kind)]}`,
          "",
          ...limit,
          `output actual = y${shown}`,
          `output fitted = fit${shown}`,
        ];
  return { text: [...head, ...lines].join("\n"), settings: {} };
}

/**
 * A frontier. Its targets lie between the assets' mean return and the best one, so each is feasible.
 * @param {string} name the table's, in the model
 * @param {Table} table
 * @param {Column[]} assets
 * @param {keyof HOLDINGS} holding
 * @param {keyof RISKS} risk
 * @returns {Start}
 */
export function portfolioModel(name, table, assets, holding, risk) {
  const date = table.columns.find(({ type }) => type === "date");
  const rows = selection(name, table, date ? [date, ...assets] : assets);
  const lines = [
    `# ${risk} frontier of ${name}`,
    `let R = ${HOLDINGS[holding](date ? `index(${rows}, ${quoted(date.name)})` : rows)}`,
    "let mu = mean(R, axis=0)",
    "# 0 asks for the average asset's return, 1 for the best's",
    "parameter ambition = 0.5",
    "",
    "variable w[columns(R)] >= 0",
    `minimize ${RISKS[risk]}`,
    "subject to",
    "  budget: sum(w) == 1",
    "  target: mu @ w >= mean(mu) + ambition * (max(mu) - mean(mu))",
    "",
    `output risk = ${RISKS[risk]}`,
    "output mean_return = mu @ w",
  ];
  return { text: lines.join("\n"), settings: { ambition: "0 to 0.9 in 10" } };
}
