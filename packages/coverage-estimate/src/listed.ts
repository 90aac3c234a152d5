import type { Estimate } from "./estimate.js";
import { type Decision, estimateCoverage, type SamplingOptions } from "./sampling.js";

/** Faults few enough to list, such as transition faults. */
export interface FaultList<Fault> {
  readonly faults: readonly Fault[];
  isDetected(fault: Fault): boolean;
  /** A decision for each of these, none of which is detected. If it is stopped it may return fewer. */
  decide(faults: readonly Fault[]): readonly Decision[] | Promise<readonly Decision[]>;
}

export function estimateListCoverage<Fault>(
  list: FaultList<Fault>,
  options: SamplingOptions = {},
): Promise<Estimate> {
  const missed = list.faults.filter((fault) => !list.isDetected(fault));
  const decide = async (ranks: readonly bigint[]): Promise<readonly Decision[]> => {
    // In a sample among all faults, the detected ones take the last ranks.
    const asked = ranks.filter((rank) => rank < missed.length).map((rank) => missed[Number(rank)]);
    const decisions = asked.length > 0 ? await list.decide(asked) : [];
    return decisions.length < asked.length ? [] : ranks.map((_, at) => decisions[at] ?? "testable");
  };
  const faults = BigInt(list.faults.length);
  return estimateCoverage({ faults, detected: faults - BigInt(missed.length), decide }, options);
}
