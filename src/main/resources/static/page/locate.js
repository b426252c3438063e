// Finds where a fault lies in the text of a problem.

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],:]|[^\s{}[\],:"]+/g;

/** The {start, end} of a fault: its line and column if it gives them, or else its pointer. */
export function locate(text, fault, unreadable) {
  const place = unreadable && /line (\d+), column (\d+)/.exec(fault.detail);
  if (!place) return unreadable || fault.pointer === "" ? null : atPointer(text, fault.pointer);
  const lines = text.split("\n").slice(0, place[1]);
  const last = lines.pop();
  const lineStart = lines.reduce((sum, line) => sum + line.length + 1, 0);
  // The service counts columns in bytes.
  const before = new TextDecoder().decode(new TextEncoder().encode(last).slice(0, place[2] - 1));
  const start = Math.max(0, Math.min(lineStart + before.length, text.length - 1));
  return { start, end: start + 1 };
}

/** The member or entry at a JSON pointer. For a missing member, the object that lacks it. */
function atPointer(text, pointer) {
  const steps = pointer.split("/").slice(1).map((s) => s.replaceAll("~1", "/").replaceAll("~0", "~"));
  const tokens = text.matchAll(TOKEN);
  const next = () => tokens.next().value;

  /** Reads past the value that opens with this token, and returns where it ends. */
  function skip(token) {
    let depth = 0;
    for (; token; token = next()) {
      if ("{[".includes(token[0])) depth++;
      if ("}]".includes(token[0])) depth--;
      if (depth === 0) return token.index + token[0].length;
    }
    return text.length;
  }

  function child(opening, step) {
    for (let index = 0, token = next(); token && !"}]".includes(token[0]); index++) {
      const named = opening[0] === "{";
      const value = named ? next() && next() : token;
      if ((named ? JSON.parse(token[0]) : String(index)) === step) return { first: token, value };
      skip(value);
      token = next()?.[0] === "," ? next() : undefined;
    }
    return null;
  }

  let found = { value: next() };
  found.first = found.value;
  for (const step of steps) {
    if (!"{[".includes(found.value[0])) break;
    const inner = child(found.value, step);
    if (!inner) return { start: found.first.index, end: found.value.index + 1 };
    found = inner;
  }
  return { start: found.first.index, end: skip(found.value) };
}
