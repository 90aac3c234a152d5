import { type Circuit, type PathFault, weakestOf } from "@atspeed/circuit";
import { countPaths, PathSet } from "@atspeed/pathsets";
import type { RunOptions } from "@atspeed/tasks";
import { type DecideSetting, sortFaults } from "../generate/decide-task.js";
import { type PathOptions, settingOf } from "../options.js";
import { Classifier } from "./classifier.js";

export interface ClassifyOptions extends PathOptions, RunOptions {
  /** Only these faults, which are then decided one by one. Default: all. */
  readonly faults?: Iterable<PathFault>;
}

export interface PathClassification {
  readonly faults: bigint;
  readonly testable: bigint;
  /** Those proved robustly testable. Not sought, and absent, if `sensitization` is `non-robust`. */
  readonly robust?: bigint;
  readonly untestable: bigint;
  readonly aborted: bigint;
  /** Testable faults of which it stayed open whether they are so robustly. */
  readonly robustAborted?: bigint;
  /** The faults behind the counts. Those in neither `testable` nor `aborted` are untestable. */
  readonly sets: { readonly testable: PathSet; readonly robust?: PathSet; readonly aborted: PathSet };
}

/** Proves every path delay fault testable or untestable. Those left when the effort's budget ends are aborted. */
export async function classifyPathFaults(
  circuit: Circuit,
  options: ClassifyOptions = {},
): Promise<PathClassification> {
  const { sensitization = "best" } = options;
  const setting = settingOf(circuit, options);
  if (options.faults)
    return classifyListed({ ...setting, sensitization }, PathSet.of(circuit, options.faults), options);
  const weak = new Classifier(setting, weakestOf(options.sensitization));
  const strong = sensitization === "best" ? new Classifier(setting, "robust") : undefined;
  // Side by side, so that a time limit cuts both alike. One of them is enough for the progress bar.
  await Promise.all([
    weak.advance(Infinity, options),
    strong?.advance(Infinity, { ...options, onProgress: undefined }),
  ]);

  const robust = sensitization === "non-robust" ? undefined : (strong ?? weak).testable();
  const undecided = weak.undecided();
  const isComplete = undecided.count() === 0n;
  const testable = strong && !isComplete ? weak.testable().union(robust!) : weak.testable();
  const aborted = isComplete ? undecided : undecided.difference(testable);
  const faults = 2n * countPaths(circuit);
  return {
    faults,
    testable: testable.count(),
    robust: robust?.count(),
    untestable: faults - testable.count() - aborted.count(),
    aborted: aborted.count(),
    robustAborted: strong?.undecided().intersection(testable).count(),
    sets: { testable, robust, aborted },
  };
}

async function classifyListed(
  setting: DecideSetting,
  listed: PathSet,
  options: RunOptions,
): Promise<PathClassification> {
  const { sensitization } = setting;
  const sorted = await sortFaults(setting, listed, options);
  const testable = sorted.robust.union([sorted.nonRobust, sorted.maybeRobust]);
  const aborted = listed.difference(testable).difference(sorted.untestable);
  const robust = sensitization === "non-robust" ? undefined : sorted.robust;
  return {
    faults: listed.count(),
    testable: testable.count(),
    robust: robust?.count(),
    untestable: sorted.untestable.count(),
    aborted: aborted.count(),
    robustAborted: sensitization === "best" ? sorted.maybeRobust.count() : undefined,
    sets: { testable, robust, aborted },
  };
}
