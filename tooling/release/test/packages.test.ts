import { readFileSync } from "node:fs";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { scratchFolder } from "@atspeed/testing";
import { publint } from "publint";
import { describe, expect, test } from "vitest";
import { cli, exampleOf, importsOf, libraries, pack, read, root, run } from "./workspace.js";

describe.each(libraries)("$name", (library) => {
  test("runs its README example", () => {
    expect(run(process.execPath, ["--input-type=module"], library.folder, exampleOf(library))).not.toBe("");
  });

  test("depends on what it imports, and on nothing else", () => {
    expect(Object.keys(library.dependencies ?? {}).sort()).toEqual(importsOf(library));
  });

  test("packs cleanly, with types that resolve", async () => {
    const tarball = new Uint8Array(readFileSync(pack(library, scratchFolder())));
    expect(
      (await publint({ pack: { tarball: tarball.buffer }, strict: true, level: "warning" })).messages,
    ).toEqual([]);
    const packed = createPackageFromTarballData(tarball);
    expect(packed.readFile(`/node_modules/${library.name}/LICENSE`)).toBe(read(root, "LICENSE"));
    const { problems } = await checkPackage(packed);
    // The packages are ESM only, so resolution as CommonJS, or without `exports`, is not offered.
    expect(
      problems.filter(({ resolutionKind }) => !["node10", "node16-cjs"].includes(resolutionKind)),
    ).toEqual([]);
  });
});

test("the command declares every third-party package that it bundles a user of", () => {
  const thirdParty = [cli, ...libraries].flatMap(importsOf).filter((name) => !name.startsWith("@atspeed/"));
  expect(Object.keys(cli.dependencies).sort()).toEqual([...new Set(thirdParty)].sort());
});

test("the root manifest, which an install from git uses, has the command's dependencies", () => {
  const catalog = read(root, "pnpm-workspace.yaml");
  const range = (name) => new RegExp(`^  "?${name}"?: (.+)$`, "m").exec(catalog)[1];
  const wanted = Object.fromEntries(Object.keys(cli.dependencies).map((name) => [name, range(name)]));
  expect(JSON.parse(read(root, "package.json")).dependencies).toEqual(wanted);
});
