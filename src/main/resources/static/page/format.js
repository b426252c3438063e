// Numbers and states in words.

export function number(value, digits = 6) {
  if (value == null) return "–";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size !== 0 && (size < 1e-3 || size >= 1e9) ? rounded.toExponential() : `${rounded}`;
  return text.replaceAll("-", "−").replace("e+", "e");
}

/** An upper bound to three digits. It is rounded up, so that it stays true. */
export function atMost(value) {
  if (value == null) return number(value);
  const rounded = Number(value.toPrecision(3));
  return number(rounded >= value ? rounded : rounded + 10 ** (Math.floor(Math.log10(Math.abs(value))) - 2), 3);
}

export const count = (value, noun) =>
  `${value.toLocaleString("en")} ${noun}${value === 1 ? "" : "s"}`;

export const duration = (seconds) =>
  seconds < 1 ? `${number(seconds * 1000, 2)} ms` : `${number(seconds, 3)} s`;

const TONES = {
  OPTIMAL: "good",
  GUARANTEED: "good",
  QUEUED: "busy",
  RUNNING: "busy",
  CANCELLED: "partial",
  LIMIT_REACHED: "partial",
};

/** A job's outcome, or its state until it has one. */
export function standing(job) {
  const key = job.state === "FINISHED" ? job.status : job.state;
  return { label: key[0] + key.slice(1).toLowerCase().replace("_", " "), tone: TONES[key] ?? "bad" };
}

export const when = (time) => new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

export const underWay = (job) => job.state === "QUEUED" || job.state === "RUNNING";
