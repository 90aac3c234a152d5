import { InputError } from "@atspeed/circuit";
import { generateIddtPathTests, gradeIddtPaths } from "@atspeed/iddt-sim";
import { coverage } from "../faults/coverage.js";
import { note } from "../frame/terminal.js";
import { pathOptions } from "../iddt-faults/path-options.js";
import type { ModelEstimate, Subject } from "./subject.js";

/**
 * Nothing decides one such fault alone, so a sample would tell nothing. A search shows at least how many are
 * testable, and, if it can try every pair, how many are not. Both are counted, and so the bounds are certain.
 */
export async function boundIddtPathCoverage(subject: Subject): Promise<ModelEstimate> {
  const { design, pairs, flags } = subject;
  const { circuit } = design;
  if (flags.block !== undefined)
    throw new InputError("--block does not apply to --model iddt-path", "Leave it out");
  const options = pathOptions(subject);
  const toTheEnd = { ...options, signal: undefined };
  const { faults, detected, detectedAtMost } = await gradeIddtPaths(circuit, pairs, toTheEnd);
  const { patterns, untestable } = await generateIddtPathTests(circuit, {
    ...options,
    maxPairs: flags.maxPairs,
  });
  const testable = (await gradeIddtPaths(circuit, [...pairs, ...patterns], toTheEnd)).detected;
  const low = coverage(detected, faults - untestable);
  const high = Math.min(1, coverage(detectedAtMost, testable));
  note(
    "iddt-path faults are not sampled, so the flags for the sample do nothing. The bounds are certain, and come from a search that --max-pairs widens.",
  );
  return {
    ...{ faults, detected, faultCoverage: coverage(detected, faults), testCoverage: low, low, high },
    untestableShare: faults > 0n ? coverage(untestable, faults) : 0,
    ...{ sampled: 0, untestable: 0, aborted: 0, inconclusive: false, isCertain: true },
  };
}
