import type { Circuit } from "@atspeed/circuit";
import { CLASSIFYING } from "./budgets.js";
import { cover } from "./passes/cover.js";
import { Tally, Verdict } from "./passes/tally.js";
import type { SearchOptions } from "./setting.js";
import { targetsOf } from "./targets.js";
import { verifyUntestable } from "./verify/verify.js";

export interface LineClassification {
  readonly faults: bigint;
  readonly testable: bigint;
  readonly untestable: bigint;
  readonly aborted: bigint;
  /** Not yet tried when the run was stopped. */
  readonly untargeted: bigint;
  /** The faults, uncollapsed. */
  readonly list: Int32Array;
  /** Of the fault at this index of `list`. */
  readonly statusOf: (index: number) => "testable" | "untestable" | "aborted" | "untargeted";
}

/** By `Verdict`. */
const STATUSES = ["untargeted", "testable", "untestable", "aborted"] as const;

/** Proves every transition or stuck-at fault testable or untestable. It makes tests, but takes no pains over them. */
export async function classifyLineFaults(
  circuit: Circuit,
  options: Omit<SearchOptions, "detections" | "fill"> = {},
): Promise<LineClassification> {
  const budgets = { ...CLASSIFYING, ...options.budgets };
  const targets = targetsOf(circuit, { ...options, budgets, detections: 1, fill: "random" });
  const { setting, list, representatives: faults, classOf } = targets;

  const tally = new Tally(new Int32Array(faults.length).fill(1));
  await cover({ ...setting, faults }, tally, "deciding faults", options);

  const verdicts = classOf.map((at) => tally.verdicts[at]);
  const withVerdict = (verdict: number): Int32Array => list.filter((_, at) => verdicts[at] === verdict);
  if (options.verify) await verifyUntestable(setting, withVerdict(Verdict.Untestable), options);

  const counts = STATUSES.map(() => 0);
  for (const verdict of verdicts) counts[verdict]++;
  const [untargeted, testable, untestable, aborted] = counts.map(BigInt);
  const statusOf = (index: number): (typeof STATUSES)[number] => STATUSES[verdicts[index]];
  return { faults: BigInt(list.length), testable, untestable, aborted, untargeted, list, statusOf };
}
