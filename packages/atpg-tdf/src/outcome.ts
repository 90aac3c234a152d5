import type { FaultStatus } from "@atspeed/atpg-core";
import type { Circuit, Pair } from "@atspeed/circuit";
import { gradeLineFaults, type LineGrade, type LineOptions } from "@atspeed/fault-sim";

export interface LineTests {
  /** The existing pairs, then the new ones. A new stuck-at test has one array as both vectors. */
  readonly patterns: readonly Pair[];
  /** Uncollapsed. `detected` comes from simulating the patterns. Faults are `untargeted` only after an abort. */
  readonly faults: Readonly<Record<"total" | "detected" | "untestable" | "aborted" | "untargeted", bigint>>;
  /** That simulation, fault by fault. */
  readonly grade: LineGrade;
  /** Of the fault at this index of `grade.list`. */
  readonly statusOf: (index: number) => FaultStatus;
}

export type Undetected = Exclude<FaultStatus, "detected">;

/** Simulates the finished patterns to their end, and holds the result against the proofs. */
export async function outcomeOf(
  circuit: Circuit,
  patterns: readonly Pair[],
  ifUndetected: (index: number) => Undetected,
  options: LineOptions,
): Promise<LineTests> {
  const grade = await gradeLineFaults(circuit, patterns, { ...options, signal: undefined });
  const { faults: total, detected, firstPair } = grade;

  const counts = { untestable: 0, aborted: 0, untargeted: 0 };
  for (let index = 0; index < firstPair.length; index++) {
    const status = ifUndetected(index);
    if (firstPair[index] < 0) counts[status]++;
    else if (status === "untestable") throw new Error("a fault that was proved untestable is detected");
  }

  return {
    patterns,
    faults: {
      total,
      detected,
      untestable: BigInt(counts.untestable),
      aborted: BigInt(counts.aborted),
      untargeted: BigInt(counts.untargeted),
    },
    grade,
    statusOf: (index) => (firstPair[index] >= 0 ? "detected" : ifUndetected(index)),
  };
}
