// The problem's text, and the marks that show where its faults are.
import { byId, html } from "./dom.js";
import { count, number } from "./format.js";
import { locate } from "./locate.js";

const area = byId("problem");
const marks = byId("marks");
const feedback = byId("feedback");

area.addEventListener("scroll", () => (marks.scrollTop = area.scrollTop));
area.addEventListener("input", () => {
  marks.replaceChildren();
  byId("examples").value = "";
});

export const text = () => area.value;

export function setText(value, example = "") {
  area.value = value;
  area.setSelectionRange(0, 0);
  area.scrollTop = 0;
  byId("examples").value = example;
  clearFeedback();
}

export function insert(value) {
  area.setRangeText(value, area.selectionStart, area.selectionEnd, "select");
  area.dispatchEvent(new Event("input"));
  area.focus();
}

export function clearFeedback() {
  marks.replaceChildren();
  feedback.replaceChildren();
}

export function showValidation({ variableCount, method, worstCaseSteps, memoryBytes }) {
  const steps = worstCaseSteps == null ? "" : ` at most ${number(worstCaseSteps, 3)} steps and`;
  const summary =
    `The problem is valid, with ${count(variableCount, "variable")}. The ${method.type} method ` +
    `needs${steps} about ${number(memoryBytes / 1e6, 2)} MB.`;
  feedback.replaceChildren(html("p", { class: "note good" }, summary));
}

/** Lists the faults of the text that was sent, each as a button that leads to its place. */
export function showFaults(sent, refusal) {
  const unreadable = refusal.status === 400;
  const faults = refusal.errors.map((fault) => ({ ...fault, span: locate(sent, fault, unreadable) }));
  const spans = faults.map((fault) => fault.span).filter(Boolean).sort((a, b) => a.start - b.start);
  if (sent === area.value) mark(spans);
  const items = faults.map((fault) => html("li", {}, placeButton(sent, fault), fault.detail));
  feedback.replaceChildren(html("ul", { class: "note bad faults" }, items));
  if (spans.length > 0) reveal(spans[0]);
}

function placeButton(sent, { pointer, span }) {
  if (!span) return null;
  const line = sent.slice(0, span.start).split("\n").length;
  const click = () => {
    area.focus();
    area.setSelectionRange(span.start, span.end);
    reveal(span);
  };
  return html("button", { type: "button", class: "link", click }, `Line ${line}  ${pointer}`);
}

/** Lays the same text under the editor, invisible but for the marks. */
function mark(spans) {
  const parts = [];
  let done = 0;
  for (const span of spans) {
    const start = Math.max(span.start, done);
    const end = Math.max(span.end, start);
    parts.push(area.value.slice(done, start));
    parts.push(html("mark", { "data-start": span.start }, area.value.slice(start, end)));
    done = end;
  }
  marks.replaceChildren(...parts, `${area.value.slice(done)}\n`);
}

function reveal(span) {
  const shown = marks.querySelector(`[data-start="${span.start}"]`);
  if (shown) area.scrollTop = shown.offsetTop - area.clientHeight / 3;
  marks.scrollTop = area.scrollTop;
}
