import { type Circuit, FREE, type Logic, type Pair, type Random, type TestRules, X } from "@atspeed/circuit";
import { launchPairs } from "@atspeed/logic-sim";

/** What becomes of the values that a test does not need. `adjacent` repeats the one before, to save shift power. */
export type Fill = "random" | "0" | "1" | "adjacent" | "x";

export interface FillOptions {
  readonly fill: Fill;
  readonly random: Random;
  /** The sources in scan order, for `adjacent`. Default: by id. */
  readonly order?: ArrayLike<number>;
  /** Sources that are left as they are. */
  readonly except?: ArrayLike<number>;
}

const FOUR_LOW_BITS = 0x01010101;

/**
 * Makes cubes whole tests, in place: fills the values that the tester chooses, and works out those that the
 * rules dictate. A flip-flop that captures an unknown stays `X` under v2.
 */
export function fillPairs(
  circuit: Logic,
  rules: TestRules,
  pairs: Iterable<Pair>,
  options: FillOptions,
): void {
  const { origin, fixed } = rules;
  const all = [...pairs];
  const held: number[] = [];
  for (let source = 0; source < fixed.length; source++) if (fixed[source] !== FREE) held.push(source);
  const { except = [] } = options;
  const kept = new Uint8Array(except.length);
  const fill = (vector: Uint8Array): void => {
    for (let at = 0; at < kept.length; at++) kept[at] = vector[except[at]];
    fillVector(vector, options);
    for (let at = 0; at < kept.length; at++) vector[except[at]] = kept[at];
  };
  for (const { v1, v2 } of all) {
    for (const source of held) v1[source] = fixed[source];
    fill(v1);
    fill(v2);
  }
  launchPairs(circuit, origin, all);
}

function fillVector(vector: Uint8Array, { fill, random, order }: FillOptions): void {
  if (fill === "adjacent") return fillAdjacent(vector, order ?? Array.from(vector.keys()));
  if (fill === "x") return;
  const draw = (): number => (fill === "random" ? random.bits() : fill === "1" ? -1 : 0);
  // Four values at a time: X is the only one with its second bit set.
  const view = new DataView(vector.buffer, vector.byteOffset, vector.length);
  let source = 0;
  for (let bits = 0; source + 4 <= vector.length; source += 4, bits >>= 1) {
    if (source % 32 === 0) bits = draw() | 0;
    const values = view.getInt32(source, true);
    view.setInt32(source, (values | ((values >> 1) & bits)) & FOUR_LOW_BITS, true);
  }
  for (; source < vector.length; source++) if (vector[source] === X) vector[source] = draw() & 1;
}

function fillAdjacent(vector: Uint8Array, order: ArrayLike<number>): void {
  let firstGiven = 0;
  while (firstGiven < order.length && vector[order[firstGiven]] === X) firstGiven++;
  let previous = firstGiven < order.length ? vector[order[firstGiven]] : 0;
  for (let at = 0; at < order.length; at++) {
    if (vector[order[at]] === X) vector[order[at]] = previous;
    previous = vector[order[at]];
  }
}

/** Every source once: those on no scan chain, then each chain from its scan input. */
export function scanOrder(circuit: Circuit): number[] {
  const chained = circuit.scanChains.flatMap(({ cells }) => cells.map(({ flipFlop }) => flipFlop));
  const isChained = new Set(chained);
  const sources = Array.from({ length: circuit.sourceCount }, (_, source) => source);
  return [...sources.filter((source) => !isChained.has(source)), ...chained];
}
