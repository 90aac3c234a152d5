import { readFileSync } from "node:fs";

// The manifest's `exports` is the one list of a package's entries.
const manifest = JSON.parse(readFileSync("package.json", "utf8"));

export default {
  entry: Object.values(manifest.exports).map((entry) => entry["@atspeed/source"]),
  format: "esm",
  target: "es2023",
  // Declarations of dependencies come from their builds, and `npm run typecheck` does the checking: both save time.
  dts: { compilerOptions: { customConditions: [], noCheck: true } },
  sourcemap: true,
  clean: true,
  silent: true,
};
