// Compiles kernel/ of the package in which it is run into src/kernel.generated.ts, unless that is up to date.
// Arguments are further flags for AssemblyScript.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const TARGET = "src/kernel.generated.ts";
const FLAGS = [
  "-O3",
  "--enable",
  "simd",
  "--runtime",
  "stub",
  "--noAssert",
  "--importMemory",
  "--noExportMemory",
  ...process.argv.slice(2),
];

const sources = readdirSync("kernel", { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => readFileSync(`kernel/${file}`, "utf8"));
const stamp = `// Generated from kernel/ (${createHash("sha256").update(`${FLAGS}${sources}`).digest("hex")}).\n`;

if (!existsSync(TARGET) || !readFileSync(TARGET, "utf8").startsWith(stamp)) {
  // The compiler is a dependency of the package, not of this folder.
  const { main } = await import(pathToFileURL("node_modules/assemblyscript/dist/asc.js").href);
  let bytes;
  const { error } = await main(["kernel/index.ts", "--outFile", "kernel.wasm", ...FLAGS], {
    stderr: process.stderr,
    writeFile: (_, content) => void (bytes = content),
  });
  if (error) throw error;
  writeFileSync(TARGET, `${stamp}export const KERNEL = new Uint8Array([${bytes.join()}]);\n`);
}
