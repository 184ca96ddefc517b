// @ts-check
// A failed build's errors over the screen, and the warnings of compiler and simulator below it.

import { byId, make, typed } from "./dom.js";
import { anchor } from "./links.js";

/** @import { Build, Problem } from "./server.js" */

const overlay = typed("errors", HTMLDetailsElement);

/** @type {Problem[]} */
let warnings = [];
/** @type {Problem[]} */
let reports = [];

/** @param {Build} build */
export function showBuild(build) {
  overlay.hidden = !build.errors;
  overlay.open = true;
  byId("errors-heading").textContent = document.body.classList.contains("no-display")
    ? "The display starts once this is mended"
    : "Not reloaded: the display runs on as it was";
  byId("errors-text").replaceChildren(...marked(build.errors ?? ""));
  byId("first-error").replaceChildren(...(build.first_error ? [anchor(build.first_error)] : []));
  warnings = build.warnings;
  list();
}

/**
 * The compiler's messages, with their headings in bold.
 * @param {string} messages
 */
export function marked(messages) {
  // Splitting at a group puts the headings at the odd places.
  const pieces = messages.trimEnd().split(/^((?:error|warning)\[.*\n?)/m);
  return pieces.map((text, index) => (index % 2 ? make("strong", {}, text) : text));
}

/** @param {Problem[]} current */
export function showReports(current) {
  reports = current;
  list();
}

function list() {
  const lines = [...reports, ...warnings].map(({ text, hints, link }) => {
    const advice = hints.map((hint) => make("div", { class: "hint" }, hint));
    return make("li", {}, ...(link ? [anchor(link), ": "] : []), text, ...advice);
  });
  byId("problems").replaceChildren(...lines);
  byId("problem-count").textContent = String(lines.length);
  byId("warnings").hidden = lines.length === 0;
}
