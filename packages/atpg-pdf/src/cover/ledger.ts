// For each goal, the longest path that the pairs so far test through it. Only simulation writes here.
import type { Logic, MaskOf, Pair, PathFault } from "@atspeed/circuit";
import type { SensitisedPaths } from "@atspeed/fault-sim";
import { LANES, lowestLane } from "@atspeed/logic-sim";
import { EITHER } from "../conditions.js";
import { isLonger } from "../longest/search.js";
import { endingOf, siteOf } from "./goals.js";

/** A path, and a pair that tests it. */
interface Witness {
  readonly pair: Pair;
  readonly fault: PathFault;
  readonly length: number;
}

export class Ledger {
  /** Per goal; minus infinity if no pair tests it. */
  readonly lengths: Float64Array;
  readonly witnesses: (Witness | undefined)[];

  constructor(
    private readonly circuit: Logic,
    readonly goals: Int32Array,
    private readonly paths: SensitisedPaths,
    private readonly maskOf?: MaskOf,
  ) {
    this.lengths = new Float64Array(goals.length).fill(-Infinity);
    this.witnesses = new Array<Witness | undefined>(goals.length).fill(undefined);
  }

  /** Returns those of the pairs that test some goal along a longer path than any before. */
  add(pairs: readonly Pair[], { keepsPaths = true } = {}): Pair[] {
    const { goals, paths, lengths } = this;
    const useful = new Set<Pair>();

    for (const first of paths.measure(pairs, this.maskOf && pairs.map(this.maskOf))) {
      // At `LANES * net + lane`, a path that has been traced through it.
      const traced = new Map<number, Witness>();
      for (let at = 0; at < goals.length; at++) {
        const lane = this.raise(at);
        if (lane < 0) continue;

        useful.add(pairs[first + lane]);
        if (keepsPaths)
          this.witnesses[at] = this.witnessOf(
            siteOf(goals[at]),
            lane,
            lengths[at],
            pairs[first + lane],
            traced,
          );
      }
    }
    return pairs.filter((pair) => useful.has(pair));
  }

  /** Those of the pairs that are still the best for some goal, the best for most goals first. */
  neededOf(pairs: readonly Pair[]): Pair[] {
    const goalsOf = new Map<Pair, number>();
    for (const witness of this.witnesses)
      if (witness) goalsOf.set(witness.pair, (goalsOf.get(witness.pair) ?? 0) + 1);
    return pairs.filter((pair) => goalsOf.has(pair)).sort((a, b) => goalsOf.get(b)! - goalsOf.get(a)!);
  }

  /** Takes the goal's length from the lanes that are being measured. Returns the lane that improves it most, or -1. */
  private raise(at: number): number {
    const { paths, lengths } = this;
    const [site, ending] = [siteOf(this.goals[at]), endingOf(this.goals[at])];
    let best = -1;

    for (
      let lanes = paths.lanesThrough(site, ending === EITHER ? undefined : ending);
      lanes !== 0;
      lanes &= lanes - 1
    ) {
      const length = paths.lengthThrough(site, lowestLane(lanes));
      if (!isLonger(length, lengths[at])) continue;
      lengths[at] = length;
      best = lowestLane(lanes);
    }
    return best;
  }

  private witnessOf(
    site: number,
    lane: number,
    length: number,
    pair: Pair,
    traced: Map<number, Witness>,
  ): Witness {
    const known = traced.get(LANES * site + lane);
    if (known && !isLonger(length, known.length)) return known;

    const witness = { pair, length, fault: this.paths.pathThrough(site, lane) };
    for (const pin of witness.fault.pins) {
      const key = LANES * this.circuit.pinGate[pin] + lane;
      if (length > (traced.get(key)?.length ?? -Infinity)) traced.set(key, witness);
    }
    return witness;
  }
}
