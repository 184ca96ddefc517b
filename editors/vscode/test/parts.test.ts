// The parts that work without VS Code.

import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, relative, resolve } from "node:path";
import { test } from "node:test";
import manifest from "../package.json";
import { rightEncoding } from "../src/detect";
import { clickedPlace, pageAddress, reachable } from "../src/frame";
import { summarise } from "../src/memory";
import { FLAGS, sourceArguments, type Options } from "../src/options";
import { findProgram } from "../src/search";

const defaults = Object.fromEntries(
  Object.entries(manifest.contributes.configuration.properties).map(([name, setting]) => [
    name.replace("kitc.", ""),
    setting.default,
  ]),
) as unknown as Options;

test("every setting but the program and the port is a source option, and none is on", () => {
  assert.deepEqual(Object.keys(defaults), ["path", "port", ...Object.keys(FLAGS)]);
  assert.deepEqual(sourceArguments(defaults, "/project"), []);
});

test("each value is one argument, and folders are relative to the workspace", () => {
  const options = {
    ...defaults,
    defines: ['NAME="a b"', "-x=1"],
    libraries: ["lib"],
    seed: 7,
    extendedMemory: true,
  };
  assert.deepEqual(sourceArguments(options, "/project"), [
    '--define=NAME="a b"',
    "--define=-x=1",
    `--library=${resolve("/project/lib")}`,
    "--seed=7",
    "--extended-memory",
  ]);
});

test("a file is reopened only if kitc reads it otherwise", () => {
  assert.equal(rightEncoding(Buffer.from("Tür", "latin1"), "utf8"), "windows1252");
  assert.equal(rightEncoding(Buffer.from("Tür"), "windows1252"), "utf8");
  assert.equal(rightEncoding(Buffer.from("Tür \uFFFD"), "utf8"), undefined);
  assert.equal(rightEncoding(Buffer.from("Tür", "latin1"), "windows1252"), undefined);
  assert.equal(rightEncoding(Buffer.from("Door"), "windows1252"), undefined);
  assert.equal(rightEncoding(Buffer.from("Tür", "utf16le"), "utf16le"), undefined);
});

test("the status bar shows 100% only for a memory that is just full", () => {
  const shown = (used: number | null) => {
    const summary = summarise({ source: "", files: [], device: "A", used, capacity: 32768 });
    return [summary?.text, summary?.level];
  };
  assert.deepEqual(shown(null), ["A", "fine"]);
  assert.deepEqual(shown(10), ["A: <1%", "fine"]);
  assert.deepEqual(shown(32767), ["A: 99%", "tight"]);
  assert.deepEqual(shown(32768), ["A: 100%", "tight"]);
  assert.deepEqual(shown(32769), ["A: 101%", "full"]);
});

test("only a whole line with a local address is taken for the page", () => {
  assert.equal(pageAddress("Page: http://127.0.0.1:4000/\n"), "http://127.0.0.1:4000/");
  assert.equal(pageAddress("Page: http://127.0.0.1:40"), undefined);
  assert.equal(pageAddress('Page: http://127.0.0.1:4000/"><b>\n'), undefined);
});

test("a forwarded page must keep its port", () => {
  const address = "http://127.0.0.1:4000/";
  assert.equal(reachable(address, "http://localhost:4000/", false), "http://localhost:4000/");
  assert.equal(reachable(address, "http://localhost:4001/", false), undefined);
  assert.equal(reachable(address, "http://localhost:8080/proxy/4000/", true), address);
  assert.equal(reachable(address, "https://code.example/proxy/4000/", true), undefined);
});

test("a message from the page is checked", () => {
  const place = { file: "a.kmc", line: 3, column: 1 };
  assert.deepEqual(clickedPlace({ type: "open", file: "a.kmc", line: 3, column: null }), place);
  for (const other of [null, "open", { type: "open" }, { ...place, type: "run" }]) {
    assert.equal(clickedPlace(other), undefined);
  }
});

test("kitc is found by the setting, on the PATH, or where Cargo installs it", (context) => {
  const home = mkdtempSync(join(tmpdir(), "kitc-"));
  context.after(() => rmSync(home, { recursive: true }));
  const install = (folder: string) => {
    mkdirSync(join(home, folder));
    writeFileSync(join(home, folder, "kitc"), "", { mode: 0o755 });
    return join(home, folder, "kitc");
  };
  const find = (setting: string, ...folders: string[]) =>
    findProgram(setting, home, { PATH: folders.join(delimiter), CARGO_HOME: home });

  const own = install("tools");
  assert.equal(find("", home), undefined);
  assert.equal(find("", relative(".", join(home, "tools")), "tools"), undefined);
  assert.equal(find("", home, join(home, "tools")), own);
  assert.equal(find("tools/kitc"), own);
  const installed = install("bin");
  assert.equal(find(""), installed);
  assert.equal(find("missing/kitc"), undefined);
  assert.equal(find("./tools"), undefined);
});
