// @ts-check
// The top bar, and the handing of each update to the part of the page that shows it.

import "./command.js";
import "./record.js";
import { byId } from "./dom.js";
import { showInputs } from "./inputs.js";
import { refreshOrigin } from "./inspect.js";
import { showConnections, showLine } from "./line.js";
import { chooseEditor } from "./links.js";
import { showMacros } from "./macros.js";
import { showOutputs } from "./outputs.js";
import { showBuild, showReports } from "./problems.js";
import { refreshScreen, showBacklight } from "./screen.js";
import { act, follow } from "./server.js";
import { addToTimeline, clearTimeline } from "./timeline.js";
import { showAreas } from "./touch.js";

/** @import { Build, Hardware, Pins, Project, Update } from "./server.js" */

/** @type {Hardware | undefined} */
let hardware;
/** @type {Pins | undefined} */
let pins;

/**
 * @param {"good" | "bad"} state
 * @param {string} text
 */
function showStatus(state, text) {
  byId("status").dataset.state = state;
  byId("status").textContent = text;
}

/** @param {Build} build */
function showBuildStatus({ file, errors }) {
  if (errors) showStatus("bad", `${file} has errors`);
  else showStatus("good", file ? `Watching ${file}` : "Running");
}

/** @param {Project} project */
function showProject({ device, title, has_source }) {
  const name = title.trim();
  document.title = name ? `${name} – kitc sim` : "kitc sim";
  document.body.classList.toggle("no-display", !device);
  byId("title").textContent = name || "kitc sim";
  byId("device").textContent = device;
  byId("device").hidden = !device;
  byId("record").hidden = !has_source;
}

/** @param {Update} update */
function updated(update) {
  if (update.project) {
    showProject(update.project);
    showMacros(update.project);
    showConnections(update.project.connections);
    chooseEditor(update.project);
  }
  if (update.build) {
    showBuildStatus(update.build);
    showBuild(update.build);
  }
  hardware = update.project?.hardware ?? hardware;
  pins = update.pins ?? pins;
  if (hardware && pins && (update.project || update.pins)) {
    showInputs(hardware, pins);
    showOutputs(hardware, pins);
    showBacklight(pins.backlight);
    byId("wake").hidden = !pins.asleep;
  }
  if (update.areas) showAreas(update.areas);
  if (update.reports) showReports(update.reports);
  if (update.line) showLine(update.line);
  if (update.screen_changed) {
    void refreshScreen();
    void refreshOrigin();
  }
  addToTimeline(update.timeline);
}

for (const type of /** @type {const} */ (["restart", "reset", "wake"])) {
  byId(type).addEventListener("click", () => act({ type }));
}

follow({
  updated,
  opened() {
    document.body.classList.remove("offline");
    clearTimeline();
  },
  lost() {
    document.body.classList.add("offline");
    showStatus("bad", "kitc sim has stopped");
  },
});
