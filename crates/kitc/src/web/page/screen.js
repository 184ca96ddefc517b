// @ts-check
// The display's picture, as large as there is room for.

import { byId, make, numbered, oneAtATime, typed } from "./dom.js";

/** @import { Area, Pixel } from "./server.js" */

export const canvas = typed("screen", HTMLCanvasElement);
const bench = byId("bench");
const zoom = typed("zoom", HTMLSelectElement);

const MAX_ZOOM = 8;
/** The bezel and some air, in CSS pixels. */
const SURROUND = 48;
/** Without its light the picture stays just readable. */
const UNLIT = 0.3;

/** @type {ImageBitmap | undefined} */
let picture;

export const refreshScreen = oneAtATime(async () => {
  try {
    const response = await fetch("/screen.png");
    show(await createImageBitmap(await response.blob()));
  } catch {
    // kitc has gone. When it is back, it announces its screen.
  }
});

/** @param {ImageBitmap} latest */
function show(latest) {
  const { width, height } = latest;
  const isResized = picture?.width !== width || picture.height !== height;
  picture?.close();
  picture = latest;
  if (!isResized) return draw();
  byId("size").textContent = `${width} × ${height}`;
  byId("bezel").style.setProperty("--columns", String(width));
  byId("bezel").style.setProperty("--rows", String(height));
  resize();
}

function draw() {
  const context = canvas.getContext("2d");
  if (!context || !picture) return;
  context.imageSmoothingEnabled = false;
  context.drawImage(picture, 0, 0, canvas.width, canvas.height);
}

/**
 * The canvas holds the next whole multiple of the picture, and the browser shrinks that smoothly.
 * So the display's pixels are sharp and of one size, whatever the scale.
 */
function resize() {
  if (!picture) return;
  const { width, height } = picture;
  const fitting = Math.min(
    (bench.offsetWidth - SURROUND) / width,
    (bench.offsetHeight - SURROUND) / height,
  );
  const chosen = Math.floor(Number(zoom.value) * devicePixelRatio);
  const scale = zoom.value ? Math.max(1, chosen) : Math.max(0.1, fitting * devicePixelRatio);
  Object.assign(canvas, { width: width * Math.ceil(scale), height: height * Math.ceil(scale) });
  canvas.style.width = `${(width * scale) / devicePixelRatio}px`;
  canvas.style.height = `${(height * scale) / devicePixelRatio}px`;
  draw();
}

/**
 * The display's pixel that is nearest to the pointer.
 * @param {MouseEvent} event
 * @returns {Pixel}
 */
export function pixelAt({ clientX, clientY }) {
  const box = canvas.getBoundingClientRect();
  /** @type {(share: number, count: number) => number} */
  const pixel = (share, count) => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
  return {
    x: pixel((clientX - box.left) / box.width, picture?.width ?? 0),
    y: pixel((clientY - box.top) / box.height, picture?.height ?? 0),
  };
}

/**
 * Lays an element within the bezel over an area of the screen.
 * @param {HTMLElement} box
 * @param {Area} area
 */
export function cover(box, [left, top, right, bottom]) {
  box.style.left = `calc(100% * ${left} / var(--columns))`;
  box.style.top = `calc(100% * ${top} / var(--rows))`;
  box.style.width = `calc(100% * ${right - left + 1} / var(--columns))`;
  box.style.height = `calc(100% * ${bottom - top + 1} / var(--rows))`;
  return box;
}

/** @param {number} percent */
export function showBacklight(percent) {
  canvas.style.filter = percent < 100 ? `brightness(${UNLIT + ((1 - UNLIT) * percent) / 100})` : "";
}

/** The window may move to a monitor with other pixels. */
function followResolution() {
  resize();
  const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
  query.addEventListener("change", followResolution, { once: true });
}

zoom.append(...numbered(MAX_ZOOM, (factor) => make("option", { value: `${factor}` }, `${factor}×`)));
zoom.addEventListener("change", resize);
new ResizeObserver(resize).observe(bench);
followResolution();
