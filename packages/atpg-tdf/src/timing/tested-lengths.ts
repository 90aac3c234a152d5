import { checkDelays, type Circuit, type Delays, type Pair, testRules, unitDelays } from "@atspeed/circuit";
import { type LineOptions, lineFaults, SensitisedPaths } from "@atspeed/fault-sim";
import { type Hits, LANES, LineLanes, lowestLane } from "@atspeed/logic-sim";

interface TestedLengthOptions extends Pick<
  LineOptions,
  "faults" | "sites" | "maskOutputs" | "unobserved" | "maskOf"
> {
  /** Default: one unit per gate. */
  readonly delays?: Delays;
}

/**
 * Per transition fault, the longest path through its line that is sensitised by a pair which also detects it. The period
 * less this is the smallest extra delay there that the pairs catch. Minus infinity if there is no such path: a fault can
 * be detected along several paths at once, with none sensitised by itself.
 */
export function testedLengths(
  circuit: Circuit,
  pairs: readonly Pair[],
  options: TestedLengthOptions = {},
): Float64Array {
  const {
    delays = unitDelays(circuit),
    faults = lineFaults(circuit, options.sites),
    maskOutputs,
    unobserved,
    maskOf,
  } = options;
  checkDelays(circuit, delays);
  const { observed } = testRules(circuit, { maskOutputs, unobserved });
  const paths = new SensitisedPaths(circuit, delays, observed, "non-robust");
  const lines = new LineLanes(circuit, observed);
  const masks = maskOf && pairs.map(maskOf);
  const longest = new Float64Array(faults.length).fill(-Infinity);

  let hits: Hits | undefined;
  for (const first of paths.measure(pairs, masks)) {
    if (!hits || first % LANES === 0) {
      if (masks) lines.mask(masks.slice(first, first + LANES));
      hits = lines.detect(pairs, first, faults, "transition");
    }

    for (let hit = 0; hit < hits.count; hit++) {
      const at = hits.fault(hit);
      const site = faults[at] >> 1;
      for (
        let lanes = hits.lanes(hit, (first % LANES) >> 5) & paths.lanesThrough(site);
        lanes !== 0;
        lanes &= lanes - 1
      )
        longest[at] = Math.max(longest[at], paths.lengthThrough(site, lowestLane(lanes)));
    }
  }
  return longest;
}
