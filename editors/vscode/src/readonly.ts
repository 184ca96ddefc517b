// Locks the editor of a read-only source, such as the server's copy of a built-in include. VS Code's
// own setting for that would apply to the files of every language.

import { statSync } from "node:fs";
import * as vscode from "vscode";
import { LANGUAGE } from "./settings";

const WRITE_BITS = 0o222;

export function lockReadOnlySources(): vscode.Disposable {
  return vscode.window.onDidChangeActiveTextEditor(async (editor) => {
    const document = editor?.document;
    if (document?.languageId !== LANGUAGE || document.uri.scheme !== "file") return;
    const file = statSync(document.uri.fsPath, { throwIfNoEntry: false });
    if (file && (file.mode & WRITE_BITS) === 0) {
      await vscode.commands.executeCommand(
        "workbench.action.files.setActiveEditorReadonlyInSession",
      );
    }
  });
}
