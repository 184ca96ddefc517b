// Finds the kitc program on the disk.

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, isAbsolute, join, resolve } from "node:path";

/** Gives an absolute path, since Windows would look for a bare name in the project's folder first. */
export function findProgram(
  setting: string,
  root: string,
  environment: NodeJS.ProcessEnv,
): string | undefined {
  const name = setting.replace(/^~(?=[\\/])/, () => homedir()) || "kitc";
  // An editor that was started from the desktop often lacks the `PATH` of the user's shell.
  const cargo = join(environment.CARGO_HOME ?? join(homedir(), ".cargo"), "bin");
  const folders =
    name === basename(name)
      ? [...(environment.PATH ?? "").split(delimiter), cargo].filter(isAbsolute)
      : [root];
  const endings = process.platform === "win32" ? [".exe", ""] : [""];
  return folders
    .flatMap((folder) => endings.map((ending) => resolve(folder, name + ending)))
    .find(isProgram);
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
