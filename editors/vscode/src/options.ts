// The settings that stand for kitc's source options, and the command line that they make.

import { resolve } from "node:path";

/** The language server takes these as they are. */
export interface Options {
  device: string;
  defines: string[];
  libraries: string[];
  fontDirs: string[];
  fontMap: string[];
  firmware: string;
  extendedMemory: boolean;
  slots: string;
  allow: string[];
  deny: string[];
}

export const FLAGS: Record<keyof Options, string> = {
  device: "--device",
  defines: "--define",
  libraries: "--library",
  fontDirs: "--font-dir",
  fontMap: "--font-map",
  firmware: "--firmware",
  extendedMemory: "--extended-memory",
  slots: "--slots",
  allow: "--allow",
  deny: "--deny",
};

/** Folders are relative to `root`, while kitc runs in the source's folder. */
export function sourceArguments(options: Options, root: string): string[] {
  return (Object.keys(FLAGS) as (keyof Options)[]).flatMap((name) => {
    const value = options[name];
    if (typeof value === "boolean") return value ? [FLAGS[name]] : [];
    const namesFolders = name === "libraries" || name === "fontDirs";
    // With the `=`, a value that starts with a dash cannot be taken for another option.
    return [value]
      .flat()
      .filter(Boolean)
      .map((one) => `${FLAGS[name]}=${namesFolders ? resolve(root, one) : one}`);
  });
}
