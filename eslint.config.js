"use strict";

const css = require("@eslint/css").default;
const js = require("@eslint/js");
const html = require("@html-eslint/eslint-plugin");
const globals = require("globals");

module.exports = [
  // Templates are linted as emitted; see scripts/lint. Releases never change.
  { ignores: ["runtime-templates/", "testdata/releases/"] },
  { ...js.configs.recommended, files: ["**/*.{js,cjs,mjs}"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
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
  {
    files: ["**/*.css"],
    plugins: { css },
    language: "css/css",
    rules: {
      ...css.configs.recommended.rules,
      "css/no-important": "off",
      "css/no-invalid-properties": ["error", { allowUnknownVariables: true }], // a page has several style sheets
      "css/use-baseline": "off", // a browser skips what it does not know
    },
  },
  {
    files: ["**/*.html"],
    plugins: { html },
    language: "html/html",
    languageOptions: { templateEngineSyntax: { "{{": "}}" } },
    rules: {
      ...html.configs.recommended.rules,
      "html/attrs-newline": "off",
      "html/element-newline": "off",
      "html/indent": "off",
      "html/require-li-container": "off", // a template may define an item apart from its list
      "html/use-baseline": "off",
    },
  },
];
