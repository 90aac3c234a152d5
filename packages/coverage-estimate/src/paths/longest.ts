// The other sample of the patent "Method for Evaluating Delay Test Quality": the longest path through each node. Long
// paths are untestable more often than others, so this estimate is biased.
import type { Delays, PathFault } from "@atspeed/circuit";
import { PathSet, SetLengths } from "@atspeed/pathsets";
import { type Among, type Estimate, estimateOf, excess, type Split } from "../estimate.js";
import type { Decision } from "../sampling.js";
import type { Scale } from "./scale.js";

interface Subject {
  /** The faults to choose from. */
  readonly frame: PathSet;
  readonly detected: PathSet;
  readonly among: Among;
  readonly split: Split;
  readonly scale: Scale;
  readonly decide: (faults: readonly PathFault[]) => Promise<Decision[]>;
}

/** Equal lengths, summed in different orders, differ in their last bits. */
const TOLERANCE = 1e-12;

/** The sample is scaled up as if it were uniform. As it is not, the interval has only what was proved. */
export async function estimateByLongest(
  subject: Subject,
  delays: Delays,
  mostTies: number,
): Promise<Estimate> {
  const { frame, detected, among, split, scale, decide } = subject;
  const sample = longestThroughEachNode(frame, delays, mostTies);
  const decisions = await decide(sample);
  const found = (kind: Decision): PathFault[] => sample.filter((_, at) => decisions[at] === kind);
  const whole = scale.total(frame) || 1;
  const shareOf = (faults: PathFault[]): number =>
    faults.reduce((sum, fault) => sum + scale.of(frame.circuit, fault), 0) / whole;
  const untestable = found("untestable");
  const scaledUp = untestable.length && (shareOf(untestable) * Number(frame.count())) / decisions.length;
  const share = {
    point: excess(1, scaledUp),
    least:
      shareOf(found("testable").filter((fault) => !detected.has(fault))) +
      (among === "all" ? split.detected : 0),
    greatest: excess(1, shareOf(untestable)),
  };
  const tally = {
    sampled: decisions.length,
    untestable: untestable.length,
    aborted: found("aborted").length,
  };
  return estimateOf(split, among, share, tally);
}

/** Node by node, the longest faults of the set through it, passing over nodes on a path already taken. */
function longestThroughEachNode(set: PathSet, delays: Delays, mostTies: number): PathFault[] {
  const { netCount, pinGate } = set.circuit;
  const lengths = new SetLengths(set, delays);
  const isOnPath = new Uint8Array(netCount);
  const taken: PathFault[] = [];
  for (let net = 0; net < netCount && set.count() > 0n; net++) {
    if (isOnPath[net]) continue;
    const ties = [];
    for (const fault of lengths.descending({ net })) {
      const longest: number = ties[0]?.length ?? fault.length;
      if (ties.length === mostTies || longest - fault.length > Math.abs(longest) * TOLERANCE) break;
      ties.push(fault);
      isOnPath[fault.source] = 1;
      for (const pin of fault.pins) isOnPath[pinGate[pin]] = 1;
    }
    taken.push(...ties);
  }
  // By rank, in which a prover decides them fastest.
  return [...PathSet.of(set.circuit, taken)];
}
