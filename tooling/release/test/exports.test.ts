import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, libraries, read, root } from "./workspace.js";

const DECLARATION = /^export (?:async |abstract )?(?:function\*?|const|class|interface|type) (\w+)/gm;

test.each([...libraries, cli, { name: "@atspeed/bench", folder: join(root, "apps/bench") }])(
  "every export of a file of $name is public, or used by another of its files",
  ({ folder, exports }) => {
    const files = readdirSync(join(folder, "src"), { recursive: true })
      .filter((file) => file.endsWith(".ts"))
      .map((file) => ({ file, text: read(folder, "src", file) }))
      .map((each) => ({ ...each, words: new Set(each.text.match(/\w+/g)) }));
    const unused = files
      .filter(({ file }) => !JSON.stringify(exports ?? {}).includes(`"./src/${file}"`))
      .flatMap(({ file, text }) => Array.from(text.matchAll(DECLARATION), ([, name]) => ({ file, name })))
      .filter(({ file, name }) => !files.some((other) => other.file !== file && other.words.has(name)));
    expect(unused).toEqual([]);
  },
);
