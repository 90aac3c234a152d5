import type { Circuit, PathFault } from "@atspeed/circuit";

/** A segment is written as its launch, its first node, and the pins and the endpoint that follow. */
export function goals(
  circuit: Circuit,
  { source, pins, endpoint, rising }: PathFault,
  size: number,
): string[] {
  const nodes = [source, ...pins.map((pin) => circuit.pinGate[pin]), `e${endpoint}`];
  const steps = [...pins, `e${endpoint}`];
  const starts = nodes.slice(0, Math.max(1, nodes.length - size + 1));
  return starts.map((node, at) => String([rising, node, ...steps.slice(at, at + size - 1)]));
}

/** The runs of `size` nodes on a path, or the path itself if it is shorter. */
export function windows(path: readonly unknown[], size: number): string[] {
  const count = Math.max(1, path.length - size + 1);
  return Array.from({ length: count }, (_, at) => String(path.slice(at, at + size)));
}

/** The size of the smallest cover, by branching on the column with the fewest rows. */
export function fewestRows<T>(rows: readonly (readonly T[])[]): number {
  const holders = (column: T) => rows.filter((row) => row.includes(column));
  const columns = [...new Set(rows.flat())].sort((a, b) => holders(a).length - holders(b).length);
  const fits = (open: T[], budget: number): boolean =>
    open.length === 0 ||
    (budget > 0 &&
      holders(open[0]).some((row) =>
        fits(
          open.filter((column) => !row.includes(column)),
          budget - 1,
        ),
      ));
  let budget = 0;
  while (!fits(columns, budget)) budget++;
  return budget;
}
