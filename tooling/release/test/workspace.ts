import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../../..", import.meta.url));
export const read = (...parts: string[]) => readFileSync(join(...parts), "utf8");

function describePackage(folder: string) {
  return { folder, ...JSON.parse(read(folder, "package.json")) };
}

export const libraries = readdirSync(join(root, "packages")).map((name) =>
  describePackage(join(root, "packages", name)),
);
export const cli = describePackage(join(root, "apps/cli"));

/** The first JavaScript block of a package's README. */
export const exampleOf = ({ folder }) => /^```js\n([^]*?)^```/m.exec(read(folder, "README.md"))[1];

/** The packages that a package's source imports. */
export function importsOf({ folder }) {
  const files = readdirSync(join(folder, "src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
  const pattern =
    /^(?:import|export|\})[^"\n]*from "((?:@[\w-]+\/)?\w[\w.-]*)["/]|import[( ]"((?:@[\w-]+\/)?\w[\w.-]*)["/]/gm;
  const names = files.flatMap((file) =>
    [...read(folder, "src", file).matchAll(pattern)].map((match) => match[1] ?? match[2]),
  );
  return [...new Set(names)].sort();
}

/** Returns what a program prints. If it fails, the error holds all of its output. */
export function run(program: string, args: string[], cwd: string, input?: string, timeout = 110_000) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    input,
    encoding: "utf8",
    timeout,
  });
  if (status !== 0)
    throw new Error(`${program} ${args.join(" ")} failed:\n${stdout}${stderr}`, { cause: error });
  return stdout;
}

/** Packs a package as it would be published, and returns the tarball's path. */
export function pack({ folder }, destination: string) {
  const output = run("pnpm", ["pack", "--json", "--pack-destination", destination], folder);
  // A package's `prepare` script prints first.
  return JSON.parse(output.slice(output.search(/^\{/m))).filename;
}
