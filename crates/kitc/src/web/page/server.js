// @ts-check
// The line to kitc. The types mirror events.rs, view.rs, log.rs and action.rs.

/**
 * @typedef {object} Hardware
 * @property {number} inputs
 * @property {number} outputs
 * @property {?number} full_scale Of the analogue inputs, in mV.
 * @property {boolean} analog_output
 * @property {boolean} buzzer
 */

/**
 * @typedef {object} Project
 * @property {?string} device
 * @property {string} title
 * @property {string[]} connections
 * @property {Hardware} hardware
 * @property {number} pages
 * @property {number} page
 * @property {number[]} used_pages
 * @property {Macro[]} macros
 */

/**
 * @typedef {object} Pins
 * @property {number} inputs
 * @property {number[]} analog_inputs
 * @property {number} matrix_keys
 * @property {boolean} asleep
 * @property {number} outputs
 * @property {number[]} extended
 * @property {number} backlight
 * @property {boolean} buzzer
 * @property {?[hertz: number, duty: number]} pwm
 * @property {number} analog_output
 */

/** @typedef {{kind: string, noun: string, number: ?number, name: ?string}} Macro */
/** @typedef {{file: string, errors: ?string, warnings: Warning[]}} Build */
/** @typedef {{message: string, file: ?string, line: ?number, hints: string[]}} Warning */
/** @typedef {{text: string, hints: string[]}} Problem */
/** @typedef {{seconds: number, text: string, hex: ?string}} LogEntry */
/** @typedef {[left: number, top: number, right: number, bottom: number]} Area */

/**
 * @typedef {object} Update A part that has not changed is null.
 * @property {?Project} project
 * @property {?Build} build
 * @property {?Pins} pins
 * @property {?Area[]} areas
 * @property {?Problem[]} reports
 * @property {LogEntry[]} log
 * @property {boolean} screen_changed
 */

/**
 * @typedef {{type: "touch-down" | "touch-drag", x: number, y: number}
 *   | {type: "input", number: number, high: boolean}
 *   | {type: "analog", channel: number, millivolts: number}
 *   | {type: "key-down", key: number}
 *   | {type: "macro", kind: string, number: number}
 *   | {type: "page", number: number}
 *   | {type: "touch-up" | "key-up" | "restart" | "reset" | "wake"}} Action
 */

/** The first is on its way. @type {{action: Action, series?: string}[]} */
const queue = [];

/**
 * Actions arrive in order. Of a series, such as a drag, only the latest waits its turn.
 * @param {Action} action
 * @param {string} [series]
 */
export function act(action, series) {
  const wasIdle = queue.length === 0;
  if (series && queue.length > 1 && queue.at(-1)?.series === series) queue.pop();
  queue.push({ action, series });
  if (wasIdle) void sendQueue();
}

async function sendQueue() {
  for (; queue.length > 0; queue.shift()) {
    await fetch("/action", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(queue[0].action),
    }).catch(() => {}); // The status tells when kitc has gone.
  }
}

/**
 * After each `opened`, the first update holds everything. A hidden tab lets go of its connection,
 * since a browser has only a few for each server.
 * @param {{opened: () => void, updated: (update: Update) => void, lost: () => void}} listener
 */
export function follow({ opened, updated, lost }) {
  /** @type {EventSource | undefined} */
  let events;
  const connect = () => {
    events?.close();
    if (document.hidden) return;
    events = new EventSource("/events");
    events.onopen = opened;
    events.onmessage = (event) => updated(JSON.parse(event.data));
    events.onerror = () => {
      lost();
      if (events?.readyState === EventSource.CLOSED) setTimeout(connect, 1000);
    };
  };
  document.addEventListener("visibilitychange", connect);
  connect();
}
