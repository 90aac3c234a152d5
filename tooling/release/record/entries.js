import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The declaration file of each public entry of a built workspace, by the name that a program imports. */
export function entriesOf(root) {
  const entries = readdirSync(join(root, "packages")).flatMap((name) => {
    const folder = join(root, "packages", name);
    const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    return Object.entries(manifest.exports).map(([entry, { types }]) => [
      manifest.name + entry.slice(1),
      join(folder, types),
    ]);
  });
  return new Map(entries);
}

/** The name of an entry's file in a record: `@atspeed/runner/cluster` has `runner.cluster`. */
export function recordName(entry) {
  return entry.replace("@atspeed/", "").replace("/", ".");
}
