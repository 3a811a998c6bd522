"use strict";

const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  // Templates are linted as emitted; see scripts/lint. Releases never change.
  { ignores: ["runtime-templates/", "testdata/releases/"] },
  js.configs.recommended,
  { languageOptions: { sourceType: "commonjs", globals: globals.node } },
  { files: ["**/*.mjs"], languageOptions: { sourceType: "module" } },
  // The playground's page, and the tests that run functions in it.
  { files: ["cli/internal/playground/**/*.mjs"], languageOptions: { globals: globals.browser } },
  {
    // A parser that Peggy built also holds Peggy's own code, which declares
    // helpers and passes labels whether or not they are used. The initializer
    // replaces some of its functions.
    files: ["pegjs/**/*.{js,cjs}"],
    ignores: ["**/*_main.js"],
    languageOptions: { globals: { peg$bytecode: "readonly", peg$parseRule: "readonly" } }, // PEG.js may declare them
    rules: {
      "no-control-regex": "off",
      "no-empty": "off",
      "no-func-assign": "off",
      "no-unused-vars": ["error", { args: "none", varsIgnorePattern: "^(peg\\$.*|s\\d+|text|offset|range|location|expected|error)$" }],
    },
  },
];
