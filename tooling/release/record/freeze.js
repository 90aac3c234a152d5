// Writes the record of a release, once: `node tooling/release/record/freeze.js BUILT_CHECKOUT VERSION`.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { entriesOf, recordName } from "./entries.js";
import { fieldsOf, runJson } from "./fields.js";
import { commandsOf } from "./flags.js";
import { OPEN_SAMPLES, SHOW_FIELDS, WRITE_SAMPLES } from "./runs.js";

const [checkout, version] = process.argv.slice(2);
if (version === undefined) throw new Error("Give the folder of a built release, and its version.");

const record = fileURLToPath(new URL(`../frozen/${version}`, import.meta.url));
if (existsSync(record)) throw new Error(`${record} exists, and a release's record never changes.`);

const bin = resolve(checkout, "apps/cli/dist/bin.js");

/** JSON with one line for each member at the given depth. */
function layOut(value, depth, indent = "") {
  if (depth === 0 || typeof value !== "object" || Array.isArray(value)) return JSON.stringify(value);
  const lines = Object.entries(value).map(
    ([name, inner]) => `\n${indent}  ${JSON.stringify(name)}: ${layOut(inner, depth - 1, `${indent}  `)}`,
  );
  return `{${lines.join(",")}\n${indent}}`;
}

function save(name, value, depth) {
  writeFileSync(join(record, name), `${layOut(value, depth)}\n`);
}

function freezeTypes() {
  mkdirSync(join(record, "types"), { recursive: true });
  for (const [entry, file] of entriesOf(checkout)) {
    const declarations = readFileSync(file, "utf8")
      .replace(/\/\*\*[^]*?\*\//g, "")
      .replace(/'(@atspeed\/[^']+)'/g, (_, name) => `'./${recordName(name)}.js'`)
      .replace(/^\s*\n/gm, "");
    writeFileSync(join(record, "types", `${recordName(entry)}.d.ts`), declarations);
  }
}

function freezeRuns() {
  const files = join(record, "files");
  cpSync(new URL("inputs", import.meta.url), files, { recursive: true });
  for (const line of WRITE_SAMPLES) {
    const { status, stderr } = runJson(bin, line, files);
    if (status !== 0) throw new Error(`atspeed ${line} failed:\n${stderr}`);
  }

  const scratch = mkdtempSync(join(tmpdir(), "atspeed-"));
  cpSync(files, scratch, { recursive: true });

  const opened = Object.entries(OPEN_SAMPLES).map(([line, names]) => {
    const { json } = runJson(bin, line, scratch);
    return [line, Object.fromEntries(names.map((name) => [name, json[name]]))];
  });
  save("samples.json", Object.fromEntries(opened), 1);

  const shown = SHOW_FIELDS.map((line) => {
    const { status, json } = runJson(bin, line, scratch);
    return [line, { status, fields: fieldsOf(json) }];
  });
  save("fields.json", Object.fromEntries(shown), 3);
  rmSync(scratch, { recursive: true });
}

freezeTypes();
save("commands.json", commandsOf(bin), 3);
freezeRuns();
