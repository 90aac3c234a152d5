import type { GenerationOptions } from "@atspeed/atpg-core";
import type { Circuit } from "@atspeed/circuit";
import type { LineOptions } from "@atspeed/fault-sim";
import { analyseFaults } from "./analyse.js";
import { Verdict } from "./task.js";

export interface LineClassification {
  readonly faults: bigint;
  readonly testable: bigint;
  readonly untestable: bigint;
  readonly aborted: bigint;
  /** The faults, uncollapsed. */
  readonly list: Int32Array;
  /** Of the fault at this index of `list`. */
  readonly statusOf: (index: number) => "testable" | "untestable" | "aborted";
}

const STATUSES = ["aborted", "testable", "untestable"] as const;

/** Proves every transition or stuck-at fault testable or untestable. */
export async function classifyLineFaults(
  circuit: Circuit,
  options: Omit<LineOptions & GenerationOptions, "detections" | "fill"> = {},
): Promise<LineClassification> {
  const { list, classOf, verdicts } = await analyseFaults(circuit, options);
  const count = (verdict: number): bigint =>
    BigInt(classOf.reduce((sum, at) => sum + Number(verdicts[at] === verdict), 0));
  return {
    faults: BigInt(list.length),
    testable: count(Verdict.Testable),
    untestable: count(Verdict.Untestable),
    aborted: count(Verdict.Open),
    list,
    statusOf: (index) => STATUSES[verdicts[classOf[index]]],
  };
}
