import { type Circuit, FREE, type Logic, type Pair, type Random, type TestRules, X } from "@atspeed/circuit";
import { LANES, Simulator, WORDS } from "@atspeed/logic-sim";

/** What becomes of the values that a test does not need. `adjacent` repeats the one before, to save shift power. */
export type Fill = "random" | "0" | "1" | "adjacent" | "x";

export interface FillOptions {
  readonly fill: Fill;
  readonly random: Random;
  /** The sources in scan order, for `adjacent`. Default: by id. */
  readonly order?: ArrayLike<number>;
}

const FOUR_LOW_BITS = 0x01010101;

/** Generators fill a few pairs at a time, and a simulator costs as much to make as to run. */
const simulators = new WeakMap<Logic, Simulator>();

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
  const sources = origin.map((_, source) => source);
  const held = sources.filter((source) => fixed[source] !== FREE);
  for (const { v1, v2 } of all) {
    for (const source of held) v1[source] = fixed[source];
    fillVector(v1, options);
    fillVector(v2, options);
  }
  const bound = sources.filter((source) => origin[source] !== FREE);
  if (bound.length === 0) return;
  const simulator = simulators.get(circuit) ?? new Simulator(circuit);
  simulators.set(circuit, simulator);
  // Per bound source, one word of its lanes that are 0, and one of those that are 1.
  const words = new Int32Array(2 * bound.length);
  all.forEach(({ v2 }, lane) => {
    if (lane % LANES === 0) simulator.load(all, lane);
    if (lane % 32 === 0) {
      const [values, word] = [simulator.values("v1"), (lane % LANES) >> 5];
      for (let at = 0; at < words.length; at++)
        words[at] = values[(origin[bound[at >> 1]] ^ (at & 1)) * WORDS + word];
    }
    for (let at = 0; at < bound.length; at++) {
      v2[bound[at]] =
        X - 2 * ((words[2 * at] >>> (lane % 32)) & 1) - ((words[2 * at + 1] >>> (lane % 32)) & 1);
    }
  });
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
