// Makes the files that go into the package: one script, and the licences of what it holds.

import { copyFileSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { metafile } = await build({
  entryPoints: ["src/extension.ts"],
  outfile: "out/extension.js",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  metafile: true,
});

const folders = Object.keys(metafile.inputs).flatMap(
  (input) => input.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
);
const notices = [...new Set(folders)].sort().map((folder) => {
  const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!licence) throw new Error(`${folder} has no licence file`);
  const name = folder.replace(/^.*node_modules\//, "");
  return `${name}\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`;
});
writeFileSync("out/THIRD-PARTY.txt", notices.join("\n\n"));
copyFileSync("../../LICENSE", "LICENSE");
