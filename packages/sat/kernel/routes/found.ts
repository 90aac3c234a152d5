// The routes found so far, as a diagram in which equal sets of continuations are stored once.
//
// A node stands for the routes of the node `siblings`, and those that take `edge` and go on as the node `below` does.
// Routes must come in the order of the walk, so that a node is complete when the next route parts from it.
import { Ints, ints, List, withRoom, zero } from "../arrays";

const NO_ROUTE: i32 = 0;
const ROUTE_ENDS: i32 = 1;
const FIRST_SLOTS: i32 = 256;

/** Three numbers a node: its edge, siblings and below. The first two nodes are the constants. */
export const nodes = new List();

let table = ints(FIRST_SLOTS);
let slots = FIRST_SLOTS;
/** The last route, and for each of its edges the finished siblings. */
let edges = ints(0);
let siblings = ints(1);
let length: i32 = 0;

export function clearFound(states: i32): void {
  edges = withRoom(edges, states);
  siblings = withRoom(siblings, states + 1);
  siblings[0] = NO_ROUTE;
  length = 0;

  slots = FIRST_SLOTS;
  zero(table, 0, slots);
  nodes.length = 6;
}

export function addFound(route: Ints, first: i32, count: i32): void {
  let shared = 0;
  while (shared < min(count, length) && edges[shared] == route[first + shared]) shared++;
  closeTo(shared);

  while (length < count) {
    edges[length] = route[first + length];
    siblings[++length] = NO_ROUTE;
  }
  siblings[length] = ROUTE_ENDS;
}

/** The node of all the routes. */
export function finishFound(): i32 {
  closeTo(0);
  return siblings[0];
}

function closeTo(kept: i32): void {
  for (; length > kept; length--)
    siblings[length - 1] = nodeOf(edges[length - 1], siblings[length - 1], siblings[length]);
}

/** The slot of this node, or the free one where it belongs. */
function slotOf(edge: i32, others: i32, below: i32): i32 {
  const items = nodes.items;
  const mixed = ((edge * <i32>0x9e3779b1 + others) * <i32>0x85ebca6b + below) * <i32>0x9e3779b1;
  let slot = (mixed ^ (mixed >>> 15)) & (slots - 1);
  for (; table[slot] != 0; slot = (slot + 1) & (slots - 1)) {
    const at = 3 * table[slot];
    if (items[at] == edge && items[at + 1] == others && items[at + 2] == below) break;
  }
  return slot;
}

function nodeOf(edge: i32, others: i32, below: i32): i32 {
  const slot = inline.always(slotOf(edge, others, below));
  if (table[slot] != 0) return table[slot];

  const node = nodes.length / 3;
  table[slot] = node;
  nodes.push(edge);
  nodes.push(others);
  nodes.push(below);
  if (2 * node > slots) rehash();
  return node;
}

function rehash(): void {
  slots *= 4;
  table = withRoom(table, slots);
  zero(table, 0, slots);
  const items = nodes.items;
  for (let at = 6; at < nodes.length; at += 3)
    table[slotOf(items[at], items[at + 1], items[at + 2])] = at / 3;
}
