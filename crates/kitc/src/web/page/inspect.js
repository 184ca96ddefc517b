// @ts-check
// The command that drew the pixel under the pointer.

import { byId, make, notify, oneAtATime, typed } from "./dom.js";
import { anchor, openPlace } from "./links.js";
import { canvas, cover, pixelAt } from "./screen.js";
import { originOf } from "./server.js";
import { showPacket } from "./timeline.js";

/** @import { Pixel, PixelOrigin } from "./server.js" */

const HINT = "Point at the screen to see what drew it.";

const mode = typed("inspect", HTMLInputElement);
const extent = byId("extent");

/** Null while the pointer is off the screen. @type {?Pixel} */
let pointed = null;

/**
 * Whether a click is meant for the source, and not for the touch panel.
 * @param {MouseEvent} event
 */
export function isInspecting({ ctrlKey, metaKey }) {
  return mode.checked || ctrlKey || metaKey;
}

export const refreshOrigin = oneAtATime(async () => {
  const origin = pointed && (await originOf(pointed));
  const isShown = pointed !== null && origin !== null;
  extent.hidden = !isShown || !canvas.classList.contains("inspecting");
  if (isShown) cover(extent, origin.extent);
  const parts = isShown ? describe(origin) : [make("span", {}, pointed ? "Nothing has drawn here." : HINT)];
  byId("origin").replaceChildren(...parts);
});

/** @param {PixelOrigin} origin */
function describe({ command, sender, link, packet }) {
  const place = link ? [anchor(link)] : [];
  const from = packet ? `${sender}, packet ${packet}` : sender;
  return [make("code", {}, command), make("span", {}, from), ...place];
}

/** @param {Pixel} pixel */
async function goToOrigin(pixel) {
  const origin = await originOf(pixel);
  if (origin?.link) await openPlace(origin.link);
  else if (origin && !(origin.packet && showPacket(origin.packet))) {
    notify(make("code", {}, origin.command), ` comes from ${origin.sender}.`);
  }
}

canvas.addEventListener("pointermove", (event) => {
  pointed = pixelAt(event);
  byId("pointer").textContent = `x ${pointed.x}, y ${pointed.y}`;
  canvas.classList.toggle("inspecting", isInspecting(event));
  void refreshOrigin();
});

canvas.addEventListener("pointerleave", () => {
  pointed = null;
  byId("pointer").replaceChildren();
  void refreshOrigin();
});

canvas.addEventListener("click", (event) => {
  if (isInspecting(event)) void goToOrigin(pixelAt(event));
});
