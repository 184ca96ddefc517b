// @ts-check
// The pointer as a finger on the panel, and the outlines of what answers to it.

import { byId, make, typed } from "./dom.js";
import { isInspecting } from "./inspect.js";
import { canvas, cover, pixelAt } from "./screen.js";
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
  outlines.replaceChildren(...areas.map((area) => cover(make("div", {}), area)));
}

canvas.addEventListener("pointerdown", (event) => {
  if (finger || event.button !== 0 || isInspecting(event)) return;
  const point = pixelAt(event);
  finger = { id: event.pointerId, ...point };
  canvas.setPointerCapture(event.pointerId);
  act({ type: "touch-down", ...point });
});

canvas.addEventListener("pointermove", (event) => {
  const { x, y } = pixelAt(event);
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

showsOutlines.addEventListener("change", () => (outlines.hidden = !showsOutlines.checked));
