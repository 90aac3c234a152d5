import { readFileSync } from "node:fs";

// The manifest's `exports` is the one list of a package's entries.
const manifest = JSON.parse(readFileSync("package.json", "utf8"));

export default {
  entry: Object.values(manifest.exports).map((entry) => entry["@atspeed/source"]),
  format: "esm",
  target: "es2023",
  // Declarations of dependencies come from their builds: checking their sources again is slow.
  dts: { compilerOptions: { customConditions: [] } },
  sourcemap: true,
  clean: true,
  silent: true,
};
