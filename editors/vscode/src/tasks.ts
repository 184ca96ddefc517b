// Runs `kitc build`, `flash` and `test` in a terminal. No shell is involved, so names stay text.

import { dirname, relative, resolve } from "node:path";
import * as vscode from "vscode";
import { sourceArguments } from "./options";
import { kitcWith } from "./program";
import { allSources } from "./projects";
import { findProgram } from "./search";
import { options, root, settings } from "./settings";

export const COMMANDS = ["build", "flash", "test"] as const;
type Command = (typeof COMMANDS)[number];

interface Definition extends vscode.TaskDefinition {
  command: Command;
  source: string;
}

const GROUPS = { build: vscode.TaskGroup.Build, flash: undefined, test: vscode.TaskGroup.Test };

export async function runTask(command: Command, source: vscode.Uri): Promise<void> {
  const program = await kitcWith(command);
  if (program) await vscode.tasks.executeTask(taskFor(program, command, source));
}

/** Offers the same under "Run Task", and for `tasks.json`. */
export const taskProvider: vscode.TaskProvider = {
  async provideTasks() {
    const program = findProgram(settings().get<string>("path", ""), root(), process.env);
    if (!program) return [];
    const sources = await allSources();
    return sources.flatMap((source) => COMMANDS.map((name) => taskFor(program, name, source)));
  },

  async resolveTask({ definition, scope }) {
    const { command, source } = definition as Definition;
    if (!COMMANDS.includes(command) || typeof source !== "string") return undefined;
    const program = await kitcWith(command);
    const folder = typeof scope === "object" ? scope : undefined;
    return program ? makeTask(program, definition as Definition, folder) : undefined;
  },
};

function taskFor(program: string, command: Command, file: vscode.Uri): vscode.Task {
  const folder = vscode.workspace.getWorkspaceFolder(file);
  const source = folder ? relative(folder.uri.fsPath, file.fsPath) : file.fsPath;
  return makeTask(program, { type: "kitc", command, source }, folder);
}

function makeTask(
  program: string,
  definition: Definition,
  folder: vscode.WorkspaceFolder | undefined,
): vscode.Task {
  const { command, source } = definition;
  const path = resolve(folder?.uri.fsPath ?? root(), source);
  const port = command === "flash" ? settings().get<string>("port", "") : "";
  const args = [
    command,
    path,
    ...(port ? [`--port=${port}`] : []),
    ...sourceArguments(options(), root()),
  ];
  const execution = new vscode.ProcessExecution(program, args, { cwd: dirname(path) });
  const scope = folder ?? vscode.TaskScope.Workspace;
  // The language server reports the problems, so the task needs no matcher.
  const task = new vscode.Task(definition, scope, `${command} ${source}`, "kitc", execution, []);
  task.group = GROUPS[command];
  task.presentationOptions = { clear: true, showReuseMessage: false };
  return task;
}
