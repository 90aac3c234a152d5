// These install from the npm registry and take minutes, so they run before a release and not with `npm test`.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, test } from "vitest";
import { cli, exampleOf, libraries, pack, root, run } from "./workspace.js";

const folder = mkdtempSync(join(tmpdir(), "atspeed-install-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
const tarballs = Object.fromEntries(
  [cli, ...libraries].map((each) => [each.name, `file:${pack(each, folder)}`]),
);

/** An empty project with one dependency. Those of our packages that it brings along come from their tarballs. */
function projectWith(label, name, source = tarballs[name]) {
  const project = join(folder, label.replace(/\W/g, "_"));
  mkdirSync(project);
  const manifest = { type: "module", dependencies: { [name]: source }, overrides: tarballs };
  writeFileSync(join(project, "package.json"), JSON.stringify(manifest));
  run("npm", ["install", "--prefer-offline", "--no-audit"], project, "", 590_000);
  return project;
}

test.each([
  ["a tarball", cli.name, undefined],
  ["git", "atspeed", `git+${pathToFileURL(root)}`],
])("the command, installed from %s, runs the main job on two threads", (label, name, source) => {
  const project = projectWith(label, name, source);
  const args = [
    "atpg",
    join(root, "examples/adder4.bench"),
    "--jobs",
    "2",
    "--report",
    "report.html",
    "--json",
  ];
  const result = JSON.parse(
    run("sh", ["-c", 'node_modules/.bin/atspeed "$@" 2>notes', "sh", ...args], project),
  );
  expect(result).toMatchObject({ aborted: "0", testCoverage: 1 });
  expect(run("cat", ["notes"], project)).not.toContain("warning");
});

test.each(libraries)("$name, installed alone, runs its README example and type-checks", (library) => {
  const project = projectWith(library.name, library.name);
  writeFileSync(join(project, "example.js"), exampleOf(library));
  expect(run(process.execPath, ["example.js"], project)).not.toBe("");
  const flags =
    "--noEmit --allowJs --checkJs --strict --noImplicitAny false --module nodenext --target es2023";
  run(join(root, "node_modules/.bin/tsc"), [...flags.split(" "), "example.js"], project);
});
