// @ts-check
// The menu that brings an earlier draft back.
import { element } from "./controls.js";
import { html, reporting } from "./dom.js";
import { draft, draftOf, onChange, replace } from "./draft.js";
import { when } from "./format.js";
import { keptDrafts } from "./history.js";

const MOST_TITLE_CHARACTERS = 40;

const menu = /** @type {HTMLSelectElement} */ (element("drafts"));

/** @type {import("./history.js").Kept[]} */
let listed = [];

/** @param {import("./history.js").Kept} kept */
function title({ text, data, savedAt }) {
  const start = text
    .replace(/[\s#{"]+/g, " ")
    .trim()
    .slice(0, MOST_TITLE_CHARACTERS);
  return [start, Object.keys(data ?? {}).join(", "), savedAt && when(savedAt)].filter(Boolean).join(" · ");
}

function list() {
  const seen = new Set([JSON.stringify(draftOf(draft))]);
  listed = keptDrafts().filter((kept) => seen.size < seen.add(JSON.stringify(draftOf(kept))).size);
  menu.replaceChildren(menu.options[0], ...listed.map((kept) => html("option", {}, title(kept))));
  menu.selectedIndex = 0;
  menu.hidden = listed.length === 0;
}

menu.addEventListener(
  "change",
  reporting(() => replace(draftOf(listed[menu.selectedIndex - 1]))),
);
addEventListener("storage", list);
onChange(list);
list();
