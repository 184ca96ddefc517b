// @ts-check
// Places in the source, and opening them in the user's editor.

import { make, notify } from "./dom.js";
import { openInEditor } from "./server.js";

/** @import { Link, Project } from "./server.js" */

/** Whether kitc has been given `--editor`. */
let hasEditor = false;

/** @param {Project} project */
export function chooseEditor(project) {
  hasEditor = project.has_editor;
}

/**
 * A built-in file cannot be opened, so its place is plain text.
 * @param {Link} link
 */
export function anchor(link) {
  const text = `${link.file.split(/[\\/]/).at(-1)}:${link.line}`;
  if (link.path === null) return make("span", {}, text);
  const element = make("a", { href: vsCodeAddress(link.path, link), title: link.path }, text);
  element.addEventListener("click", (event) => {
    event.preventDefault();
    void openPlace(link);
  });
  return element;
}

/** @param {Link} link */
export async function openPlace(link) {
  const { file, path, line, column } = link;
  if (path === null) {
    notify(`${file} is built into kitc.`);
  } else if (window.parent !== window) {
    // Only the editor that has started kitc knows the key that lets it frame this page.
    window.parent.postMessage({ type: "open", file: path, line, column }, "*");
  } else if (hasEditor) {
    const failure = (await openInEditor(link))?.Err;
    if (failure) notify(failure);
  } else {
    notify(`Opening ${file}:${line} in VS Code. For another editor, start kitc sim with --editor.`);
    location.assign(vsCodeAddress(path, link));
  }
}

/**
 * @param {string} path
 * @param {Link} link
 */
function vsCodeAddress(path, { line, column }) {
  const parts = path.split(/[\\/]/).filter(Boolean).map(encodeURIComponent);
  return `vscode://file/${parts.join("/")}:${line}:${column}`;
}
