import type { Kernel } from "../engine/kernel.js";
import { CONSTANT_NODES, type Graph, type Literal, NODE_SIZE, Op, UNKNOWN } from "../model/graph.js";

const KEPT = 2 ** 31 - 1;

interface Layout {
  /** Per node, its literal in the kernel, or `ZERO` if no result depends on it. */
  readonly places: Int32Array;
  /** For the kernel's `evaluateAll`. */
  readonly code: Int32Array;
}

/**
 * Places the nodes that some results depend on. Variables and results keep their places. Any other gate gives its
 * place up after its last reader, so that the values of a large cycle stay in the processor's cache.
 */
export function layOut(kernel: Kernel, graph: Graph, results: readonly Literal[]): Layout {
  const isUsed = graph.coneOf(results);
  const places = new Int32Array(graph.nodeCount);
  const lastReader = new Int32Array(graph.nodeCount).fill(KEPT);
  const gates: number[] = [];
  places[UNKNOWN >> 1] = UNKNOWN;

  for (let node = CONSTANT_NODES; node < graph.nodeCount; node++) {
    if (!isUsed[node]) continue;
    if (graph.op(node) === Op.Variable) places[node] = kernel.allocateValues(1);
    else gates.push(node);
    for (let index = 0; index < 3; index++) {
      const operand = graph.operand(node, index) >> 1;
      if (graph.op(operand) !== Op.Variable) lastReader[operand] = node;
    }
  }
  for (const result of results) lastReader[result >> 1] = KEPT;

  const code = new Int32Array(NODE_SIZE * gates.length);
  const free: Literal[] = [];
  gates.forEach((node, at) => {
    for (let index = 0; index < 3; index++) {
      const operand = graph.operand(node, index);
      code[NODE_SIZE * at + 1 + index] = places[operand >> 1] ^ (operand & 1);
      if (lastReader[operand >> 1] !== node) continue;
      lastReader[operand >> 1] = KEPT;
      free.push(places[operand >> 1]);
    }
    places[node] = free.pop() ?? kernel.allocateValues(1);
    code[NODE_SIZE * at] = (places[node] << 3) | graph.op(node);
  });
  return { places, code };
}
