// @ts-check
// Where a host connects, and how slow and how bad its line is.

import { byId, make, typed } from "./dom.js";
import { setLine } from "./server.js";

/** @import { LineSettings } from "./server.js" */

const form = typed("line-settings", HTMLFormElement);
const fields = [...form.querySelectorAll("input")];

/** @param {string[]} ports */
export function showConnections(ports) {
  const attributes = { class: "chip", title: "A host program connects here" };
  byId("connections").replaceChildren(...ports.map((port) => make("span", attributes, port)));
  byId("line").hidden = ports.length === 0;
}

/** @param {LineSettings} settings */
export function showLine(settings) {
  for (const field of fields.filter((field) => field !== document.activeElement)) {
    field.value = `${settings[/** @type {keyof LineSettings} */ (field.name)] ?? ""}`;
  }
  const { baud, lose_packets, lose_acks, damage } = settings;
  const isFaulty = lose_packets + lose_acks + damage > 0;
  const words = [baud && `${baud} baud`, isFaulty && "faults"].filter(Boolean);
  byId("line-state").textContent = words.join(", ") || "ideal";
  byId("line-state").classList.toggle("faulty", isFaulty);
}

/**
 * An empty field is 0.
 * @param {keyof LineSettings} name
 */
function number(name) {
  return Number(fields.find((field) => field.name === name)?.value);
}

form.addEventListener("change", () => {
  if (!form.reportValidity()) return;
  void setLine({
    baud: number("baud") || null,
    lose_packets: number("lose_packets"),
    lose_acks: number("lose_acks"),
    damage: number("damage"),
    fault_seed: number("fault_seed"),
  });
});
