// Rejects an import that leads back to its own file. Type imports count: a circle of them is as hard to read as any,
// and the published rules for cycles pass over them. Circles between packages are ruled out by layers.js.
import { readFileSync, statSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";

/** Per file, its imports and when it was last changed, since an editor keeps ESLint running. */
const known = new Map();

/** The file that a relative import names. The kernels' AssemblyScript leaves the ending out. */
function fileOf(importer, specifier) {
  return resolve(dirname(importer), `${specifier.replace(/\.js$/, "")}.ts`);
}

function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({ file: fileOf(file, fileName), offset: pos }));
}

function importsOf(file) {
  const changed = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changed === undefined) return [];
  if (known.get(file)?.changed !== changed)
    known.set(file, { changed, imports: importsIn(file, readFileSync(file, "utf8")) });
  return known.get(file).imports;
}

/** The shortest chain of imports from one file to another, if there is one. */
function chainBetween(first, last) {
  const chains = new Map([[first, [first]]]);
  for (const [file, chain] of chains) {
    if (file === last) return chain;
    for (const next of importsOf(file))
      if (!chains.has(next.file)) chains.set(next.file, [...chain, next.file]);
  }
  return undefined;
}

export const noCircles = {
  meta: {
    type: "problem",
    // Groups of files, by the ends of their paths, that may import each other.
    schema: { type: "array", items: { type: "array", items: { type: "string" } } },
    messages: {
      circle: "This import closes a circle: {{chain}}. Move what they share into a file of its own.",
    },
  },
  create({ filename, sourceCode, options: exceptions, report }) {
    const isIn = (group, file) => group.some((end) => file.replaceAll("\\", "/").endsWith(`/${end}`));
    const isExcepted = (chain) => exceptions.some((group) => chain.every((file) => isIn(group, file)));

    return {
      Program() {
        for (const { file, offset } of importsIn(filename, sourceCode.text)) {
          const chain = chainBetween(file, filename);
          if (chain === undefined || isExcepted(chain)) continue;
          const names = chain.map((each) => relative(dirname(filename), each));
          report({
            loc: sourceCode.getLocFromIndex(offset),
            messageId: "circle",
            data: { chain: names.join(" → ") },
          });
        }
      },
    };
  },
};
