// Further tests for transition faults that were detected only at masked endpoints. The search knows nothing of timing,
// so it is first kept to the endpoints that nothing can mask. After that it is asked for any other tests, and each is
// also tried with the untimed paths brought to rest.
import type { LineTestOptions } from "@atspeed/atpg-tdf";
import { type Pair, testRules } from "@atspeed/circuit";
import { calmedPairs, gradeLineFaults, type TimingMasks } from "@atspeed/fault-sim";
import type { TestGroup } from "@atspeed/pattern-io";

/** It goes on at most this often, and while this share of the faults is won each time. */
const MOST_RETRIES = 4;
const LEAST_GAIN = 0.1;

/** `stillMasked` gives the faults that are left, once the pairs yielded so far have been graded. */
export async function* retryMasked(
  first: TestGroup,
  masks: TimingMasks,
  stillMasked: () => Int32Array,
  options: LineTestOptions,
): AsyncGenerator<Pair[], void> {
  const { generateLineTests, generateWithInputLaunch } = await import("@atspeed/atpg-tdf");
  const generate = first.inputLaunch ? generateWithInputLaunch : generateLineTests;
  const { circuit } = first.capture;
  const { seed = 1, signal, required } = options;
  const atRisk = new Set(masks.atRisk());
  const unobserved = Uint8Array.from(circuit.endpoints, (_, endpoint) => Number(atRisk.has(endpoint)));

  // Calming knows only one way to launch, and nothing of what a bus requires.
  const calmed = (pairs: readonly Pair[]): Pair[] =>
    first.inputLaunch || required ? [] : calmedPairs(circuit, testRules(circuit, options), masks, pairs);

  for (let retry = 0; retry <= MOST_RETRIES && !signal?.aborted; retry++) {
    const faults = stillMasked();
    if (faults.length === 0) return;

    const search = { ...options, existing: undefined, faults, seed: seed + retry };
    const { patterns } = await generate(circuit, retry === 0 ? { ...search, unobserved } : search);
    const candidates = [...calmed(patterns), ...patterns];
    const useful = new Set(
      (await gradeLineFaults(circuit, candidates, { ...options, faults, maskOf: masks.maskOf })).firstPair,
    );

    const pairs = candidates.filter((_, at) => useful.has(at));
    if (pairs.length > 0) yield pairs;
    if (retry > 0 && stillMasked().length > (1 - LEAST_GAIN) * faults.length) return;
  }
}
