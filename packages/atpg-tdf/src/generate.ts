import { type FaultStatus, type GenerationOptions, scanOrder } from "@atspeed/atpg-core";
import { type Circuit, type Pair, seededRandom } from "@atspeed/circuit";
import { gradeLineFaults, type LineGrade, type LineOptions, LineSimulator } from "@atspeed/fault-sim";
import { LANES } from "@atspeed/logic-sim";
import { analyseFaults, type Analysis } from "./classify/analyse.js";
import { Verdict } from "./classify/task.js";
import { compactTests } from "./compact/compact.js";
import { splitIntoRegions } from "./parts/regions.js";
import { withoutRepeats } from "./repeats.js";
import { blankPair, complete } from "./setting.js";

export interface LineTestOptions extends LineOptions, GenerationOptions {
  /** Pairs to start from. They are kept, and only what they miss is added. */
  readonly existing?: readonly Pair[];
}

export interface LineTests {
  /** The existing pairs, then the new ones. A stuck-at test has two equal vectors. */
  readonly patterns: readonly Pair[];
  /** Uncollapsed. `detected` comes from simulating the patterns. */
  readonly faults: Readonly<Record<"total" | "detected" | "untestable" | "aborted", bigint>>;
  /** That simulation, fault by fault. */
  readonly grade: LineGrade;
  /** Of the fault at this index of `grade.list`. */
  readonly statusOf: (index: number) => FaultStatus;
}

/** Compact tests for transition or stuck-at faults. */
export async function generateLineTests(circuit: Circuit, options: LineTestOptions = {}): Promise<LineTests> {
  return testsFor(circuit, await analyseFaults(circuit, options), options);
}

export async function testsFor(
  circuit: Circuit,
  analysis: Analysis,
  options: LineTestOptions,
): Promise<LineTests> {
  const { existing = [], detections = 1, fill = "random" } = options;
  const { setting, list, representatives, classOf, verdicts, rarity } = analysis;
  const simulator = new LineSimulator(circuit, setting.rules.observed, setting.model);
  const wanted = Int32Array.from(verdicts, (verdict) => (verdict === Verdict.Testable ? detections : 0));
  simulator.run(existing, representatives, wanted, () => {});
  const open = representatives.map((_, at) => at).filter((at) => wanted[at] > 0);
  const targets = open.map((at) => representatives[at]);
  const demand = {
    faults: targets,
    regions: splitIntoRegions(setting, targets),
    wanted: open.map((at) => wanted[at]),
    hardness: Float64Array.from(open, (at) => Math.log2(1 + rarity[at]) / 16),
  };
  const order = fill === "adjacent" ? scanOrder(circuit) : [];
  let added = await compactTests({ ...setting, fill, scanOrder: order }, demand, options);
  if (added.length === 0 && options.signal?.aborted) {
    // Cut short before the first compact pair: the first random ones are the best there is to show.
    added = Array.from({ length: LANES }, () => blankPair(circuit));
    complete(setting, added, { random: seededRandom(setting.seed) });
  }
  const patterns = [...existing, ...withoutRepeats(added)];

  const grade = await gradeLineFaults(circuit, patterns, { ...options, faults: list, signal: undefined });
  const statusOf = (index: number): FaultStatus =>
    grade.firstPair[index] >= 0
      ? "detected"
      : verdicts[classOf[index]] === Verdict.Untestable
        ? "untestable"
        : "aborted";
  let untestable = 0;
  classOf.forEach((at, index) => {
    if (verdicts[at] !== Verdict.Untestable) return;
    if (grade.firstPair[index] >= 0) throw new Error("a fault that was proved untestable is detected");
    untestable++;
  });
  const { faults: total, detected } = grade;
  const faults = {
    total,
    detected,
    untestable: BigInt(untestable),
    aborted: total - detected - BigInt(untestable),
  };
  return { patterns, faults, grade, statusOf };
}
