// @ts-check
// What the display has sent.

import { byId, make } from "./dom.js";

/** @import { LogEntry } from "./server.js" */

const MAX_LINES = 500;
const list = byId("log");

export function clearLog() {
  list.replaceChildren();
}

/**
 * It scrolls along, unless the user has scrolled back.
 * @param {LogEntry[]} entries
 */
export function addToLog(entries) {
  if (entries.length === 0) return;
  const isAtEnd = list.scrollHeight - list.scrollTop - list.clientHeight < 8;
  list.append(...entries.map(line));
  while (list.childElementCount > MAX_LINES) list.firstElementChild?.remove();
  if (isAtEnd) list.scrollTop = list.scrollHeight;
}

/** @param {LogEntry} entry */
function line({ seconds, text, hex }) {
  if (hex === null) return make("li", { class: "start" }, text);
  return make(
    "li",
    {},
    make("span", { class: "time" }, `${seconds.toFixed(2)} s`),
    make("span", {}, text),
    make("span", { class: "hex" }, hex),
  );
}

byId("clear-log").addEventListener("click", clearLog);
