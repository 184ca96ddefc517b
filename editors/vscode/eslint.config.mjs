import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

export default defineConfig(
  { ignores: ["out"] },
  js.configs.recommended,
  ts.configs.recommendedTypeChecked,
  { languageOptions: { parserOptions: { projectService: true } } },
  // The test runner awaits the promise that `test` returns.
  { files: ["test/**"], rules: { "@typescript-eslint/no-floating-promises": "off" } },
);
