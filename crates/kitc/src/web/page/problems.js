// @ts-check
// A failed build's errors over the screen, and the warnings of compiler and simulator below it.

import { byId, make, typed } from "./dom.js";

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
  // Splitting at a group puts the headings at the odd places.
  const pieces = (build.errors ?? "").trimEnd().split(/^(error\[.*\n?)/m);
  const marked = pieces.map((text, index) => (index % 2 ? make("strong", {}, text) : text));
  byId("errors-text").replaceChildren(...marked);
  warnings = build.warnings.map(({ message, file, line, hints }) => ({
    text: line === null ? message : `${file}:${line}: ${message}`,
    hints,
  }));
  list();
}

/** @param {Problem[]} current */
export function showReports(current) {
  reports = current;
  list();
}

function list() {
  const lines = [...reports, ...warnings].map(({ text, hints }) =>
    make("li", {}, text, ...hints.map((hint) => make("div", { class: "hint" }, hint))),
  );
  byId("problems").replaceChildren(...lines);
  byId("problem-count").textContent = String(lines.length);
  byId("problem-count").hidden = lines.length === 0;
}
