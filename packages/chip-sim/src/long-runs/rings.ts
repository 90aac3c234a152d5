// Most values that a shift cycle carries are plain moves: each takes another's value, perhaps inverted. A line of such
// values is kept in a ring buffer, in which nothing moves but the place where the line starts. A cycle then costs one
// write per line, and one read per value that logic or a strobe looks at, however long the lines are.
import type { Carried, Cycle } from "./cycle.js";

/** Values of which each takes the one before it. The first takes anything. */
export type Line = readonly Carried[];

/** Every carried value that changes, in one line each. */
export function linesOf({ graph, carried }: Cycle): Line[] {
  const moving = carried.filter(({ variable, next }) => next !== variable);
  const isMoving = new Uint8Array(graph.nodeCount);
  for (const { variable } of moving) isMoving[variable >> 1] = 1;

  // Of the values that take the same one, only one can follow it in its line: their first values may differ.
  const follower = new Array<Carried | undefined>(graph.nodeCount).fill(undefined);
  for (const each of moving) if (isMoving[each.next >> 1]) follower[each.next >> 1] ??= each;

  const lines: Line[] = [];
  const startLine = (first: Carried): void => {
    const line: Carried[] = [];
    for (
      let each: Carried | undefined = first;
      each && isMoving[each.variable >> 1];
      each = follower[each.variable >> 1]
    ) {
      isMoving[each.variable >> 1] = 0;
      line.push(each);
    }
    if (line.length > 0) lines.push(line);
  };
  for (const each of moving) if (follower[each.next >> 1] !== each) startLine(each);
  // What is left moves in circles.
  for (const each of moving) startLine(each);
  return lines;
}
