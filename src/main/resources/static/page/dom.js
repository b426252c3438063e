// Builds elements. Strings become text nodes, so users' text is never read as markup.

export const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

export const html = (tag, attributes, ...children) =>
  fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export function table(caption, headings, rows, kind = "") {
  const row = (tag, cells) => html("tr", {}, cells.map((cell) => html(tag, {}, String(cell))));
  const head = html("thead", {}, row("th", headings));
  const body = html("tbody", {}, rows.map((cells) => row("td", cells)));
  return html(
    "div",
    { class: `scroll ${kind}`, tabindex: 0, role: "group", "aria-label": caption },
    html("table", {}, html("caption", {}, caption), head, body),
  );
}

/** Wraps an action so that its failure shows at the top of the page. */
export const reporting = (action) => async (...args) => {
  const notice = byId("notice");
  notice.hidden = true;
  try {
    await action(...args);
  } catch (error) {
    if (error.name === "AbortError" || error.status === 401) return;
    notice.textContent = error.message;
    notice.hidden = false;
  }
};
