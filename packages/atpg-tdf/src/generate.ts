import { checkGivenPairs, generationOptions, type GenerationOptions, scanOrder } from "@atspeed/atpg-core";
import { type Circuit, type Pair, seededRandom } from "@atspeed/circuit";
import { gradeLineFaults, type LineOptions } from "@atspeed/fault-sim";
import { LANES } from "@atspeed/logic-sim";
import { analyseFaults, type Analysis } from "./classify/analyse.js";
import { Verdict } from "./classify/task.js";
import { compactTests } from "./compact/compact.js";
import { type LineTests, outcomeOf } from "./outcome.js";
import { splitIntoRegions } from "./parts/regions.js";
import { withoutRepeats } from "./repeats.js";
import { blankPair, complete } from "./setting.js";

export interface LineTestOptions extends LineOptions, GenerationOptions {
  /** Pairs to start from, which must obey the test mode. They are kept, and only what they miss is added. */
  readonly existing?: readonly Pair[];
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
  const { existing = [], detections = 1 } = options;
  const { fill } = generationOptions(options);
  const { setting, list, representatives, classOf, verdicts, rarity } = analysis;
  const isStatic = setting.model === "stuck-at";
  const applied = ({ v1, v2 }: Pair): Pair => ({ v1: isStatic ? v2 : v1, v2 });
  checkGivenPairs(circuit, setting.rules, existing.map(applied));
  const covering = { ...options, faults: representatives, signal: undefined };
  const { timesDetected } = await gradeLineFaults(circuit, existing, covering);
  const wanted = timesDetected.map((times, at) =>
    verdicts[at] === Verdict.Testable ? detections - times : 0,
  );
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
  const patterns = [...existing, ...withoutRepeats(added.map(applied), existing.map(applied))];
  const isUntestable = (index: number): boolean => verdicts[classOf[index]] === Verdict.Untestable;
  return outcomeOf(circuit, patterns, isUntestable, { ...options, faults: list });
}
