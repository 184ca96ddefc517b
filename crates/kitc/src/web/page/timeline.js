// @ts-check
// What has happened to the display, one row for each event.

import { byId, make, typed } from "./dom.js";
import { anchor } from "./links.js";

/** @import { Row } from "./server.js" */

/** Of each category, as in timeline.rs. */
const MAX_ROWS = 500;

const list = byId("timeline");
const filter = typed("timeline-filter", HTMLInputElement);
const switches = [...byId("categories").querySelectorAll("button")];

/** The rows of each category, oldest first. @type {Map<string, HTMLElement[]>} */
const kept = new Map();
/** It scrolls along, unless the user has scrolled back. */
let isFollowing = true;

export function clearTimeline() {
  list.replaceChildren();
  kept.clear();
  isFollowing = true;
}

/** @param {Row[]} rows */
export function addToTimeline(rows) {
  if (rows.length === 0) return;
  for (const row of rows) {
    const [element, own] = [render(row), kept.get(row.category) ?? []];
    element.hidden = !isWanted(element);
    list.append(element);
    kept.set(row.category, own);
    if (own.push(element) > MAX_ROWS) own.shift()?.remove();
  }
  follow();
}

/**
 * Marks the commands of a host's packet, and scrolls to them.
 * @param {number} packet
 * @returns {boolean} Whether the timeline still has them.
 */
export function showPacket(packet) {
  const rows = kept.get("host") ?? [];
  const found = rows.filter((row) => row.classList.toggle("found", row.dataset.packet === `${packet}`));
  for (const row of found) row.hidden = false;
  if (found.length === 0) return false;
  isFollowing = false;
  found[0].scrollIntoView({ block: "nearest" });
  return true;
}

/** @param {Row} row */
function render({ seconds, category, text, detail, indent, link, packet }) {
  const attributes = { "data-category": category, "data-packet": `${packet ?? ""}` };
  if (category === "start") return make("li", attributes, text);
  const words = make("span", { class: "text" }, text, " ", make("span", { class: "detail" }, detail));
  words.style.setProperty("--indent", `${indent}`);
  return make(
    "li",
    attributes,
    make("span", { class: "time" }, `${seconds.toFixed(2)} s`),
    make("span", { class: "category" }, category === "sent" ? "response" : category),
    words,
    make("span", { class: "place" }, link ? anchor(link) : packet ? `packet ${packet}` : ""),
  );
}

/** @param {HTMLElement} row */
function isWanted(row) {
  const own = switches.find(({ dataset }) => dataset.category === row.dataset.category);
  const text = [...row.childNodes].map((part) => part.textContent).join(" ");
  const hasText = text.toLowerCase().includes(filter.value.trim().toLowerCase());
  return own?.ariaPressed !== "false" && hasText;
}

function applyFilters() {
  for (const row of [...kept.values()].flat()) row.hidden = !isWanted(row);
  isFollowing = true;
  follow();
}

function follow() {
  if (isFollowing) list.scrollTop = list.scrollHeight;
}

for (const button of switches) {
  button.addEventListener("click", () => {
    button.ariaPressed = String(button.ariaPressed !== "true");
    applyFilters();
  });
}
filter.addEventListener("input", applyFilters);
list.addEventListener("scroll", () => {
  isFollowing = list.scrollHeight - list.scrollTop - list.clientHeight < 8;
});
new ResizeObserver(follow).observe(list);
byId("clear-timeline").addEventListener("click", clearTimeline);
