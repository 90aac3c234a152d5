// Today's API, listed so that a change shows in review. `npm run record` renews it; frozen.test.ts finds the breaks.
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { format } from "prettier";
import { expect, test } from "vitest";
import { cli, importsOf, libraries, read, root, run } from "./workspace.js";

test.each(libraries)("the declarations of $name are as recorded", async ({ folder }) => {
  const files = readdirSync(join(folder, "dist")).filter((file) => file.endsWith(".d.ts"));
  const declarations = files.map((file) => `// ${file}\n${read(folder, "dist", file)}`).join("");
  const promised = declarations
    .replace(/\/\*\*[^]*?\*\//g, "")
    .replace(/-[\w-]{8}(?=\.(js|d\.ts))/g, "")
    .split("\n")
    .filter((line) => !/^\s*(private |#private|$)/.test(line));
  await expect(`${promised.join("\n")}\n`).toMatchFileSnapshot(`../api/${basename(folder)}.txt`);
});

test("the commands and their flags are as recorded", async () => {
  const help = (...args) => run(process.execPath, ["dist/bin.js", ...args], cli.folder);
  const commands = [
    ...help("--help")
      .split("Commands:")[1]
      .matchAll(/^ {2}(\w+) \[options\]/gm),
  ].map((match) => match[1]);
  const record = commands.flatMap((command) => {
    const text = help(command, "--help-all");
    return [text.split("\n")[0], ...text.match(/^ {2}-\S+( \S+)*/gm).sort()];
  });
  await expect(`${record.join("\n")}\n`).toMatchFileSnapshot("../api/cli.txt");
});

test("the architecture page lists the imports of every package", async () => {
  const page = join(root, "docs/architecture.md");
  const short = (name) => name.replace("@atspeed/", "");
  let text = read(page);
  for (const library of libraries) {
    const own = importsOf(library).filter((name) => name.startsWith("@atspeed/"));
    const row = new RegExp(`^(\\|[^|]*\\| \`${short(library.name)}\` *\\|[^|]*\\|).*`, "m");
    expect(text, `a row for ${library.name}`).toMatch(row);
    text = text.replace(row, `$1 ${own.map(short).join(", ")} |`);
  }
  await expect(await format(text, { parser: "markdown" })).toMatchFileSnapshot(page);
});
