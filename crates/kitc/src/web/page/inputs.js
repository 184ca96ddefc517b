// @ts-check
// Controls for the port, the analogue inputs and the key matrix, as far as the display has them.

import { byId, make, numbered, row, volts } from "./dom.js";
import { act } from "./server.js";

/** @import { Hardware, Pins } from "./server.js" */
/** @typedef {{element: HTMLElement, show?: (pins: Pins) => void}} Control */

/** @type {Control[]} */
let controls = [];
let builtFor = "";

/**
 * @param {Hardware} hardware
 * @param {Pins} pins
 */
export function showInputs({ inputs, full_scale }, pins) {
  const shape = [inputs, full_scale, pins.matrix_keys].join();
  if (shape !== builtFor) {
    builtFor = shape;
    controls = [
      ...(inputs ? [port(inputs)] : []),
      ...(full_scale ? numbered(pins.analog_inputs.length, (n) => analog(n, full_scale)) : []),
      ...(pins.matrix_keys ? [matrix(pins.matrix_keys)] : []),
    ];
    byId("input-rows").replaceChildren(...controls.map(({ element }) => element));
    byId("inputs").hidden = controls.length === 0;
  }
  for (const control of controls) control.show?.(pins);
}

/**
 * @param {number} count
 * @returns {Control}
 */
function port(count) {
  const buttons = numbered(count, (number) => {
    const title = `Input ${number}: lit when high`;
    const button = make("button", { id: `input-${number}`, title }, `${number}`);
    button.addEventListener("click", () => {
      // At once, so that a second click undoes the first however soon it comes.
      const high = button.ariaPressed !== "true";
      button.ariaPressed = String(high);
      act({ type: "input", number, high });
    });
    return button;
  });
  return {
    element: row("Port", make("div", { class: "pins" }, ...buttons)),
    show({ inputs }) {
      buttons.forEach((button, bit) => (button.ariaPressed = String(((inputs >> bit) & 1) === 1)));
    },
  };
}

/**
 * @param {number} channel
 * @param {number} fullScale
 * @returns {Control}
 */
function analog(channel, fullScale) {
  const label = `AIN${channel}`;
  const range = { type: "range", min: "0", max: `${fullScale}`, step: "10" };
  const slider = make("input", { id: `analog-${channel}`, "aria-label": label, ...range });
  const reading = make("output", {});
  slider.addEventListener("input", () => {
    act({ type: "analog", channel, millivolts: slider.valueAsNumber }, label);
  });
  return {
    element: row(label, slider, reading),
    show({ analog_inputs }) {
      const millivolts = analog_inputs[channel - 1];
      reading.value = volts(millivolts);
      if (!slider.matches(":active")) slider.valueAsNumber = millivolts;
    },
  };
}

/**
 * @param {number} count
 * @returns {Control}
 */
function matrix(count) {
  return { element: row("Keys", make("div", { class: "pins" }, ...numbered(count, matrixKey))) };
}

/**
 * It is down for as long as the pointer, Space or Enter holds it.
 * @param {number} key
 */
function matrixKey(key) {
  const button = make("button", { id: `key-${key}`, title: `Matrix key ${key}` }, `${key}`);
  let isDown = false;
  /** @param {boolean} down */
  const hold = (down) => {
    if (down !== isDown) act(down ? { type: "key-down", key } : { type: "key-up" });
    isDown = down;
  };
  button.addEventListener("pointerdown", (event) => hold(event.button === 0));
  button.addEventListener("keydown", (event) => hold([" ", "Enter"].includes(event.key)));
  for (const type of ["pointerup", "pointerleave", "keyup", "blur"]) {
    button.addEventListener(type, () => hold(false));
  }
  return button;
}
