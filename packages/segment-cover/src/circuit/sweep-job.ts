import { fillPairs, lesserEffort } from "@atspeed/atpg-core";
import { PathProver } from "@atspeed/atpg-pdf";
import {
  copyPair,
  type Delays,
  type Pair,
  type PathFault,
  type RiseFall,
  seededRandom,
  weakestOf,
} from "@atspeed/circuit";
import type { Job } from "@atspeed/tasks";
import { CircuitSegments } from "./circuit-segments.js";
import { Goal, goalsOf } from "./goals.js";
import { Harvester } from "./harvest.js";
import type { SearchSetting } from "./search-job.js";

export interface SweepTask {
  /** Goals, those of one cone together. */
  readonly targets: readonly number[];
  /** Per goal, its state when the task was made. */
  readonly goals: Uint8Array;
  readonly seed: number;
}

interface SweepOutcome {
  readonly faults: PathFault[];
  /** Goals. */
  readonly untestable: number[];
}

/** Each test that is found is filled in so many ways, and so many tests are simulated together. */
const FILLS = 4;
const TESTS_PER_HARVEST = 8;

/** Finds a short testable fault through each target, and takes whatever else its test meets. */
export const sweepJob: Job<SearchSetting, SweepTask, SweepOutcome> = {
  name: "segment-cover/sweep",
  prepare({ circuit, rules, size, sensitization, effort, pathBudgets }) {
    const segments = new CircuitSegments(circuit, rules.observed, size);
    const prover = new PathProver(circuit, rules, {
      sensitization,
      effort: lesserEffort(effort),
      pathBudgets,
    });
    const harvester = new Harvester(segments, weakestOf(sensitization));

    return async ({ targets, goals: given, seed }) => {
      prover.clear();
      const goals = given.slice();
      const random = seededRandom(seed);
      const outcome: SweepOutcome = { faults: [], untestable: [] };
      let tests: Pair[] = [];
      const harvest = (): void => {
        const pairs = tests.flatMap((test) => Array.from({ length: FILLS }, () => copyPair(test)));
        fillPairs(circuit, rules, pairs, { fill: "random", random });
        for (const fault of harvester.harvest(pairs, goals)) outcome.faults.push(fault);
        tests = [];
      };

      for (const rising of [0, 1]) {
        const shortest = shortestFirst(segments, goals, rising);
        for (const target of targets) {
          if ((target & 1) !== rising || goals[target] !== Goal.Open) continue;
          const { paths, exact } = await prover.longestThrough(segments.runOf(target >> 1), shortest);
          if (paths.length === 0 && exact) outcome.untestable.push(target);

          for (const { fault, cube } of paths) {
            outcome.faults.push(fault);
            for (const goal of goalsOf(segments, fault)) goals[goal] = Goal.Covered;
            if (tests.push(cube) === TESTS_PER_HARVEST) harvest();
          }
        }
      }
      harvest();
      return outcome;
    };
  },
};

/**
 * Delays under which the longest fault has the fewest conditions, and the given launch. It takes no step all of
 * whose segments are known to be untestable, which loses no testable path.
 */
function shortestFirst(segments: CircuitSegments, goals: Uint8Array, rising: number): Delays {
  const { label, labelCount, firstPin, firstEndpoint, firstStop } = segments;
  const gains = new Float64Array(labelCount).fill(-Infinity);
  label.forEach(
    (step, arc) => step >= 0 && goals[2 * arc + rising] !== Goal.Untestable && (gains[step] = -1),
  );

  const both = (from: number, to: number): RiseFall => ({
    rise: gains.slice(from, to),
    fall: gains.slice(from, to),
  });
  const sources = both(0, firstPin);
  (rising ? sources.fall : sources.rise).fill(-Infinity);
  return { sources, pins: both(firstPin, firstEndpoint), endpoints: both(firstEndpoint, firstStop) };
}
