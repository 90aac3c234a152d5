// The nodes that took part in recent conflicts, in a heap with the most active on top. A search that justification
// alone does not settle decides on these first, as a SAT solver does.
import { isFalse, isTrue, literalOf, Node, nodeOf, not, wasTrue } from "./graph";
import { Ints, ints } from "./memory";

const GROWTH: f32 = 1.05;
/** Past this the increment stops growing, some 3,200 conflicts in, and later conflicts weigh the same. */
const MOST_INCREMENT: f32 = 1e34;

/** From place 1 on. */
let heap = changetype<Ints>(0);
let size: i32 = 0;
let increment: f32 = 1;

export function prepareActivity(nodes: i32): void {
  heap = ints(nodes + 1);
}

export function clearActivity(): void {
  size = 0;
  increment = 1e-34;
}

export function ageActivity(): void {
  increment = min(increment * GROWTH, MOST_INCREMENT);
}

export function bump(node: Node): void {
  node.activity += increment;
  if (node.heapAt != 0) raise(node, node.heapAt);
}

/** To be called for each node that loses its value. */
export function reconsider(node: Node): void {
  if (node.activity > 0 && node.heapAt == 0) raise(node, ++size);
}

/** The most active node that has no value, with the value that it had last; or 0. */
export function mostActive(): i32 {
  while (size > 0) {
    const top = heap[1];
    const last = nodeOf(heap[size--]);
    if (size > 0) lower(last);
    nodeOf(top).heapAt = 0;
    if (!isTrue(top) && !isFalse(top)) return wasTrue(top) ? top : not(top);
  }
  return 0;
}

function place(node: Node, at: i32): void {
  heap[at] = literalOf(node);
  node.heapAt = at;
}

function raise(node: Node, from: i32): void {
  let at = from;
  for (; at > 1 && nodeOf(heap[at >> 1]).activity < node.activity; at >>= 1) place(nodeOf(heap[at >> 1]), at);
  place(node, at);
}

/** Sinks a node from the top. */
function lower(node: Node): void {
  let at = 1;
  for (let child = 2; child <= size; child = 2 * at) {
    if (child < size && nodeOf(heap[child + 1]).activity > nodeOf(heap[child]).activity) child++;
    if (nodeOf(heap[child]).activity <= node.activity) break;
    place(nodeOf(heap[child]), at);
    at = child;
  }
  place(node, at);
}
