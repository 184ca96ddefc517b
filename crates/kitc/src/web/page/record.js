// @ts-check
// The dialogue that saves what has been done as a scenario.

import { byId, make, notify, typed } from "./dom.js";
import { record } from "./server.js";

const dialogue = typed("record-dialogue", HTMLDialogElement);
const nameField = typed("record-name", HTMLInputElement);
const saveButton = typed("record-save", HTMLButtonElement);
const failure = byId("record-failure");

async function save() {
  const name = nameField.value.trim();
  saveButton.disabled = true;
  const { Ok: path, Err: reason } = (await record(name)) ?? { Err: "kitc sim has stopped." };
  saveButton.disabled = false;
  failure.textContent = reason ?? "";
  if (!path) return;
  dialogue.close();
  notify(`Saved ${path}. Run it with `, make("code", {}, "kitc test"), ".");
}

byId("record").addEventListener("click", () => {
  failure.textContent = "";
  dialogue.showModal();
  nameField.select();
});
byId("record-cancel").addEventListener("click", () => dialogue.close());
dialogue.addEventListener("submit", (event) => {
  event.preventDefault();
  void save();
});
