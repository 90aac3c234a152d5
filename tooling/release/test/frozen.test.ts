// What each release promised, checked against today's build. A failure here is a break: mend the code, not the record.
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@atspeed/testing";
import { describe, expect, test } from "vitest";
import { entriesOf, recordName } from "../record/entries.js";
import { brokenFields, fieldsOf, runJson } from "../record/fields.js";
import { brokenFlags, commandsOf } from "../record/flags.js";
import { brokenExports } from "../record/types.js";
import { cli, read, root } from "./workspace.js";

const frozen = join(root, "tooling/release/frozen");
const bin = join(cli.folder, "dist/bin.js");

describe.each(readdirSync(frozen))("release %s", (version) => {
  const record = join(frozen, version);
  const recorded = (name) => JSON.parse(read(record, name));

  function runInCopy(line) {
    const folder = scratchFolder();
    cpSync(join(record, "files"), folder, { recursive: true });
    return runJson(bin, line, folder);
  }

  test("keeps its exports and their types", () => {
    const current = new Map([...entriesOf(root)].map(([entry, file]) => [recordName(entry), file]));
    const entries = readdirSync(join(record, "types")).map((file) => {
      const name = file.replace(".d.ts", "");
      return { name, then: join(record, "types", file), now: current.get(name) ?? "absent.d.ts" };
    });
    expect(brokenExports(entries)).toEqual([]);
  });

  test("keeps its commands, arguments and flags", () => {
    expect(brokenFlags(recorded("commands.json"), commandsOf(bin))).toEqual([]);
  });

  test.each(Object.entries(recorded("fields.json")))("keeps the fields of: %s", (line, then) => {
    const { status, stderr, json } = runInCopy(line);
    expect(status, stderr).toBe(then.status);
    expect(brokenFields(then.fields, fieldsOf(json))).toEqual([]);
  });

  test.each(Object.entries(recorded("samples.json")))("opens what it stored: %s", (line, values) => {
    const { status, stderr, json } = runInCopy(line);
    expect(status, stderr).toBe(0);
    expect(json).toMatchObject(values);
  });
});
