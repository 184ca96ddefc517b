// The kitc program, and what the user is told when there is none.

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { findProgram } from "./search";
import { root, settings } from "./settings";

const INSTALL =
  "Unpack a release of kitc into a folder on your PATH, or run " +
  "`cargo install --locked --path crates/kitc` in a clone of its repository.";

/** Runs a command that ends at once, and gives its standard output. */
export async function output(program: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(program, args, { timeout: 10_000 })).stdout;
}

/** The path of a kitc that has this subcommand. If there is none, the user has been told. */
export async function kitcWith(subcommand: string): Promise<string | undefined> {
  const setting = settings().get<string>("path", "");
  const program = findProgram(setting, root(), process.env);
  if (!program) {
    const cause = setting
      ? `kitc.path names ${setting}, which is no program.`
      : "kitc was not found.";
    void offerHelp(cause);
    return undefined;
  }
  try {
    await output(program, subcommand, "--help");
    return program;
  } catch {
    void offerHelp(`${program} cannot run \`kitc ${subcommand}\`, so it may be too old.`);
    return undefined;
  }
}

async function offerHelp(cause: string): Promise<void> {
  const [locate, retry] = ["Set Path", "Try Again"];
  const choice = await vscode.window.showErrorMessage(`${cause} ${INSTALL}`, locate, retry);
  if (choice === locate) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "kitc.path");
  } else if (choice === retry) {
    await vscode.commands.executeCommand("kitc.restartServer");
  }
}
