// @ts-check
// The box that sends a command as a host would, with the earlier ones on the arrow keys.

import { byId, typed } from "./dom.js";
import { marked } from "./problems.js";
import { sendCommand } from "./server.js";

const box = typed("command", HTMLInputElement);
const messages = byId("command-messages");

/** @type {string[]} */
const history = [];
/** The place in the history that the box shows; past its end for a new command. */
let shown = 0;

/** @param {string} text */
function showMessages(text) {
  messages.hidden = !text;
  messages.replaceChildren(...marked(text));
}

/** A faulty command stays in the box, to be mended. */
async function send() {
  const text = box.value.trim();
  if (!text) return;
  if (history.at(-1) !== text) history.push(text);
  shown = history.length;
  const reply = await sendCommand(text);
  showMessages(reply?.messages ?? reply?.Err ?? "");
  if (reply?.is_sent && box.value.trim() === text) box.value = "";
}

box.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && !event.isComposing) void send();
  if (event.key === "Escape") showMessages("");
  if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
  event.preventDefault();
  shown = Math.max(0, Math.min(history.length, shown + (event.key === "ArrowUp" ? -1 : 1)));
  box.value = history[shown] ?? "";
});
box.addEventListener("input", () => {
  if (!box.value) showMessages("");
});
