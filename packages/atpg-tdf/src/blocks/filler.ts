// Fills a block's cubes and simulates them. The simulator has 128 lanes, so with random fill each cube is tried with
// several fills, and keeps the one that detects the most faults which few other cubes do. Variations of that are tried
// in turn for as long as this pays. It is what opens the clock gates and write enables that the faults left are behind.
import { fillPairs } from "@atspeed/atpg-core";
import { type Pair, type Random, X } from "@atspeed/circuit";
import { type Hits, LANES, LineLanes, lowestLane, WORDS } from "@atspeed/logic-sim";
import { SPARE_PINS } from "../budgets.js";
import { cubeIn } from "../search/searcher.js";
import type { PassSetting, Tests } from "./block.js";
import { Fills } from "./fills.js";

/** A fault that more cubes than this detect does not bear on the choice. */
const MOST_RIVALS = 6;
/** What a round of simulation costs besides its sweep of the pins, in the same ticks. */
const ROUND_TICKS = { perFault: 30, perSource: 10 };
const MOST_ROUNDS = 24;
/** A round that raises the score by less than this share is the last. */
const LEAST_GAIN = 0.004;
/** How many values are set at random, in spite of the fill that was asked for, to keep a test from repeating. */
const MOST_VARIED = 3;

export class Filler {
  private readonly lanes: LineLanes;
  private fills: Fills | undefined;

  constructor(private readonly setting: PassSetting) {
    this.lanes = new LineLanes(setting.circuit, setting.rules.observed);
  }

  /** `cubes` is from `Searcher.cubes`, and `live` has the places of the faults to simulate. */
  finish(cubes: Int32Array, count: number, live: Int32Array, seeksVariety: boolean, random: Random): Tests {
    if (count === 0) return { patterns: [], hits: new Int32Array(0) };
    const { circuit, rules, model, fill, scanOrder } = this.setting;
    const faults = live.map((at) => this.setting.faults[at]);
    if (fill === "random") return this.evolve(cubes, count, faults, live, random);

    const pairs = Array.from({ length: count }, (_, lane) => cubeIn(cubes, lane));
    if (seeksVariety && fill !== "x") for (const pair of pairs) setSomeAtRandom(pair, random);
    fillPairs(circuit, rules, pairs, { fill, random, order: scanOrder });

    const patterns = model === "stuck-at" ? pairs.map(({ v2 }) => ({ v1: v2, v2 })) : pairs;
    return { patterns, hits: hitsOf(this.lanes.detect(patterns, 0, faults, model), [...pairs.keys()], live) };
  }

  private evolve(
    cubes: Int32Array,
    count: number,
    faults: Int32Array,
    live: Int32Array,
    random: Random,
  ): Tests {
    const { circuit, model, budgets } = this.setting;
    const pins = circuit.fanin.length;
    const roundTicks =
      pins + ROUND_TICKS.perFault * faults.length + ROUND_TICKS.perSource * circuit.sourceCount;
    const rounds = Math.min(MOST_ROUNDS, (budgets.fillTicks * count * (pins + SPARE_PINS)) / roundTicks);

    const fills = (this.fills ??= new Fills(this.setting));
    fills.draw(cubes, count, random);
    for (let round = 1; ; round++) {
      const hits = this.lanes.detect(fills.packed, 0, faults, model);
      const { best, gain } = bestLanes(scoresOf(hits, count, fills.period), count, fills.period);
      if (round > rounds || (round > 1 && gain < LEAST_GAIN))
        return { patterns: best.map((lane) => fills.testIn(lane)), hits: hitsOf(hits, best, live) };
      fills.vary(best, random);
    }
  }
}

function setSomeAtRandom({ v1, v2 }: Pair, random: Random): void {
  for (let count = 0; count < MOST_VARIED && v1.length > 0; count++) {
    const vector = random.below(2) === 0 ? v1 : v2;
    const source = random.below(vector.length);
    if (vector[source] === X) vector[source] = random.below(2);
  }
}

/** Per lane, the faults that it detects, each weighing less the more cubes can detect it. */
function scoresOf(hits: Hits, count: number, period: number): Float64Array {
  const scores = new Float64Array(LANES);
  const allCubes = ~(-1 << count);

  for (let hit = 0; hit < hits.count; hit++) {
    let cubes = 0;
    for (let word = 0; word < WORDS; word++) cubes |= hits.lanes(hit, word);
    for (let width = 16; width >= period; width >>= 1) cubes |= cubes >>> width;
    let rivals = 0;
    for (cubes &= allCubes; cubes !== 0 && rivals <= MOST_RIVALS; cubes &= cubes - 1) rivals++;
    if (rivals === 0 || rivals > MOST_RIVALS) continue;

    const weight = 1 / (rivals * rivals);
    for (let word = 0; word < WORDS; word++) {
      for (let bits = hits.lanes(hit, word); bits !== 0; bits &= bits - 1)
        scores[32 * word + lowestLane(bits)] += weight;
    }
  }
  return scores;
}

/** Per cube the lane of its best fill, and by what share those beat the first lanes. A tie goes to the variation. */
function bestLanes(scores: Float64Array, count: number, period: number): { best: number[]; gain: number } {
  let [before, after] = [0, 0];
  const best = Array.from({ length: count }, (_, cube) => {
    let lane = cube;
    for (let other = cube + period; other < LANES; other += period)
      if (scores[other] >= scores[lane]) lane = other;
    before += scores[cube];
    after += scores[lane];
    return lane;
  });
  return { best, gain: after > 0 ? 1 - before / after : 0 };
}

/** As `Tests.hits`. */
function hitsOf(hits: Hits, chosen: readonly number[], places: Int32Array): Int32Array {
  const isChosen = new Int32Array(WORDS);
  const cubeBit = new Int32Array(LANES);
  chosen.forEach((lane, cube) => {
    isChosen[lane >> 5] |= 1 << (lane & 31);
    cubeBit[lane] = 1 << cube;
  });

  const found = new Int32Array(2 * hits.count);
  let end = 0;
  for (let hit = 0; hit < hits.count; hit++) {
    let cubes = 0;
    for (let word = 0; word < WORDS; word++) {
      for (let bits = hits.lanes(hit, word) & isChosen[word]; bits !== 0; bits &= bits - 1)
        cubes |= cubeBit[32 * word + lowestLane(bits)];
    }
    if (cubes === 0) continue;
    found[end++] = places[hits.fault(hit)];
    found[end++] = cubes;
  }
  return found.slice(0, end);
}
