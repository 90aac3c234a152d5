interface Sliceable<List> {
  readonly length: number;
  slice(start: number, end: number): List;
}

/** An array or a typed array in pieces of `size` items, one for each task. */
export function inSlices<List>(list: Sliceable<List>, size: number): List[] {
  return Array.from({ length: Math.ceil(list.length / size) }, (_, at) =>
    list.slice(at * size, (at + 1) * size),
  );
}
