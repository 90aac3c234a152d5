// Which values each node can take while a run goes on: an abstract interpretation over sets of 0, 1 and x, for all
// lanes and times at once. Sets start from the present values and only grow, so a node with one value keeps it.
import type { Faults } from "../engine/faults.js";
import { type Literal, ONE, Op, UNKNOWN, ZERO } from "../model/graph.js";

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

/**
 * Per literal, its set. `driven` has the values that variables are given from outside, and `history` is that of the
 * faults, loaded.
 */
export function valueSets(
  { machine, slowSites }: Faults,
  history: readonly Literal[],
  driven: Iterable<[variable: Literal, set: number]>,
): Uint8Array {
  const { kernel, model, readers } = machine;
  const { nodeCount } = model.graph;
  const { startSets, widen, spreadSets, valuesOf } = kernel.run;

  return kernel.withScratch(() => {
    const sets = kernel.allocate(2 * nodeCount);
    const table = kernel.storeBytes((tabulated ??= gateSets()));
    startSets(nodeCount, readers.registers.length / 2, sets, table, kernel.allocate(3 * 4 * nodeCount));
    for (const [variable, set] of driven) widen(variable, set);
    spreadSets();

    // A slow site is at rest while its input has one value, and has had it. An x that comes to it later needs no
    // mention, since it is in the set of the site's output anyway.
    let atRest = slowSites.map((site, index) => ({
      ...site,
      past: history.reduce((set, first) => set | valuesOf(first + 2 * index), 0),
    }));
    for (let count = Infinity; atRest.length < count; spreadSets()) {
      count = atRest.length;
      atRest = atRest.filter(({ input, low, high, rise, fall, past }) => {
        if (constantOf(past | kernel.bytes[sets + input]) !== undefined) return true;
        if (rise !== ZERO) widen(low, past | CAN_BE.zero | CAN_BE.one);
        if (fall !== ZERO) widen(high, past | CAN_BE.zero | CAN_BE.one);
        return false;
      });
    }
    return kernel.bytes.slice(sets, sets + 2 * nodeCount);
  });
}
