// Runs the three grammars in the engine that VS Code uses.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import test from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

await oniguruma.loadWASM(await readFile("node_modules/vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: Promise.resolve({
    createOnigScanner: (patterns) => new oniguruma.OnigScanner(patterns),
    createOnigString: (text) => new oniguruma.OnigString(text),
  }),
  loadGrammar: async (scope) => {
    const path = `syntaxes/${scope.replace("source.", "")}.json`;
    return textmate.parseRawGrammar(await readFile(path, "utf8"), path);
  },
});

// Each line comes with some of its words, and the start of the scope that each must get.
const LINES = [
  {
    language: "tlsf",
    line: 'TITLE: "a \\" G" ASSERT { Go U x2; } /* /* */ deep */ true // F',
    scopes: {
      " G": "string",
      ASSERT: "keyword.control",
      Go: "source",
      "U ": "keyword.other.temporal",
      2: "source",
      deep: "comment",
      true: "constant.language",
      F: "comment",
    },
  },
  {
    language: "spectra",
    line: "gar GF PREV(^in) -> Gate = 12; /* asm */ sys -- env",
    scopes: {
      gar: "keyword.control",
      PREV: "keyword.other.temporal",
      in: "source",
      Gate: "source",
      12: "constant.numeric",
      asm: "comment",
      sys: "storage.type",
      env: "comment",
    },
  },
  { language: "slugs", line: "[SYS_TRANS]", scopes: { SYS: "keyword.control" } },
  {
    language: "slugs",
    line: "n@0.0.3' --> Xray | TRUE # 7",
    scopes: {
      3: "variable",
      "'": "keyword.other.temporal",
      "-->": "keyword.operator",
      Xray: "variable",
      TRUE: "constant.language",
      7: "comment",
    },
  },
];

for (const { language, line, scopes } of LINES) {
  await test(`${language}: ${line}`, async () => {
    const grammar = await registry.loadGrammar(`source.${language}`);
    const tokens = grammar?.tokenizeLine(line, textmate.INITIAL).tokens ?? [];
    for (const [word, scope] of Object.entries(scopes)) {
      const token = tokens.find(({ endIndex }) => endIndex > line.indexOf(word));
      const found = token?.scopes.at(-1) ?? "nothing";
      assert.ok(found.startsWith(String(scope)), `${word} is ${found}`);
    }
  });
}
