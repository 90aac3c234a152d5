import { copyPair, FREE, InputError, type Logic, type Pair, type TestRules, X } from "@atspeed/circuit";
import { LANES, launchPairs } from "@atspeed/logic-sim";

/**
 * Throws an `InputError` for a given pair that the rules do not allow: it could detect what is proved untestable.
 * A single vector launches nothing, and need only meet the constraints.
 */
export function checkGivenPairs(circuit: Logic, { origin, fixed }: TestRules, pairs: readonly Pair[]): void {
  for (let first = 0; first < pairs.length; first += LANES) {
    const block = pairs.slice(first, first + LANES);
    const launched = block.map(copyPair);
    launchPairs(circuit, origin, launched);
    block.forEach(({ v1, v2 }, at) => {
      const isAllowed = (source: number): boolean =>
        (fixed[source] === FREE || v1[source] === X || v1[source] === fixed[source]) &&
        (v1 === v2 || v2[source] === X || v2[source] === launched[at].v2[source]);
      if (v2.every((_, source) => isAllowed(source))) return;
      throw new InputError(
        `given test ${first + at + 1} cannot be applied in this test mode`,
        "Give the launch mode and constraints that it was made for",
      );
    });
  }
}
