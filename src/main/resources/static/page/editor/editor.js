// @ts-check
// The draft's text in Ace, with its faults underlined in place.
import { button, element, note, prose } from "../controls.js";
import { html } from "../dom.js";
import { draft, onChange, update } from "../draft.js";
import { count, number } from "../format.js";
import { locate } from "../locate.js";
import { enableCompletion } from "./completion.js";
import { isJson } from "./language.js";
import { formulaMode, jsonMode } from "./mode.js";

/** @typedef {{detail: string, pointer: string, line?: number, column?: number}} Fault */

const feedback = element("feedback");
const editor = ace.edit(element("problem"));
const { session } = editor;

/** @type {number[]} */
let markers = [];

editor.renderer.setTheme(/** @type {any} */ ({ cssClass: "ace-switchback" }));
editor.renderer.setScrollMargin(8, 8, 0, 0);
editor.setOptions({
  minLines: 16,
  maxLines: 28,
  wrap: true,
  tabSize: 2,
  useWorker: false,
  showPrintMargin: false,
  showFoldWidgets: false,
  displayIndentGuides: false,
  highlightActiveLine: false,
  placeholder: "Write formulas, paste JSON, or pick an example.",
});
enableCompletion(editor);
// Tab moves the focus, so that the page works by keyboard.
editor.commands.removeCommand("indent");
editor.commands.removeCommand("outdent");
editor.container.querySelector("textarea")?.setAttribute("aria-label", "The model, as formulas or JSON");

session.setNewLineMode("unix");
session.on("change", () => {
  clearMarks();
  // Ace must finish its own handling of a change before the mode may switch.
  queueMicrotask(() => editor.getValue() !== draft.text && update({ text: editor.getValue() }));
});

/** Follows the draft. Text that is replaced this way comes back with Ctrl + Z. */
function show() {
  session.setMode(isJson(draft.text) ? jsonMode : formulaMode);
  if (editor.getValue() === draft.text) return;
  editor.setValue(draft.text, -1);
  clearFeedback();
}

onChange(show);
session.setValue(draft.text);
show();

export const focus = () => editor.focus();

function clearMarks() {
  markers.forEach((id) => session.removeMarker(id));
  markers = [];
  session.clearAnnotations();
}

export function clearFeedback() {
  clearMarks();
  feedback.replaceChildren();
}

/** @param {{variableCount: number, method: {type: string}, worstCaseSteps?: number, memoryBytes: number}} plan */
export function showValidation({ variableCount, method, worstCaseSteps, memoryBytes }) {
  const steps = worstCaseSteps == null ? "" : ` at most ${number(worstCaseSteps, 3)} steps and`;
  const summary =
    `Valid, with ${count(variableCount, "variable")}. The ${method.type} method ` +
    `needs${steps} about ${number(memoryBytes / 1e6, 2)} MB.`;
  showSuccess(summary);
}

/** @param {string} text */
export function showSuccess(text) {
  clearMarks();
  feedback.replaceChildren(note("good", text));
}

/**
 * Lists the faults of the text that was sent, and underlines them if it has not changed since.
 * @param {string} sent
 * @param {{status: number, errors: Fault[]}} refusal
 */
export function showFaults(sent, { status, errors }) {
  clearMarks();
  const faults = errors.map((fault) => ({ ...fault, range: sent === draft.text ? rangeOf(fault, status) : null }));
  const items = faults.map(({ detail, pointer, range }) => {
    if (!range) return html("li", {}, pointer && html("code", {}, `${pointer} `), prose(detail));
    markers.push(session.addMarker(range, "fault", "text", true));
    const place = `Line ${range.start.row + 1}${isJson(sent) ? `  ${pointer}` : ""}`;
    return html(
      "li",
      {},
      button(place, () => select(range), { class: "link" }),
      prose(detail),
    );
  });
  session.setAnnotations(
    faults.flatMap(({ detail, range }) => (range ? [{ row: range.start.row, text: detail, type: "error" }] : [])),
  );
  feedback.replaceChildren(html("ul", { class: "note bad faults" }, items));
  const first = faults.find(({ range }) => range)?.range;
  if (first && !editor.isFocused()) editor.scrollToLine(first.start.row, true, false, () => {});
}

/**
 * @param {Fault} fault
 * @param {number} status
 */
function rangeOf(fault, status) {
  if (!isJson(draft.text)) return fault.line && fault.column ? partAt(fault.line - 1, fault.column - 1) : null;
  const pointer = fault.line ? `/model/${fault.line - 1}` : fault.pointer;
  const span = locate(draft.text, { ...fault, pointer }, status === 400);
  const position = (/** @type {number} */ index) => session.getDocument().indexToPosition(index, 0);
  return span && ace.Range.fromPoints(position(span.start), position(span.end));
}

/**
 * The word, string or character at a place, with the brackets that open there.
 * @param {number} row
 * @param {number} codePoints the column, as the service counts it
 */
function partAt(row, codePoints) {
  const line = session.getLine(row);
  const start = Math.max(0, Math.min([...line].slice(0, codePoints).join("").length, line.length - 1));
  let end = start + (/^(?:"[^"]*"|[\p{L}\p{M}\p{N}_]+|[<>=!]=|.)/u.exec(line.slice(start))?.[0].length ?? 1);
  const opening = [start, end].find((column) => line[column] === "(");
  const closing =
    opening === undefined ? null : /** @type {any} */ (session).findMatchingBracket({ row, column: opening + 1 });
  if (closing?.row === row) end = closing.column + 1;
  return new ace.Range(row, start, row, end);
}

/** @param {import("ace-builds").Ace.Range} range */
function select(range) {
  editor.focus();
  editor.selection.setRange(range);
  editor.scrollToLine(range.start.row, true, false, () => {});
}
