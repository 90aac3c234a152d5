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
  const fillVector = fillerOf(fixed.length, options);
  const fill = (vector: Uint8Array): void => {
    for (let at = 0; at < kept.length; at++) kept[at] = vector[except[at]];
    fillVector(vector);
    for (let at = 0; at < kept.length; at++) vector[except[at]] = kept[at];
  };
  for (const { v1, v2 } of all) {
    for (const source of held) v1[source] = fixed[source];
    fill(v1);
    fill(v2);
  }
  launchPairs(circuit, origin, all);
}

function fillerOf(width: number, { fill, random, order }: FillOptions): (vector: Uint8Array) => void {
  if (fill === "adjacent") return (vector) => fillAdjacent(vector, order ?? Array.from(vector.keys()));
  if (fill === "x") return () => {};
  const draw = (): number => (fill === "random" ? random.bits() : fill === "1" ? -1 : 0);
  // A view of each vector would cost more than these two copies.
  const words = new Int32Array(Math.ceil(width / 4));
  const bytes = new Uint8Array(words.buffer, 0, width);
  return (vector) => {
    bytes.set(vector);
    fillWords(words, draw);
    vector.set(bytes);
  };
}

/** Four values at a time: X is the only one with its second bit set. */
function fillWords(words: Int32Array, draw: () => number): void {
  for (let at = 0, bits = 0; at < words.length; at++, bits >>= 1) {
    if (at % 8 === 0) bits = draw() | 0;
    words[at] = (words[at] | ((words[at] >> 1) & bits)) & FOUR_LOW_BITS;
  }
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
