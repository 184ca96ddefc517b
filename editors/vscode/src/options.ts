// The settings that stand for kitc's source options, and the command line that they make.

import { resolve } from "node:path";

/** The language server takes these as they are. */
export interface Options {
  device: string;
  defines: string[];
  libraries: string[];
  fontDirs: string[];
  fontMap: string[];
  seed: number;
  firmware: string;
  extendedMemory: boolean;
  layout: string;
  slots: string;
  allow: string[];
  deny: string[];
  denyWarnings: boolean;
}

export const FLAGS: Record<keyof Options, string> = {
  device: "--device",
  defines: "--define",
  libraries: "--library",
  fontDirs: "--font-dir",
  fontMap: "--font-map",
  seed: "--seed",
  firmware: "--firmware",
  extendedMemory: "--extended-memory",
  layout: "--layout",
  slots: "--slots",
  allow: "--allow",
  deny: "--deny",
  denyWarnings: "--deny-warnings",
};

/** Paths are relative to `root`, while kitc runs in the source's folder. */
export function sourceArguments(options: Options, root: string): string[] {
  return (Object.keys(FLAGS) as (keyof Options)[]).flatMap((name) => {
    const value = options[name];
    if (typeof value === "boolean") return value ? [FLAGS[name]] : [];
    const isPath = ["libraries", "fontDirs", "layout"].includes(name);
    // With the `=`, a value that starts with a dash cannot be taken for another option.
    return [value]
      .flat()
      .filter(Boolean)
      .map(String)
      .map((one) => `${FLAGS[name]}=${isPath ? resolve(root, one) : one}`);
  });
}
