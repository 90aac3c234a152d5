import type { Cell } from "../cells/cell.js";
import { decodeText } from "../text/decode.js";
import { quote } from "../text/messages.js";
import { readCell } from "./cell-reader.js";
import { LibertySyntax } from "./syntax.js";
import { TimingReader } from "./tables.js";

/** A Liberty file, to be passed to `parseDesign` or `parseNetlist`. */
export interface Library {
  readonly name: string;
  readonly cellNames: readonly string[];
}

const readers = new WeakMap<Library, Map<string, () => Cell>>();

/** The bulk of a library, and of no use here. */
function isSkipped(type: string): boolean {
  return /power$|current|^ccsn_|^receiver_cap|^ecsm_/.test(type);
}

/** Checks the file's structure and lists its cells. Each cell is read in full when a netlist first uses it. */
export function parseLiberty(source: string | Uint8Array, { file }: { file?: string } = {}): Library {
  const syntax = new LibertySyntax(decodeText(source, { file }), file);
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
      cells.set(group.names[0], () => (cell ??= readCell(syntax.groupAt(group.offset, isSkipped), timing)));
    }
  }
  const library = { name: name ?? "", cellNames: [...cells.keys()] };
  readers.set(library, cells);
  return library;
}

export function cellOf(library: Library, name: string): Cell | undefined {
  const cells = readers.get(library);
  if (!cells) throw new TypeError("a library must come from parseLiberty");
  return cells.get(name)?.();
}
