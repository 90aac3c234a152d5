import type { FaultStatus } from "@atspeed/atpg-core";
import type { Circuit, Pair } from "@atspeed/circuit";
import { gradeLineFaults, type LineGrade, type LineOptions } from "@atspeed/fault-sim";

export interface LineTests {
  /** The existing pairs, then the new ones. A new stuck-at test has one array as both vectors. */
  readonly patterns: readonly Pair[];
  /** Uncollapsed. `detected` comes from simulating the patterns. */
  readonly faults: Readonly<Record<"total" | "detected" | "untestable" | "aborted", bigint>>;
  /** That simulation, fault by fault. */
  readonly grade: LineGrade;
  /** Of the fault at this index of `grade.list`. */
  readonly statusOf: (index: number) => FaultStatus;
}

/** Simulates the finished patterns to their end, and holds the result against the proofs. */
export async function outcomeOf(
  circuit: Circuit,
  patterns: readonly Pair[],
  isUntestable: (index: number) => boolean,
  options: LineOptions,
): Promise<LineTests> {
  const grade = await gradeLineFaults(circuit, patterns, { ...options, signal: undefined });
  const { faults: total, detected, firstPair } = grade;
  let proved = 0;
  for (let index = 0; index < firstPair.length; index++) {
    if (!isUntestable(index)) continue;
    if (firstPair[index] >= 0) throw new Error("a fault that was proved untestable is detected");
    proved++;
  }
  const untestable = BigInt(proved);
  return {
    patterns,
    faults: { total, detected, untestable, aborted: total - detected - untestable },
    grade,
    statusOf: (index) =>
      firstPair[index] >= 0 ? "detected" : isUntestable(index) ? "untestable" : "aborted",
  };
}
