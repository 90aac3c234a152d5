import type { Cell, CellLibrary } from "@atspeed/design";
import { decodeText, type FindIncluded, quote } from "@atspeed/text";
import { readCell } from "./cell-reader.js";
import { withIncludes } from "./includes.js";
import { isBulk, LibertySyntax } from "./syntax.js";
import { TimingReader } from "./tables.js";

interface LibertyOptions {
  /** Named in errors. */
  readonly file?: string;
  /** Finds the file that an `include_file` names. */
  readonly include?: FindIncluded;
}

/** Checks the file's structure and lists its cells. Each cell is read in full when a netlist first uses it. */
export function parseLiberty(
  source: string | Uint8Array,
  { file, include }: LibertyOptions = {},
): CellLibrary {
  const syntax = new LibertySyntax(withIncludes({ file, text: decodeText(source, { file }) }, include));
  const cells = new Map<string, () => Cell>();
  let name: string | undefined;
  for (let offset: number | undefined = 0; offset !== undefined; offset = syntax.nextOffset()) {
    const library = syntax.groupAt(offset, (type) => type === "cell");
    if (library.type !== "library") {
      throw syntax.error(
        `expected "library", but found ${quote(library.type)}`,
        "Check that this is a whole Liberty file",
        library.offset,
      );
    }
    name ??= library.names[0];
    const timing = new TimingReader(syntax, library);
    for (const group of library.groups) {
      if (group.type !== "cell" || group.names.length === 0 || cells.has(group.names[0])) continue;
      let cell: Cell | undefined;
      cells.set(group.names[0], () => (cell ??= readCell(syntax.groupAt(group.offset, isBulk), timing)));
    }
  }
  return { name: name ?? "", cellNames: [...cells.keys()], cell: (name) => cells.get(name)?.() };
}
