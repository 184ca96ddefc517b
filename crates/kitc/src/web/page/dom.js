// @ts-check
// Finding and making elements. Text goes in as text nodes, never as markup.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function typed(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no #${id}`);
  return element;
}

/** @param {string} id */
export function byId(id) {
  return typed(id, HTMLElement);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 */
export function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/**
 * @param {string} label
 * @param {...Node} children
 */
export function row(label, ...children) {
  return make("div", { class: "row" }, make("span", {}, label), ...children);
}

/**
 * @template T
 * @param {number} count
 * @param {(number: number) => T} each Called with 1 to `count`.
 */
export function numbered(count, each) {
  return Array.from({ length: count }, (_, index) => each(index + 1));
}

const NOTICE_MILLISECONDS = 10_000;
/** @type {number | undefined} */
let noticeTimer;

/**
 * Says something in a corner, for a while.
 * @param {...(Node | string)} parts
 */
export function notify(...parts) {
  const notice = byId("notice");
  notice.replaceChildren(...parts);
  notice.hidden = false;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.hidden = true), NOTICE_MILLISECONDS);
}

/**
 * However often the result is called, `work` runs once at a time, and once more after the last call.
 * @param {() => Promise<void>} work
 * @returns {() => Promise<void>}
 */
export function oneAtATime(work) {
  let isRunning = false;
  let isStale = false;
  return async () => {
    isStale = true;
    if (isRunning) return;
    isRunning = true;
    while (isStale) {
      isStale = false;
      await work();
    }
    isRunning = false;
  };
}

/** @param {number} millivolts */
export function volts(millivolts) {
  return `${(millivolts / 1000).toFixed(2)} V`;
}
