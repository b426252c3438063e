// @ts-check
// Ace's modes: one that colours formulas, and its own for JSON.

const { Mode: TextMode } = ace.require("ace/mode/text");
const { TextHighlightRules } = ace.require("ace/mode/text_highlight_rules");
const { CstyleBehaviour } = ace.require("ace/mode/behaviour/cstyle");

// Ace compiles its rules without the Unicode flag, so letters are given as a range.
const NAME = "[A-Za-z_\\u00C0-\\uFFFF][\\w\\u00C0-\\uFFFF]*";

class FormulaRules extends TextHighlightRules {
  $rules = {
    start: [
      { token: "comment", regex: "#.*$" },
      { token: "string", regex: `"(?:[^"\\\\]|\\\\.)*"?|'(?:[^'\\\\]|\\\\.)*'?` },
      { token: "keyword", regex: "^\\s*(?:variable|parameter|let|output|m(?:in|ax)imi[sz]e|subject\\s+to)\\b" },
      { token: "keyword", regex: "\\b(?:integer|binary|symmetric|psd)\\b(?=\\s*(?:[<>,;#]|$))" },
      { token: "entity.name", regex: `${NAME}(?=:\\s)` },
      { token: "support.function", regex: `${NAME}(?=\\()` },
      { token: "identifier", regex: NAME },
      { token: "constant.numeric", regex: "(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?" },
      { token: "keyword.operator", regex: "[-+*/@^<>=!&|~]+" },
      { token: "paren.lparen", regex: "[[(]" },
      { token: "paren.rparen", regex: "[\\])]" },
    ],
  };
}

class FormulaMode extends TextMode {
  HighlightRules = FormulaRules;
  $behaviour = new CstyleBehaviour();
  lineCommentStart = "#";
}

/** @type {import("ace-builds").Ace.SyntaxMode} */
export const formulaMode = /** @type {any} */ (new FormulaMode());

/** @type {import("ace-builds").Ace.SyntaxMode} */
export const jsonMode = new (ace.require("ace/mode/json").Mode)();
