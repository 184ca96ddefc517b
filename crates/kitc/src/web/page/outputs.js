// @ts-check
// All that the display drives besides its pixels.

import { byId, make, numbered, row, volts } from "./dom.js";

/** @import { Hardware, Pins } from "./server.js" */

/**
 * @param {Hardware} hardware
 * @param {Pins} pins
 */
export function showOutputs(hardware, pins) {
  const lamps = numbered(hardware.outputs, (number) => {
    const isHigh = ((pins.outputs >> (number - 1)) & 1) === 1;
    const element = lamp(`output-${number}`, isHigh, `${number}`);
    element.title = `Output ${number} is ${isHigh ? "high" : "low"}`;
    return element;
  });
  const light = make("progress", { max: "100", value: `${pins.backlight}`, "aria-hidden": "true" });
  const rows = [
    lamps.length > 0 && row("Port", make("div", { class: "pins" }, ...lamps)),
    pins.extended.length > 0 && row("Extended", text("extended", `${pins.extended.join(", ")} high`)),
    pins.pwm && row("PWM", text("pwm", `${pins.pwm[0]} Hz, ${pins.pwm[1]}% high`)),
    hardware.analog_output && row("Analogue", text("analog-output", volts(pins.analog_output))),
    row("Light", light, text("backlight", `${pins.backlight}%`)),
    hardware.buzzer && row("Buzzer", lamp("buzzer", pins.buzzer, pins.buzzer ? "on" : "off")),
  ];
  byId("outputs").replaceChildren(...rows.flatMap((element) => element || []));
}

/**
 * @param {string} id
 * @param {boolean} isOn
 * @param {string} label
 */
function lamp(id, isOn, label) {
  return make("span", { id, class: isOn ? "lamp on" : "lamp" }, label);
}

/**
 * @param {string} id
 * @param {string} value
 */
function text(id, value) {
  return make("output", { id }, value);
}
