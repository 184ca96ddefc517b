// @ts-check
// The pointer as a finger on the panel, and the outlines of what answers to it.

import { byId, make, typed } from "./dom.js";
import { canvas } from "./screen.js";
import { act } from "./server.js";

/** @import { Area } from "./server.js" */

const outlines = byId("areas");
const showsOutlines = typed("show-areas", HTMLInputElement);

/** @type {Area[]} */
let areas = [];
/** The panel feels one finger. @type {?{id: number, x: number, y: number}} */
let finger = null;

/** @param {Area[]} current */
export function showAreas(current) {
  areas = current;
  outlines.replaceChildren(...areas.map(outline));
}

/** @param {Area} area */
function outline([left, top, right, bottom]) {
  const box = make("div", {});
  box.style.left = `calc(100% * ${left} / var(--columns))`;
  box.style.top = `calc(100% * ${top} / var(--rows))`;
  box.style.width = `calc(100% * ${right - left + 1} / var(--columns))`;
  box.style.height = `calc(100% * ${bottom - top + 1} / var(--rows))`;
  return box;
}

/**
 * The display's pixel that is nearest to the pointer.
 * @param {PointerEvent} event
 */
function pixelAt({ clientX, clientY }) {
  const box = canvas.getBoundingClientRect();
  /** @type {(share: number, count: number) => number} */
  const pixel = (share, count) => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
  return {
    x: pixel((clientX - box.left) / box.width, canvas.width),
    y: pixel((clientY - box.top) / box.height, canvas.height),
  };
}

canvas.addEventListener("pointerdown", (event) => {
  if (finger || event.button !== 0) return;
  const point = pixelAt(event);
  finger = { id: event.pointerId, ...point };
  canvas.setPointerCapture(event.pointerId);
  act({ type: "touch-down", ...point });
});

canvas.addEventListener("pointermove", (event) => {
  const { x, y } = pixelAt(event);
  byId("pointer").textContent = `x ${x}, y ${y}`;
  const isTouchable = areas.some(
    ([left, top, right, bottom]) => x >= left && x <= right && y >= top && y <= bottom,
  );
  canvas.classList.toggle("touchable", isTouchable);
  if (finger?.id === event.pointerId && (finger.x !== x || finger.y !== y)) {
    Object.assign(finger, { x, y });
    act({ type: "touch-drag", x, y }, "drag");
  }
});

for (const type of /** @type {const} */ (["pointerup", "pointercancel", "lostpointercapture"])) {
  canvas.addEventListener(type, (event) => {
    if (finger?.id !== event.pointerId) return;
    finger = null;
    act({ type: "touch-up" });
  });
}

canvas.addEventListener("pointerleave", () => byId("pointer").replaceChildren());
showsOutlines.addEventListener("change", () => (outlines.hidden = !showsOutlines.checked));
