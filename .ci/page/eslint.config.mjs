import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

export default defineConfig(js.configs.recommended, ts.configs.recommendedTypeChecked, {
  languageOptions: { parserOptions: { project: ".ci/page/tsconfig.json", tsconfigRootDir: process.cwd() } },
  // The type checker finds undefined names, and it knows those of a browser.
  rules: { "no-undef": "off" },
});
