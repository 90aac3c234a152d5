// Fills a block's cubes and simulates them. The simulator has 128 lanes, so with random fill each cube is tried with
// several fills, and keeps the one that detects the most faults which few others do.
import { fillPairs } from "@atspeed/atpg-core";
import { copyPair, type Pair, type Random, X } from "@atspeed/circuit";
import { type Hits, LANES, LineLanes, lowestLane, WORDS } from "@atspeed/logic-sim";
import type { PassSetting, Tests } from "./block.js";

const MOST_FILLS = 32;
/** A fault that more lanes than this detect does not bear on the choice. */
const RARE_LANES = 12;
/** How many values are set at random, in spite of the fill that was asked for, to keep a test from repeating. */
const MOST_VARIED = 3;

export class Filler {
  private readonly lanes: LineLanes;

  constructor(private readonly setting: PassSetting) {
    this.lanes = new LineLanes(setting.circuit, setting.rules.observed);
  }

  finish(cubes: readonly Pair[], places: Int32Array, seeksVariety: boolean, random: Random): Tests {
    if (cubes.length === 0) return { patterns: [], hits: new Int32Array(0) };
    const { faults, model } = this.setting;

    const candidates = this.candidates(cubes, seeksVariety, random);
    const hits = this.lanes.detect(
      candidates,
      0,
      places.map((at) => faults[at]),
      model,
    );
    const chosen = bestLanes(hits, cubes.length, candidates.length);
    return { patterns: chosen.map((lane) => candidates[lane]), hits: hitsOf(hits, chosen, places) };
  }

  /** Whole tests. That in lane `i` is a fill of cube `i % cubes.length`. */
  private candidates(cubes: readonly Pair[], seeksVariety: boolean, random: Random): Pair[] {
    const { circuit, rules, model, fill, scanOrder } = this.setting;
    const fills = fill === "random" ? Math.min(MOST_FILLS, Math.floor(LANES / cubes.length)) : 1;
    const candidates = Array.from({ length: fills * cubes.length }, (_, lane) =>
      copyPair(cubes[lane % cubes.length]),
    );

    if (seeksVariety && fill !== "x") for (const candidate of candidates) vary(candidate, random);
    fillPairs(circuit, rules, candidates, { fill, random, order: scanOrder });
    return model === "stuck-at" ? candidates.map(({ v2 }) => ({ v1: v2, v2 })) : candidates;
  }
}

function vary({ v1, v2 }: Pair, random: Random): void {
  for (let count = 0; count < MOST_VARIED && v1.length > 0; count++) {
    const vector = random.below(2) === 0 ? v1 : v2;
    const source = random.below(vector.length);
    if (vector[source] === X) vector[source] = random.below(2);
  }
}

/** Per cube, the lane of its best fill. */
function bestLanes(hits: Hits, cubeCount: number, laneCount: number): number[] {
  const scores = new Float64Array(LANES);
  const lanes = new Int32Array(RARE_LANES + 1);
  for (let hit = 0; hit < hits.count && laneCount > cubeCount; hit++) {
    let count = 0;
    for (let word = 0; word < WORDS; word++) {
      for (let bits = hits.lanes(hit, word); bits !== 0 && count <= RARE_LANES; bits &= bits - 1)
        lanes[count++] = 32 * word + lowestLane(bits);
    }
    if (count <= RARE_LANES) for (let at = 0; at < count; at++) scores[lanes[at]] += 1 / count;
  }

  const best = Array.from({ length: cubeCount }, (_, cube) => cube);
  for (let lane = cubeCount; lane < laneCount; lane++) {
    if (scores[lane] > scores[best[lane % cubeCount]]) best[lane % cubeCount] = lane;
  }
  return best;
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
