// Which project a file belongs to, as the language server has reported it.

import { dirname, extname } from "node:path";
import * as vscode from "vscode";
import type { Project } from "./memory";

export class Projects implements vscode.Disposable {
  /** By the URI of each file, in VS Code's own spelling. */
  private readonly byFile = new Map<string, Project>();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  update(project: Project): void {
    for (const [file, known] of this.byFile) {
      if (known.source === project.source) this.byFile.delete(file);
    }
    for (const file of [project.source, ...project.files]) {
      this.byFile.set(vscode.Uri.parse(file).toString(), project);
    }
    this.changed.fire();
  }

  clear(): void {
    this.byFile.clear();
    this.changed.fire();
  }

  of(file: vscode.Uri | undefined): Project | undefined {
    return file && this.byFile.get(file.toString());
  }

  /** The main source that a command is meant for. Asks if there are several. */
  async chooseSource(file: vscode.Uri | undefined): Promise<vscode.Uri | undefined> {
    if (file?.scheme === "file" && extname(file.path).toLowerCase() === ".kmc") return file;
    const project = this.of(file);
    if (project) return vscode.Uri.parse(project.source);

    const all = await allSources();
    const above = all.filter((source) => file?.path.startsWith(`${dirname(source.path)}/`));
    const sources = above.length > 0 ? above : all;
    if (sources.length === 0) {
      void vscode.window.showErrorMessage(
        "There is no .kmc file here. Open one, or start a project with `kitc new`.",
      );
    }
    if (sources.length <= 1) return sources[0];
    const items = sources.map((uri) => ({ label: vscode.workspace.asRelativePath(uri), uri }));
    return (await vscode.window.showQuickPick(items, { placeHolder: "Which project?" }))?.uri;
  }

  dispose(): void {
    this.changed.dispose();
  }
}

export async function allSources(): Promise<vscode.Uri[]> {
  const sources = await vscode.workspace.findFiles("**/*.[kK][mM][cC]");
  return sources.sort((one, other) => one.path.localeCompare(other.path));
}
