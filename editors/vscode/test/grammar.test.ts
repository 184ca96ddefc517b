// Runs the grammars in the tokeniser that VS Code uses.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, Registry, parseRawGrammar } from "vscode-textmate";
import manifest from "../package.json";

const registry = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(
    () => ({ createOnigScanner, createOnigString }),
  ),
  loadGrammar(scope) {
    const { path } = manifest.contributes.grammars.find(({ scopeName }) => scopeName === scope)!;
    return Promise.resolve(parseRawGrammar(readFileSync(path, "utf8"), path));
  },
});

/** Each token with its outermost scope below that of the file. */
async function tokens(line: string, scope = "source.kmc") {
  const result = (await registry.loadGrammar(scope))!.tokenizeLine(line, INITIAL);
  assert.equal(result.ruleStack.depth, 1, `${line} reaches into the next line`);
  return result.tokens.map(({ startIndex, endIndex, scopes }) => ({
    text: line.slice(startIndex, endIndex),
    scope: scopes[1] ?? "",
  }));
}

/** The line with each highlighted token written as `scope‹text›`, by the scope's first word. */
async function marked(line: string, scope?: string) {
  const mark = ({ text, scope }: { text: string; scope: string }) =>
    scope && !scope.startsWith("keyword.operator") ? `${scope.split(".")[0]}‹${text}›` : text;
  return (await tokens(line, scope)).map(mark).join("");
}

const unmarked = (line: string) => line.replace(/[a-z]+‹|›/g, "");

for (const line of [
  'entity‹EA eDIP240B-7LWTP› string‹"Oven"› comment‹; a "title"›',
  "variable‹KIT1› = constant‹$A3› + constant‹%101› + constant‹0xA3› + string‹'£'›",
  "variable‹Höhe› <<= constant‹2›",
  "variable‹x›++",
  "variable‹x› = variable‹a› << constant‹2› >> constant‹1›",
  "storage‹MenüMakro› constant‹1›[constant‹2›]:",
  "storage‹Picture›: variable‹Logo›, string‹<..\\art\\a;b.bmp>›",
  '    keyword‹#zl›variable‹x›,support‹MAX›(constant‹1›), string‹"a;b"› constant‹{48 69}›',
  "keyword‹#B›constant‹1›,constant‹60›",
  "keyword‹#Y+› comment‹; #DL›",
  "variable‹!UNIT!› = support‹!STR›(support‹LO›(variable‹n›), constant‹3›)support‹!› variable‹!B!›",
  "string‹'äö'› = constant‹$84›,constant‹$94›",
  'keyword‹#ZL› string‹"not closed ; yet›',
  "keyword‹#ZL› support‹!STR›(constant‹1›",
]) {
  test(unmarked(line), async () => assert.equal(await marked(unmarked(line)), line));
}

for (const line of [
  'storage‹touch› string‹"Go"› comment‹; by its label›',
  'keyword‹expect no text› string‹"Hot"›',
  "storage‹wait› constant‹1.5›",
  "keyword‹expect touch› variable‹START›",
  "keyword‹expect screen› string‹alarm.png› comment‹; red›",
  "storage‹host› keyword‹#MN› variable‹Alarm›",
]) {
  test(unmarked(line), async () =>
    assert.equal(await marked(unmarked(line), "source.kitc-scenario"), line),
  );
}

test("only punctuation stays plain in the examples", async () => {
  const names = readdirSync("../../examples", { recursive: true, encoding: "utf8" });
  const sources = names.filter((name) => /\.(km[ci]|scenario)$/.test(name));
  assert.ok(sources.length >= 5);
  for (const name of sources) {
    for (const line of readFileSync(`../../examples/${name}`, "utf8").split(/\r?\n/)) {
      const language = name.endsWith(".scenario") ? "source.kitc-scenario" : "source.kmc";
      for (const { text, scope } of await tokens(line, language)) {
        if (!scope) assert.match(text, /^[\s,:()[\]]*$/, `${name}: ${line}`);
      }
    }
  }
});
