// Which values each node can take while a run goes on: an abstract interpretation over sets of 0, 1 and x, for all
// lanes and times at once. Sets start from the present values and only grow, so a node with one value keeps it.
import type { Machine } from "../engine/machine.js";
import { CONSTANT_NODES, type Literal, NODE_SIZE, ONE, Op, UNKNOWN, ZERO } from "../model/graph.js";

/** A set has bit `c` if it holds the value of the constant literal `c`. */
export const CAN_BE = { zero: 1 << ZERO, one: 1 << ONE, unknown: 1 << UNKNOWN } as const;

const VALUES = [ZERO, ONE, UNKNOWN];

/** The only value of a set, if it has just one. */
export function constantOf(set: number): Literal | undefined {
  return set & (set - 1) ? undefined : 31 - Math.clz32(set);
}

function gateValue(op: number, a: Literal, b: Literal, c: Literal): Literal {
  if (op === Op.And) return a === ZERO || b === ZERO ? ZERO : Math.max(a, b);
  if (op === Op.Xor) return a === UNKNOWN || b === UNKNOWN ? UNKNOWN : a ^ b;
  if (op === Op.Surely) return a === ONE ? ONE : ZERO;
  if (a === UNKNOWN) return b === c ? b : UNKNOWN;
  return a === ONE ? c : b;
}

/** By operator and the sets of the three operands, three bits each. */
function gateSets(): Uint8Array {
  return new Uint8Array((Op.Surely + 1) << 9).map((_, key) => {
    const [first, second, third] = [6, 3, 0].map((shift) =>
      VALUES.filter((value) => (key >> (shift + value)) & 1),
    );
    let set = 0;
    for (const a of first)
      for (const b of second) for (const c of third) set |= 1 << gateValue(key >> 9, a, b, c);
    return set;
  });
}

let tabulated: Uint8Array | undefined;

/** Per literal, its set. `driven` has the values that variables are given from outside. */
export function valueSets(machine: Machine, driven: Iterable<[variable: Literal, set: number]>): Uint8Array {
  const table = (tabulated ??= gateSets());
  const { nodeCount, nodes } = machine.model.graph;
  const { items } = nodes;
  const { starts, readers, registers, firstLoop } = machine.readers;
  const { valuesOf } = machine.kernel.run;
  const sets = new Uint8Array(2 * nodeCount);

  const widen = (literal: Literal, set: number): boolean => {
    if ((set & ~sets[literal]) === 0) return false;
    sets[literal] |= set;
    sets[literal ^ 1] |= (set & CAN_BE.unknown) | ((set & CAN_BE.zero) << 1) | ((set & CAN_BE.one) >> 1);
    return true;
  };
  const setOfGate = (node: number): number => {
    const at = NODE_SIZE * node;
    return table[
      (items[at] << 9) | (sets[items[at + 1]] << 6) | (sets[items[at + 2]] << 3) | sets[items[at + 3]]
    ];
  };

  for (const [variable, set] of driven) widen(variable, set);
  widen(ZERO, CAN_BE.zero);
  widen(UNKNOWN, CAN_BE.unknown);
  for (let node = CONSTANT_NODES; node < nodeCount; node++)
    widen(2 * node, items[NODE_SIZE * node] === Op.Variable ? valuesOf(2 * node) : setOfGate(node));

  const grown: number[] = [];
  const passOn = (register: number): void => {
    const variable = registers[2 * register];
    if (widen(variable, sets[registers[2 * register + 1]])) grown.push(variable >> 1);
  };
  for (let register = 0; register < registers.length / 2; register++) passOn(register);
  for (let node = grown.pop(); node !== undefined; node = grown.pop()) {
    for (let at = starts[node]; at < starts[node + 1]; at++) {
      const reader = readers[at];
      if (reader >= firstLoop) passOn(reader - firstLoop);
      else if (widen(2 * reader, setOfGate(reader))) grown.push(reader);
    }
  }
  return sets;
}
