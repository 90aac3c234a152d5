// The nodes of a zero-suppressed decision diagram, as in @atspeed/dd: 0 is no set, 1 the empty set, and any other node
// is a variable, the sets without it (low) and those with it (high). Children come before their parents.
import { allocate, clear, enlarged, GROWTH, item, mix, nextCapacity, setItem } from "./memory";

/** In place of a node: a budget has run out. */
export const NO_ROOM: i32 = -1;

const FIRST_CAPACITY: i32 = 1024;
/** A node's words: its variable, low, high, and the next node in its bucket. */
const WORDS: i32 = 4;
const LINK: i32 = 3;

export let nodeCount: i32 = 2;
let mostNodes: i32 = 0;
let capacity = FIRST_CAPACITY;
let nodes = allocate(WORDS * FIRST_CAPACITY);
let bucketCount = FIRST_CAPACITY;
let buckets = allocate(FIRST_CAPACITY);

export function setNodeBudget(count: i32): void {
  mostNodes = count;
}

export function variableOf(node: i32): i32 {
  return item(nodes, WORDS * node);
}

export function lowOf(node: i32): i32 {
  return item(nodes, WORDS * node + 1);
}

export function highOf(node: i32): i32 {
  return item(nodes, WORDS * node + 2);
}

function linkOf(node: i32): i32 {
  return item(nodes, WORDS * node + LINK);
}

function setLink(node: i32, link: i32): void {
  setItem(nodes, WORDS * node + LINK, link);
}

function bucketOf(variable: i32, low: i32, high: i32): i32 {
  return mix(mix(mix(0, variable), low), high) & (bucketCount - 1);
}

/** The one node with these parts. NO_ROOM as `low` gives NO_ROOM, so a chain needs one check at its end. */
export function nodeOf(variable: i32, low: i32, high: i32): i32 {
  if (high == 0 || low == NO_ROOM) return low;
  const bucket = bucketOf(variable, low, high);
  for (let node = item(buckets, bucket); node != 0; node = linkOf(node)) {
    if (lowOf(node) == low && highOf(node) == high && variableOf(node) == variable) return node;
  }

  if (nodeCount >= mostNodes) return NO_ROOM;
  if (nodeCount == capacity) {
    capacity = nextCapacity(capacity, mostNodes);
    nodes = enlarged(nodes, WORDS * nodeCount, WORDS * capacity);
  }

  const node = nodeCount++;
  write(node, variable, low, high);
  setLink(node, item(buckets, bucket));
  setItem(buckets, bucket, node);

  if (nodeCount > bucketCount) {
    bucketCount *= GROWTH;
    buckets = allocate(bucketCount);
    rehash();
  }
  return node;
}

function write(node: i32, variable: i32, low: i32, high: i32): void {
  setItem(nodes, WORDS * node, variable);
  setItem(nodes, WORDS * node + 1, low);
  setItem(nodes, WORDS * node + 2, high);
}

function rehash(): void {
  for (let node = 2; node < nodeCount; node++) {
    const bucket = bucketOf(variableOf(node), lowOf(node), highOf(node));
    setLink(node, item(buckets, bucket));
    setItem(buckets, bucket, node);
  }
}

/** Lends the links out as marks, which undoes the buckets. The terminals are marked as themselves. */
function clearLinks(): void {
  for (let node = 0; node < nodeCount; node++) setLink(node, node == 1 ? 1 : 0);
}

/** Frees every node that the roots do not reach, and renames the roots. */
export function compact(roots: usize, count: i32): void {
  clearLinks();
  for (let at = 0; at < count; at++) setLink(item(roots, at), 1);
  for (let node = nodeCount - 1; node >= 2; node--) {
    if (linkOf(node) == 0) continue;
    setLink(lowOf(node), 1);
    setLink(highOf(node), 1);
  }
  setLink(0, 0);

  // A node moves down without its link, which goes on saying where the node that stood there went.
  let kept = 2;
  for (let node = 2; node < nodeCount; node++) {
    if (linkOf(node) == 0) continue;
    write(kept, variableOf(node), linkOf(lowOf(node)), linkOf(highOf(node)));
    setLink(node, kept++);
  }
  for (let at = 0; at < count; at++) setItem(roots, at, linkOf(item(roots, at)));

  nodeCount = kept;
  clear(buckets, bucketCount);
  rehash();
}

/**
 * Writes a diagram as `Zdd.export` does, and returns the number of words. `stack` needs a word per variable.
 * No node can be made afterwards.
 */
export function exportDiagram(root: i32, data: usize, stack: usize): i32 {
  clearLinks();
  let length = 0;
  let height = 0;
  if (root >= 2) setItem(stack, height++, root);

  while (height > 0) {
    const node = item(stack, height - 1);
    const low = lowOf(node);
    const high = highOf(node);
    if (low > 1 && linkOf(low) == 0) {
      setItem(stack, height++, low);
    } else if (high > 1 && linkOf(high) == 0) {
      setItem(stack, height++, high);
    } else {
      setLink(node, length / 3 + 2);
      setItem(data, length++, variableOf(node));
      setItem(data, length++, linkOf(low));
      setItem(data, length++, linkOf(high));
      height--;
    }
  }
  setItem(data, length++, linkOf(root));
  return length;
}
