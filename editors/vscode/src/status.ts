// Shows the display and its memory use for the file that is being edited.

import * as vscode from "vscode";
import { summarise } from "./memory";
import type { Projects } from "./projects";

const BACKGROUNDS = {
  fine: undefined,
  tight: new vscode.ThemeColor("statusBarItem.warningBackground"),
  full: new vscode.ThemeColor("statusBarItem.errorBackground"),
};

export function showMemory(projects: Projects): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("memory", vscode.StatusBarAlignment.Right, 101);
  item.name = "Display Memory";
  item.command = "kitc.build";
  const refresh = (): void => {
    const project = projects.of(vscode.window.activeTextEditor?.document.uri);
    const summary = project && summarise(project);
    if (!summary) return item.hide();
    item.text = `$(chip) ${summary.text}`;
    item.tooltip = summary.tooltip;
    item.backgroundColor = BACKGROUNDS[summary.level];
    item.show();
  };
  return vscode.Disposable.from(
    item,
    projects.onDidChange(refresh),
    vscode.window.onDidChangeActiveTextEditor(refresh),
  );
}
