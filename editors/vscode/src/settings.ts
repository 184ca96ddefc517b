// Reads the user's settings.

import { homedir } from "node:os";
import * as vscode from "vscode";
import { FLAGS, type Options } from "./options";

export const LANGUAGE = "kmc";

export function settings(): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration("kitc");
}

export function options(): Options {
  const values = Object.keys(FLAGS).map((name) => [name, settings().get(name)]);
  return Object.fromEntries(values) as Options;
}

/** The folder that paths in the settings are relative to. */
export function root(): string {
  return vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
}
