// No set of tests is smaller than a set of faults of which no two have a test in common. Such faults are picked greedily,
// from those that few of the given tests detect, and the SAT solver proves each pair of them incompatible.
import { type Circuit, type Pair, seededRandom } from "@atspeed/circuit";
import { LineSimulator } from "@atspeed/fault-sim";
import { yieldToHost } from "@atspeed/tasks";
import { SatSearch } from "./search/sat-search.js";
import type { SearchOptions } from "./setting.js";
import { targetsOf } from "./targets.js";

/** A fault that more of the tests detect seldom excludes many others. */
const MOST_DETECTIONS = 2;
/** For each pick, so many candidates are tried against so many others. */
const SAMPLE = 30;
const MOST_CANDIDATES = 3000;

interface Candidate {
  readonly fault: number;
  /** The given tests that detect it. */
  readonly tests: number[];
}

/**
 * A proved lower bound on the size of any set of tests that detects what these do. The better the given set, the
 * closer the bound tends to be. An abort gives the bound so far.
 */
export async function leastLineTests(
  circuit: Circuit,
  patterns: readonly Pair[],
  options: Omit<SearchOptions, "detections" | "fill" | "verify"> = {},
): Promise<number> {
  const { setting, representatives } = targetsOf(circuit, options);
  const all = Array.from(representatives, (fault): Candidate => ({ fault, tests: [] }));
  const wanted = representatives.map(() => MOST_DETECTIONS + 1);
  const simulator = new LineSimulator(circuit, setting.rules.observed, setting.model);
  simulator.run(patterns, representatives, wanted, (at, test) => all[at].tests.push(test));

  const candidates = all
    .filter(({ tests }) => tests.length > 0 && tests.length <= MOST_DETECTIONS)
    .sort((a, b) => a.tests.length - b.tests.length)
    .slice(0, MOST_CANDIDATES);
  const search = new SatSearch(setting);
  const shareTest = (a: Candidate, b: Candidate): boolean => a.tests.some((test) => b.tests.includes(test));
  const areRivals = (a: Candidate, b: Candidate): boolean =>
    !shareTest(a, b) && search.areIncompatible(a.fault, b.fault);

  const random = seededRandom(setting.seed);
  const picked: Candidate[] = [];
  // Each pick leaves only its rivals, and the next is the one that seems to have most rivals among those.
  for (let left = candidates; left.length > 0 && !options.signal?.aborted;) {
    const sample = (): Candidate[] => Array.from({ length: SAMPLE }, () => left[random.below(left.length)]);
    const others = sample();
    const scored = sample().map((one) => ({
      one,
      rivals: others.filter((other) => areRivals(one, other)).length,
    }));
    const { one: pick } = scored.reduce((best, next) => (next.rivals > best.rivals ? next : best));

    picked.push(pick);
    left = left.filter((other) => areRivals(pick, other));
    await yieldToHost();
  }
  return picked.length;
}
