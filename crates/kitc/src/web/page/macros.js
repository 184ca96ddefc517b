// @ts-check
// The list of macros to run, and the choice of page.

import { byId, make, typed } from "./dom.js";
import { act } from "./server.js";

/** @import { Macro, Project } from "./server.js" */

const filter = typed("macro-filter", HTMLInputElement);
const pageChoice = typed("page", HTMLSelectElement);

/** @type {Macro[]} */
let macros = [];

/** @param {Project} project */
export function showMacros(project) {
  const pages = Array.from({ length: project.pages }, (_, page) => {
    const isUsed = page === 0 || project.used_pages.includes(page);
    return make("option", { value: `${page}` }, isUsed ? `${page}` : `${page} (empty)`);
  });
  pageChoice.replaceChildren(...pages);
  pageChoice.value = String(project.page);
  byId("page-choice").hidden = project.pages < 2;
  // A list that is made anew loses the focus, and a click that has begun.
  if (JSON.stringify(macros) === JSON.stringify(project.macros)) return;
  macros = project.macros;
  list();
}

function list() {
  const sought = filter.value.trim().toLowerCase();
  const found = macros.filter(({ noun, number, name }) =>
    `${noun} ${number ?? ""} ${name ?? ""}`.toLowerCase().includes(sought),
  );
  const lines = found.flatMap((macro, index) => {
    const isFirst = index === 0 || heading(found[index - 1]) !== heading(macro);
    return isFirst ? [make("h3", {}, heading(macro)), button(macro)] : [button(macro)];
  });
  byId("macros").replaceChildren(...lines);
}

/** @param {Macro} macro */
function heading({ kind, noun, number }) {
  if (number === null) return "system macros";
  return kind === "Macro" ? "normal macros" : `${noun}s`;
}

/** @param {Macro} macro */
function button({ kind, number, name }) {
  const label = name ?? `${kind} ${number ?? ""}`.trim();
  const numeral = make("span", { class: "number" }, `${number ?? ""}`);
  const element = make("button", { "data-macro": label }, numeral, label);
  element.addEventListener("click", () => act({ type: "macro", kind, number: number ?? 0 }));
  return element;
}

filter.addEventListener("input", list);
pageChoice.addEventListener("change", () => act({ type: "page", number: Number(pageChoice.value) }));
