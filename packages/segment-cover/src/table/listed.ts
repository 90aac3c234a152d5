// The methods that take a list of paths, each a list of any nodes.
import { checkSegmentSize } from "../graph/segments.js";
import { flagCover, greedyCover, type Table } from "./table.js";

function tableOf(paths: readonly (readonly unknown[])[], size: number): Table {
  checkSegmentSize(size);
  const idIn = <Key>(ids: Map<Key, number>, key: Key): number =>
    ids.get(key) ?? ids.set(key, ids.size).size - 1;
  const nodes = new Map<unknown, number>();
  const columns = new Map<string, number>();
  const rows = paths.map((path) => {
    const ids = path.map((node) => idIn(nodes, node));
    const starts = ids.slice(0, Math.max(1, ids.length - size + 1));
    return [...new Set(starts.map((_, at) => idIn(columns, ids.slice(at, at + size).join())))];
  });
  return { rows, columnCount: columns.size, lengths: paths.map((path) => path.length) };
}

/** Takes the paths in order, and keeps each that holds a segment of `size` nodes not seen before. */
export function selectByFlags<Path extends readonly unknown[]>(paths: readonly Path[], size = 2): Path[] {
  return flagCover(tableOf(paths, size)).map((row) => paths[row]);
}

/**
 * Bateni and Pedram's table method: first the paths that alone hold some segment of `size` nodes, then
 * always the one with the most segments still open, the longest on a tie.
 */
export function selectByTable<Path extends readonly unknown[]>(paths: readonly Path[], size = 2): Path[] {
  return greedyCover(tableOf(paths, size)).map((row) => paths[row]);
}
