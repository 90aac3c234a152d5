import { copyPair, type Logic, type Pair, type TestRules, X } from "@atspeed/circuit";
import { launchPairs } from "@atspeed/logic-sim";
import type { TimingMasks } from "./masks.js";

/** Calming one source may stir another. */
const ROUNDS = 3;

/**
 * For each pair that has something masked, a like one in which the sources to blame start where they would end. It obeys
 * the rules, but may have lost the tests that it was made for: grade it.
 */
export function calmedPairs(
  circuit: Logic,
  { origin }: TestRules,
  masks: TimingMasks,
  pairs: readonly Pair[],
): Pair[] {
  const calm = (pair: Pair): boolean => {
    const culprits = [...masks.culprits(pair)].filter((source) => pair.v2[source] !== X);
    for (const source of culprits) pair.v1[source] = pair.v2[source];
    return culprits.length > 0;
  };

  const calmed = pairs.map(copyPair).filter(calm);
  for (let round = 1, restless = calmed; restless.length > 0; round++) {
    launchPairs(circuit, origin, restless);
    restless = round < ROUNDS ? restless.filter(calm) : [];
  }
  return calmed;
}
