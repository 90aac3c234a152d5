import js from "@eslint/js";
import typescript from "typescript-eslint";
import { layerRules } from "./layers.js";

const source = ["{apps,packages,tooling}/*/src/**/*.ts"];

export default typescript.config(
  { ignores: ["**/dist/", "**/.turbo/", "**/*.generated.ts", "tooling/release/frozen/"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["**/*.js"],
    languageOptions: { globals: { console: "readonly", process: "readonly", URL: "readonly" } },
  },
  {
    files: source,
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      eqeqeq: "error",
    },
  },
  { files: ["packages/*/src/**"], rules: { "no-console": "error" } },
  layerRules,
);
