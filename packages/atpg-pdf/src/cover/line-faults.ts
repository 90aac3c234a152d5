import type { Circuit, Pair } from "@atspeed/circuit";
import { type PathRunOptions, runOf } from "../generate/run.js";
import { Cover } from "./cover.js";
import { goalOfLineFault } from "./goals.js";
import type { LengthsThrough } from "./small-delays.js";

/**
 * For transition faults, as `lineFaultId` numbers them: tests for the longest testable path along which each fault's
 * line makes its transition. `patterns` are those that do better than the `existing` ones somewhere.
 */
export async function testLongestThrough(
  circuit: Circuit,
  faults: Int32Array,
  options: PathRunOptions = {},
): Promise<LengthsThrough & { readonly patterns: readonly Pair[] }> {
  const { setting, masks, existing } = runOf(circuit, options);
  const cover = new Cover(setting, faults.map(goalOfLineFault), masks);
  cover.ledger.add(existing);

  const found: Pair[] = [];
  for await (const pairs of cover.search(options)) found.push(...pairs);
  return { ...cover.lengths(), patterns: cover.ledger.neededOf(found) };
}
