import { FALSE, type GateGraph, INPUT, XOR } from "./gate-graph.js";

/** Where clauses go. A short one is padded to three literals with FALSE. */
interface ClauseSink {
  addShort(a: number, b: number, c: number): void;
  addLong(literals: Int32Array, size: number, standing: number): unknown;
}

/** The clauses that tie a gate's variable to its operands (Tseitin's encoding). */
export function addGateClauses(graph: GateGraph, gate: number, sink: ClauseSink): void {
  if (graph.type[gate] === INPUT) return;
  const { operands } = graph;
  const first = graph.firstOperand[gate];
  const count = graph.firstOperand[gate + 1] - first;
  const out = 2 * gate;
  const a = operands[first];
  const b = operands[first + 1];
  if (graph.type[gate] === XOR) {
    sink.addShort(out ^ 1, a, b);
    sink.addShort(out ^ 1, a ^ 1, b ^ 1);
    sink.addShort(out, a ^ 1, b);
    sink.addShort(out, a, b ^ 1);
    return;
  }
  for (let at = first; at < first + count; at++) sink.addShort(out ^ 1, operands[at], FALSE);
  if (count === 2) {
    sink.addShort(out, a ^ 1, b ^ 1);
    return;
  }
  // The output is watched: it is unassigned now, so a conflict on this clause cannot be missed.
  const clause = new Int32Array(count + 1);
  clause[0] = out;
  for (let at = 0; at < count; at++) clause[at + 1] = operands[first + at] ^ 1;
  sink.addLong(clause, clause.length, 0);
}
