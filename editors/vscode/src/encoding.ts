// Opens a source in the encoding that kitc reads it in. VS Code would show the umlauts of a
// Windows-1252 file as U+FFFD, and the next save would write that in their place.

import * as vscode from "vscode";
import { rightEncoding } from "./detect";
import { LANGUAGE } from "./settings";

export function watchEncodings(): vscode.Disposable {
  vscode.workspace.textDocuments.forEach((document) => void settleEncoding(document));
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(settleEncoding),
    // Another program may put the first umlaut into a file that is open.
    vscode.workspace.onDidChangeTextDocument(async ({ document, contentChanges }) => {
      if (contentChanges.some(({ text }) => text.includes("\uFFFD")))
        await settleEncoding(document);
    }),
  );
}

/** An edit to a closed file is saved at once, which would leave no time to reopen it. */
export async function prepareFor(edit: vscode.WorkspaceEdit): Promise<void> {
  for (const [uri] of edit.entries()) {
    await settleEncoding(await vscode.workspace.openTextDocument(uri));
  }
}

async function settleEncoding(document: vscode.TextDocument): Promise<void> {
  if (document.languageId !== LANGUAGE || document.uri.scheme !== "file") return;
  // A file that has been deleted has no bytes to go by.
  const bytes = await vscode.workspace.fs.readFile(document.uri).then(undefined, () => undefined);
  const encoding = bytes && rightEncoding(bytes, document.encoding);
  if (!encoding) return;
  if (!document.isDirty) {
    await vscode.workspace.openTextDocument(document.uri, { encoding });
  } else if (document.getText().includes("\uFFFD")) {
    void vscode.window.showWarningMessage(
      `${vscode.workspace.asRelativePath(document.uri)} is a Windows-1252 file that was edited as ` +
        "UTF-8, so saving it would lose its umlauts. Revert the file first.",
    );
  }
}
