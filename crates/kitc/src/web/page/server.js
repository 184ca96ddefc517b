// @ts-check
// The line to kitc. The types mirror those of the same names in its web and endpoints modules.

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
 * @property {boolean} has_source
 * @property {boolean} has_editor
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
/** @typedef {{file: string, errors: ?string, first_error: ?Link, warnings: Problem[]}} Build */
/** @typedef {{text: string, hints: string[], link: ?Link}} Problem */
/** @typedef {{file: string, path: ?string, line: number, column: number}} Link */
/** @typedef {{command: string, sender: string, link: ?Link, packet: ?number, extent: Area}} PixelOrigin */
/** @typedef {{is_sent?: boolean, messages?: string, Err?: string}} CommandReply */
/** @typedef {{x: number, y: number}} Pixel */
/** @typedef {[left: number, top: number, right: number, bottom: number]} Area */

/**
 * @template T
 * @typedef {{Ok?: T, Err?: string}} Result
 */

/**
 * @typedef {object} Row
 * @property {number} seconds
 * @property {"start" | "host" | "input" | "macro" | "timer" | "sent" | "problem"} category
 * @property {string} text
 * @property {string} detail
 * @property {number} indent
 * @property {?Link} link
 * @property {?number} packet
 */

/**
 * @typedef {object} LineSettings
 * @property {?number} baud
 * @property {number} lose_packets
 * @property {number} lose_acks
 * @property {number} damage
 * @property {number} fault_seed
 */

/**
 * @typedef {object} Update A part that has not changed is null.
 * @property {?Project} project
 * @property {?Build} build
 * @property {?Pins} pins
 * @property {?Area[]} areas
 * @property {?Problem[]} reports
 * @property {?LineSettings} line
 * @property {Row[]} timeline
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
    await ask("/action", queue[0].action);
  }
}

/**
 * @param {string} text
 * @returns {Promise<?CommandReply>}
 */
export async function sendCommand(text) {
  return /** @type {?CommandReply} */ (await ask("/command", text));
}

/**
 * @param {string} name
 * @returns {Promise<?Result<string>>} The scenario's path.
 */
export async function record(name) {
  return /** @type {?Result<string>} */ (await ask("/record", name));
}

/** @param {LineSettings} settings */
export async function setLine(settings) {
  await ask("/line", settings);
}

/**
 * @param {Pixel} pixel
 * @returns {Promise<?PixelOrigin>}
 */
export async function originOf({ x, y }) {
  return /** @type {?PixelOrigin} */ (await ask(`/pixel?${x},${y}`));
}

/**
 * @param {Link} link
 * @returns {Promise<?Result<null>>}
 */
export async function openInEditor(link) {
  return /** @type {?Result<null>} */ (await ask("/open", link));
}

/**
 * Posts the body, if there is one. The answer is null if there is none, as when kitc has gone;
 * the status in the top bar tells of that.
 * @param {string} path
 * @param {object | string} [body]
 * @returns {Promise<unknown>}
 */
async function ask(path, body) {
  const headers = { "Content-Type": "application/json" };
  const post = { method: "POST", headers, body: JSON.stringify(body) };
  try {
    const response = await fetch(path, body === undefined ? {} : post);
    /** @type {unknown} */
    const answer = response.status === 200 ? await response.json() : null;
    return response.ok ? answer : { Err: await response.text() };
  } catch {
    return null;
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
    events.onmessage = (event) => {
      /** @type {unknown} */
      const update = JSON.parse(String(event.data));
      updated(/** @type {Update} */ (update));
    };
    events.onerror = () => {
      lost();
      if (events?.readyState === EventSource.CLOSED) setTimeout(connect, 1000);
    };
  };
  document.addEventListener("visibilitychange", connect);
  connect();
}
