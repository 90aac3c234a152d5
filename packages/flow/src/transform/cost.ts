// What a transform costs and gains: area, delay, and the path delay faults that have a robust test.
import { classifyPathFaults } from "@atspeed/atpg-pdf";
import { seededRandom } from "@atspeed/circuit";
import { type Design, estimateDelays } from "@atspeed/netlist-io";
import { PathLengths, PathSet } from "@atspeed/pathsets";
import type { RunningJob } from "../job/job.js";

/** Under enhanced scan. `robust` of the `tried` faults have a robust test, and `aborted` were not decided. */
export interface Robustness {
  readonly robust: bigint;
  readonly aborted: bigint;
  readonly tried: bigint;
  /** They are a uniform sample, and not all faults. */
  readonly sampled: boolean;
}

export interface Cost {
  /** Of the library cells, in their library's unit. */
  readonly area?: number;
  /** Of the longest path in ns, from the Liberty tables and without wires. */
  readonly delay?: number;
  /** Absent after an abort. */
  readonly robustlyTestable?: Robustness;
}

const MOST_DECIDED = 100_000n;
const SAMPLE = 1000;

/** A transformed design has no SDF, so both sides are timed by their tables. */
export async function costOf(
  { circuit, flat, protocol, area }: Pick<Design, "circuit" | "flat" | "protocol" | "area">,
  job: RunningJob,
): Promise<Cost> {
  if (job.run.signal?.aborted) return { area };
  const delays = estimateDelays({ circuit, flat, instances: protocol?.instances });
  const delay = delays && Number(Math.max(0, new PathLengths(circuit, delays).longest).toPrecision(6));

  const all = PathSet.all(circuit);
  const sampled = all.count() > MOST_DECIDED;
  const faults = sampled ? PathSet.of(circuit, all.sample(SAMPLE, seededRandom(1))) : undefined;
  const search = { ...job.run, sensitization: "robust", effort: "low", faults } as const;
  const { testable: robust, aborted, faults: tried } = await classifyPathFaults(circuit, search);
  return { area, delay, robustlyTestable: job.run.signal?.aborted ? undefined : { robust, aborted, tried, sampled } };
}
