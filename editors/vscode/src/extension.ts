// Joins the parts, and registers the commands.

import * as vscode from "vscode";
import { watchEncodings } from "./encoding";
import { selectPort } from "./ports";
import { Projects } from "./projects";
import { lockReadOnlySources } from "./readonly";
import { Server } from "./server";
import { Simulators } from "./simulator";
import { showMemory } from "./status";
import { COMMANDS, runTask, taskProvider } from "./tasks";

let stopServer: (() => Promise<void>) | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("kitc", { log: true });
  const projects = new Projects();
  const simulators = new Simulators(log);
  const server = new Server(projects, log);
  stopServer = () => server.stop();

  /** A button in an editor's title passes that editor's file. */
  const onSource = (name: string, run: (source: vscode.Uri) => Promise<void>): vscode.Disposable =>
    vscode.commands.registerCommand(`kitc.${name}`, async (clicked: unknown) => {
      const active = simulators.activeSource() ?? vscode.window.activeTextEditor?.document.uri;
      const source = await projects.chooseSource(clicked instanceof vscode.Uri ? clicked : active);
      if (source) await run(source);
    });

  context.subscriptions.push(
    log,
    projects,
    simulators,
    watchEncodings(),
    lockReadOnlySources(),
    showMemory(projects),
    vscode.tasks.registerTaskProvider("kitc", taskProvider),
    ...COMMANDS.map((name) => onSource(name, (source) => runTask(name, source))),
    onSource("simulate", (source) => simulators.show(source)),
    vscode.commands.registerCommand("kitc.selectPort", selectPort),
    vscode.commands.registerCommand("kitc.restartServer", () => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      if (event.affectsConfiguration("kitc.path")) await server.restart();
    }),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await stopServer?.();
}
