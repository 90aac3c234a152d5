// Tests for the longest testable path through each gate and to each endpoint.
import { lesserEffort } from "@atspeed/atpg-core";
import type { Pair, PathFault } from "@atspeed/circuit";
import { gradePathFaults, gradePathFaultsInBatches, type PathGrade } from "@atspeed/fault-sim";
import { PathSet } from "@atspeed/pathsets";
import { inSlices, yieldToHost } from "@atspeed/tasks";
import { budgetsOf } from "../budgets.js";
import { Cover } from "../cover/cover.js";
import { gateGoals } from "../cover/goals.js";
import type { LengthsThrough } from "../cover/small-delays.js";
import { sortFaults } from "./decide-task.js";
import type { Run } from "./run.js";
import { pursuePerGate } from "./targets.js";
import { TestSet } from "./test-set.js";

interface GateTests {
  readonly patterns: readonly Pair[];
  readonly grade: Pick<PathGrade, "sets" | "exact">;
  readonly targeted: PathSet;
  /** The targets that no pair detects. */
  readonly missed: PathSet;
  /** Those of them whose tests were dropped as masked. */
  readonly masked?: PathSet;
  readonly lengths: LengthsThrough;
  readonly longestProved: boolean;
}

const PAIRS_PER_BATCH = 128;

export async function testThroughGates(run: Run, count: number): Promise<GateTests> {
  const { circuit, setting, options, existing, masks } = run;
  const cover = new Cover(setting, gateGoals(circuit), masks);
  const { ledger } = cover;
  const found: Pair[] = [];
  const further = new TestSet({ ...run, existing: [] }, false);
  let several: { targeted: PathSet; longestProved?: boolean } | undefined;

  async function* batches(): AsyncGenerator<readonly Pair[], void> {
    ledger.add(existing);
    yield existing;
    for await (const pairs of cover.search(options)) {
      found.push(...pairs);
      yield pairs;
    }

    if (count > 1)
      several = await pursuePerGate(count, run, (robust, nonRobust) => further.add(robust, nonRobust));
    else if (setting.sensitization === "best" && !options.signal?.aborted)
      await further.add(await worthUpgrading(run, cover, [...existing, ...found]), PathSet.of(circuit));
    ledger.add(further.patterns);
    yield further.patterns;
  }

  // Pairs are graded as they come, so that a run that is stopped has its counts at once. One that is not stopped
  // leaves out the pairs that later ones have outdone, and grades the rest again.
  const asTheyCame = await gradePathFaultsInBatches(circuit, batches(), options);
  const needed = [...existing, ...ledger.neededOf(found), ...further.patterns];
  const all = [...existing, ...found, ...further.patterns];
  const again = needed.length < all.length ? await gradeUnlessStopped(run, needed) : undefined;
  const [patterns, graded] = again ? [needed, again] : [all, asTheyCame];

  const chosen = new Set(ledger.witnesses.flatMap((witness) => witness?.fault ?? []));
  // A grade that ran out of memory may lack some of these paths, which the ledger's own simulation has confirmed.
  const { detected, robust } = graded.sets;
  const sets = { detected: graded.exact ? detected : detected.union(PathSet.of(circuit, chosen)), robust };
  const grade = { sets, exact: graded.exact };

  const untested = cover.untestedPaths();
  const others = [...untested, ...(several?.targeted ?? [])];
  const missedAmong = (faults: readonly PathFault[]): PathSet =>
    PathSet.of(
      circuit,
      faults.filter((fault) => !grade.sets.detected.has(fault)),
    );
  return {
    patterns,
    grade,
    targeted: PathSet.of(circuit, [...chosen, ...others]),
    missed: missedAmong(others),
    masked: masks && missedAmong(untested),
    lengths: cover.lengths(),
    longestProved: cover.goals.every((_, at) => !cover.isOpenAt(at)) && several?.longestProved !== false,
  };
}

async function gradeUnlessStopped(
  { circuit, options }: Run,
  pairs: readonly Pair[],
): Promise<PathGrade | undefined> {
  async function* batches(): AsyncGenerator<readonly Pair[], void> {
    for (const batch of inSlices(pairs, PAIRS_PER_BATCH)) {
      await yieldToHost();
      options.signal?.throwIfAborted();
      yield batch;
    }
  }

  try {
    return await gradePathFaultsInBatches(circuit, batches(), options);
  } catch (error) {
    if (options.signal?.aborted) return undefined;
    throw error;
  }
}

/** A search tries its path robustly at once. These are the paths that were tested by chance, and have a robust test. */
async function worthUpgrading(
  { circuit, setting, options, existing }: Run,
  cover: Cover,
  pairs: readonly Pair[],
): Promise<PathSet> {
  const kept = [...existing, ...cover.ledger.neededOf(pairs.slice(existing.length))];
  const { robust } = gradePathFaults(circuit, kept, { ...options, sensitization: "robust" }).sets;
  const witnesses = [...new Set(cover.ledger.witnesses.flatMap((witness) => witness ?? []))];
  const weak: PathFault[] = witnesses
    .sort((a, b) => b.length - a.length)
    .map(({ fault }) => fault)
    .filter((fault) => !robust.has(fault))
    .slice(0, budgetsOf(setting).mostUpgrades);

  const deciding = { ...setting, effort: lesserEffort(setting.effort), sensitization: "robust" } as const;
  return (await sortFaults(deciding, PathSet.of(circuit, weak), options)).robust;
}
