import js from "@eslint/js";
import typescript from "typescript-eslint";
import { noCircles } from "./circles.js";
import { layerRules } from "./layers.js";

const source = ["{apps,packages,tooling}/*/src/**/*.ts"];

/** VHDL's elaborator is a recursive-descent evaluator: expressions hold calls, calls statements, and those expressions. */
const VHDL_EVALUATOR =
  "aggregates assign attributes calls declare evaluate generics operators packages statements subtypes type-declarations"
    .split(" ")
    .map((name) => `packages/vhdl/src/elaborate/${name}.ts`);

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
  {
    files: [...source, "packages/*/kernel/**/*.ts"],
    plugins: { atspeed: { rules: { "no-circles": noCircles } } },
    rules: { "atspeed/no-circles": ["error", VHDL_EVALUATOR] },
  },
  layerRules,
);
