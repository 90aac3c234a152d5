import type { Fill } from "@atspeed/atpg-core";
import { type Pair, seededRandom } from "@atspeed/circuit";
import { type Job, yieldToHost } from "@atspeed/tasks";
import { Excerpt } from "../parts/excerpt.js";
import type { Setting } from "../setting.js";
import { Filler } from "./filler.js";
import { PairMaker } from "./pair-maker.js";

export interface CompactSetting extends Setting {
  readonly fill: Fill;
  readonly scanOrder: readonly number[];
}

/** Testable faults that still want tests, hardest first. */
export interface Backlog {
  readonly faults: Int32Array;
  /** How many more pairs should detect each. */
  readonly wanted: Int32Array;
  /** 1 if a route has failed it. */
  readonly isStubborn: Uint8Array;
}

export interface CompactTask extends Backlog {
  /** Cubes to add to. With none, the task makes new ones. */
  readonly bases: readonly Pair[];
  readonly mostCubes: number;
  /** Per source, 1 if a later task may need it, so that it stays `X` unless a test needs it now. */
  readonly reserved: Uint8Array;
  /** Tells this task's random numbers from those of the others. */
  readonly stream: number;
}

interface CompactOutcome {
  /** The new cubes, or what became of the first so many bases. They detect what they do whatever their fill. */
  readonly cubes: readonly Pair[];
  /** Without the faults that are done, or were given up. */
  readonly backlog: Backlog;
  /** Those that the faults depend on. */
  readonly sources: Int32Array;
  readonly ticks: number;
}

const LEAST_TICKS = 1e7;
/** A task encodes its excerpt first, and must then do enough to repay that. */
const TICKS_PER_NET = 400;
/** Regions can differ, and one with more to do than the group's maker should still get through it in one task. */
const PATIENCE_WITH_BASES = 3;
const MOST_MISSES = 2;

export const compactJob: Job<CompactSetting, CompactTask, CompactOutcome> = {
  name: "atpg-tdf/compact",
  prepare: (whole, closed) => async (task) => {
    const { bases } = task;
    const excerpt = new Excerpt(whole, task.faults);
    const { setting, faults, sources } = excerpt;
    const { netCount } = setting.circuit;
    const [wanted, isStubborn] = [task.wanted.slice(), task.isStubborn.slice()];
    const maker = new PairMaker(setting, faults, isStubborn);
    const filler = new Filler(excerpt, { ...whole, ...task, random: seededRandom(whole.seed, task.stream) });
    const budget =
      Math.max(LEAST_TICKS, TICKS_PER_NET * netCount) * (bases.length > 0 ? PATIENCE_WITH_BASES : 1);
    const cubes: Pair[] = [];
    let live = faults.map((_, at) => at);
    let [spent, misses] = [0, 0];
    do {
      const base = bases.at(cubes.length);
      const [target, before] = [live[0], wanted[live[0]]];
      const attempt = await maker.make(live, base && excerpt.narrow(base));
      const best = attempt && filler.best(attempt, live, { isNew: !base, isLastTry: misses === MOST_MISSES });
      for (const at of attempt?.routed ?? []) if (!best?.detected.has(at)) isStubborn[at] = 1;
      for (const at of best?.detected ?? []) wanted[at]--;
      if (best) cubes.push(excerpt.widen(best.pair, base));
      else if (base) cubes.push(base);
      spent += netCount + live.length;
      // A base may stand in the target's way, which says nothing against the target.
      misses = wanted[target] < before || base ? 0 : misses + 1;
      if (!attempt || misses > MOST_MISSES) wanted[target] = misses = 0;
      live = live.filter((at) => wanted[at] > 0);
      await yieldToHost();
      closed?.throwIfAborted();
    } while (
      live.length > 0 &&
      cubes.length < (bases.length || task.mostCubes) &&
      (misses > 0 || maker.ticks + spent < budget)
    );
    const backlog = {
      faults: live.map((at) => task.faults[at]),
      wanted: live.map((at) => wanted[at]),
      isStubborn: Uint8Array.from(live, (at) => isStubborn[at]),
    };
    return { cubes, backlog, sources, ticks: maker.ticks + spent };
  },
};
