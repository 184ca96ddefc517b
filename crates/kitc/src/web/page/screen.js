// @ts-check
// The display's picture, with a whole number of the monitor's pixels to each of its own.

import { byId, make, numbered, typed } from "./dom.js";

export const canvas = typed("screen", HTMLCanvasElement);
const bench = byId("bench");
const zoom = typed("zoom", HTMLSelectElement);

const MAX_ZOOM = 8;
/** The bezel and some air, in CSS pixels. */
const SURROUND = 32;
/** Without its light the picture stays just readable. */
const UNLIT = 0.3;

let isLoading = false;
let isStale = false;

/** However often it is called, one picture is on its way at a time. */
export async function refreshScreen() {
  isStale = true;
  if (isLoading) return;
  isLoading = true;
  while (isStale) {
    isStale = false;
    try {
      const response = await fetch("/screen.png");
      draw(await createImageBitmap(await response.blob()));
    } catch {
      // kitc has gone. When it is back, it announces its screen.
    }
  }
  isLoading = false;
}

/** @param {ImageBitmap} picture */
function draw(picture) {
  const { width, height } = picture;
  if (canvas.width !== width || canvas.height !== height) {
    Object.assign(canvas, { width, height });
    byId("size").textContent = `${width} × ${height}`;
    byId("bezel").style.setProperty("--columns", String(width));
    byId("bezel").style.setProperty("--rows", String(height));
    resize();
  }
  canvas.getContext("2d")?.drawImage(picture, 0, 0);
  picture.close();
}

function resize() {
  const fitting = Math.min(
    (bench.offsetWidth - SURROUND) / canvas.width,
    (bench.offsetHeight - SURROUND) / canvas.height,
    MAX_ZOOM,
  );
  const scale = Math.max(1, Math.floor((Number(zoom.value) || fitting) * devicePixelRatio));
  canvas.style.width = `${(canvas.width * scale) / devicePixelRatio}px`;
  canvas.style.height = `${(canvas.height * scale) / devicePixelRatio}px`;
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
