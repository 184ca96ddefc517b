// Runs `kitc sim` for as long as its panel is open.

import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { basename, dirname, resolve } from "node:path";
import * as vscode from "vscode";
import { clickedPlace, frameDocument, pageAddress, reachable, type Place } from "./frame";
import { sourceArguments } from "./options";
import { kitcWith } from "./program";
import { options, root } from "./settings";

export class Simulators implements vscode.Disposable {
  /** By the path of the source. */
  private readonly panels = new Map<string, vscode.WebviewPanel>();

  constructor(private readonly log: vscode.LogOutputChannel) {}

  async show(source: vscode.Uri): Promise<void> {
    const program = await kitcWith("sim");
    if (!program) return;
    const path = source.fsPath;
    const open = this.panels.get(path);
    if (open) return open.reveal(undefined, true);

    const panel = vscode.window.createWebviewPanel(
      "kitc.simulator",
      `Simulator: ${basename(path)}`,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [] },
    );
    this.panels.set(path, panel);
    panel.onDidDispose(() => this.panels.delete(path));
    panel.webview.onDidReceiveMessage(async (message) => {
      const place = clickedPlace(message);
      if (place) await reveal(place, dirname(path), panel);
    });
    this.run(program, path, panel);
  }

  /** The source whose panel has the focus. */
  activeSource(): vscode.Uri | undefined {
    const [path] = [...this.panels].find(([, panel]) => panel.active) ?? [];
    return path === undefined ? undefined : vscode.Uri.file(path);
  }

  private run(program: string, path: string, panel: vscode.WebviewPanel): void {
    const key = randomHex();
    const args = ["sim", path, "--no-open", ...sourceArguments(options(), root())];
    const env = { ...process.env, KITC_SIM_FRAME_KEY: key };
    const child = spawn(program, args, { cwd: dirname(path), env });
    let isClosed = false;
    panel.onDidDispose(() => {
      isClosed = true;
      child.kill();
    });
    const fail = (reason: string): void => {
      if (isClosed) return;
      panel.dispose();
      void vscode.window.showErrorMessage(`The simulator has stopped: ${reason}`);
    };

    const showPage = async (address: string): Promise<void> => {
      // In a remote window, this forwards the port to the user's computer.
      const forwarded = (await vscode.env.asExternalUri(vscode.Uri.parse(address))).toString();
      const page = reachable(address, forwarded, vscode.env.uiKind === vscode.UIKind.Web);
      if (!page) {
        return fail(
          `its page answers only as ${address}, and this window reaches it as ${forwarded}`,
        );
      }
      if (!isClosed) panel.webview.html = frameDocument(page, key, randomHex());
    };
    let printed = "";
    child.stdout.setEncoding("utf8").on("data", function awaitAddress(text: string) {
      const address = pageAddress((printed += text));
      if (!address) return;
      child.stdout.off("data", awaitAddress).resume();
      showPage(address).catch((error: Error) => fail(error.message));
    });

    let lastWords = "";
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      lastWords = (lastWords + text).slice(-400);
      this.log.info(text.trimEnd());
    });
    child.on("error", (error) => fail(error.message));
    child.on("close", (code, signal) =>
      fail(signal ?? (lastWords.trim() || `exit status ${code}`)),
    );
  }

  dispose(): void {
    for (const panel of [...this.panels.values()]) panel.dispose();
  }
}

function randomHex(): string {
  return randomBytes(16).toString("hex");
}

/** Opens the place beside the panel, and not on top of it. */
async function reveal(place: Place, folder: string, panel: vscode.WebviewPanel): Promise<void> {
  const uri = vscode.Uri.file(resolve(folder, place.file));
  const editors = vscode.window.visibleTextEditors.filter((editor) => editor.viewColumn);
  const editor = editors.find(({ document }) => document.uri.fsPath === uri.fsPath) ?? editors[0];
  const { One, Two } = vscode.ViewColumn;
  const position = new vscode.Position(place.line - 1, place.column - 1);
  await vscode.commands.executeCommand("vscode.open", uri, {
    viewColumn: editor?.viewColumn ?? (panel.viewColumn === One ? Two : One),
    selection: new vscode.Range(position, position),
  });
}
