import type { Fill } from "@atspeed/atpg-core";
import { copyPair, type Pair, type Random } from "@atspeed/circuit";
import { type Hits, LineLanes, lowestLane } from "@atspeed/logic-sim";
import type { Excerpt } from "../parts/excerpt.js";
import { keyOf, neighbourOf } from "../repeats.js";
import { complete } from "../setting.js";
import type { Attempt } from "./pair-maker.js";

/** With random fill, this many fills of a cube are simulated at once, and the one that detects most is kept. */
const FILLS = 32;
const NEIGHBOUR_ROUNDS = 4;

/** The sources in these are those of the whole circuit. */
interface FillRules {
  readonly fill: Fill;
  readonly scanOrder: readonly number[];
  readonly reserved: Uint8Array;
  readonly random: Random;
}

interface Filled {
  readonly pair: Pair;
  /** Indices of the faults that it detects. */
  readonly detected: Set<number>;
}

interface Occasion {
  readonly isNew: boolean;
  readonly isLastTry: boolean;
}

/** Fills the cubes of an excerpt, and finds out by simulation what they detect. */
export class Filler {
  private readonly lanes: LineLanes;
  private readonly order: number[];
  private readonly reserved: Int32Array;
  private readonly made = new Set<string>();

  constructor(
    private readonly excerpt: Excerpt,
    private readonly rules: FillRules,
  ) {
    const { setting, sources } = excerpt;
    this.lanes = new LineLanes(setting.circuit, setting.rules.observed);
    const idOf = new Map(Array.from(sources, (source, id) => [source, id]));
    this.order = rules.scanOrder.flatMap((source) => idOf.get(source) ?? []);
    this.reserved = sources.map((_, id) => id).filter((id) => rules.reserved[sources[id]]);
  }

  /**
   * Nothing if no fill detects any of the faults. Only a new cube may be changed, to keep it from repeating an
   * earlier one. An x can hide a detection that holds for both of its values, so a last try leaves none.
   */
  best({ cube, certain }: Attempt, live: Int32Array, { isNew, isLastTry }: Occasion): Filled | undefined {
    const { setting } = this.excerpt;
    const { random } = this.rules;
    const faults = live.map((at) => this.excerpt.faults[at]);
    const fill = this.rules.fill === "x" && isLastTry ? "0" : this.rules.fill;
    const bestOf = (cubes: Pair[]): Filled => {
      complete(setting, cubes, { random, fill, order: this.order, except: isLastTry ? [] : this.reserved });
      return chooseFrom(cubes, this.lanes.detect(cubes, 0, faults, setting.model), live);
    };
    const copy = (): Pair => copyPair(cube);
    let best = bestOf(Array.from({ length: fill === "random" ? FILLS : 1 }, copy));
    // What the reserved sources hide from the simulation will show once they are filled.
    if (fill !== "x") for (const at of certain) best.detected.add(at);
    if (isNew && this.made.has(keyOf(best.pair))) {
      // The solver gives the same faults the same cube, and a repeat is no further detection.
      const { pair } = best;
      let rounds = 0;
      do {
        const neighbours = Array.from({ length: FILLS }, () => neighbourOf(pair, random));
        complete(setting, neighbours, { random, fill: "x" });
        best = bestOf(neighbours.filter((neighbour) => !this.made.has(keyOf(neighbour))));
      } while (!best.detected.has(live[0]) && ++rounds < NEIGHBOUR_ROUNDS);
    }
    if (best.detected.size === 0) return undefined;
    this.made.add(keyOf(best.pair));
    return best;
  }
}

/** Of up to 32 pairs, the one that detects most. Early faults are harder and count more, and the first outweighs all. */
function chooseFrom(pairs: readonly Pair[], hits: Hits, live: Int32Array): Filled {
  const scores = new Float64Array(32);
  for (let hit = 0; hit < hits.count; hit++) {
    if (hits.lanes(hit, 0) === -1) continue;
    const at = hits.fault(hit);
    const weight = at === 0 ? 5 * live.length : 1 + (4 * (live.length - at)) / live.length;
    for (let bits = hits.lanes(hit, 0); bits !== 0; bits &= bits - 1) scores[lowestLane(bits)] += weight;
  }
  const lane = scores.indexOf(Math.max(...scores));
  const detected = new Set<number>();
  for (let hit = 0; hit < hits.count; hit++)
    if ((hits.lanes(hit, 0) >>> lane) & 1) detected.add(live[hits.fault(hit)]);
  return { pair: pairs[lane], detected };
}
