import { CONSTANT_NODES, Op, ZERO } from "./graph.js";
import type { Model, Register } from "./model.js";

/** The kernel keeps a bit per reader in words of this many, and each kind of reader starts a word. */
const WORD = 64;

/** Who reads each node. Gates go by their node; then come the registers of loops, and then those of states. */
export interface Readers {
  readonly starts: Int32Array;
  readonly readers: Int32Array;
  readonly firstLoop: number;
  readonly firstState: number;
  readonly end: number;
  /** From `firstLoop` on, each reader's variable and the literal that it takes. */
  readonly registers: Int32Array;
}

/** With `compared`, gates that neither those ports nor a register depend on read nothing, and are never evaluated. */
export function readersOf(
  { graph, loops, states, pastClocks, pins }: Model,
  compared?: Iterable<number>,
): Readers {
  const wholeWords = (count: number): number => WORD * Math.ceil(count / WORD);
  const firstLoop = wholeWords(graph.nodeCount);
  const firstState = firstLoop + wholeWords(loops.length);
  const end = firstState + wholeWords(states.length + pastClocks.length);

  const registers = new Int32Array(2 * (end - firstLoop));
  const place = (list: readonly Register[], first: number): void =>
    list.forEach(({ variable, next }, index) => {
      registers[2 * (first - firstLoop + index)] = variable;
      registers[2 * (first - firstLoop + index) + 1] = next;
    });
  place(loops, firstLoop);
  place([...states, ...pastClocks], firstState);

  const shown = compared && [...compared].flatMap((port) => [pins[port].value, pins[port].floats]);
  const isNeeded = shown && graph.coneOf([...shown, ...registers]);
  const forEachEdge = (visit: (node: number, reader: number) => void): void => {
    for (let node = CONSTANT_NODES; node < graph.nodeCount; node++) {
      if (graph.op(node) === Op.Variable || isNeeded?.[node] === 0) continue;
      for (let index = 0; index < 3; index++)
        if (graph.operand(node, index) !== ZERO) visit(graph.operand(node, index) >> 1, node);
    }
    for (let at = 0; at < registers.length; at += 2)
      if (registers[at] !== ZERO) visit(registers[at + 1] >> 1, firstLoop + at / 2);
  };

  const starts = new Int32Array(graph.nodeCount + 1);
  forEachEdge((node) => starts[node]++);
  for (let node = 0; node < graph.nodeCount; node++) starts[node + 1] += starts[node];
  const readers = new Int32Array(starts[graph.nodeCount]);
  forEachEdge((node, reader) => (readers[--starts[node]] = reader));
  return { starts, readers, firstLoop, firstState, end, registers };
}
