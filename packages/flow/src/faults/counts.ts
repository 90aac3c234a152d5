import type { RunningJob } from "../job/job.js";
import { percent } from "../job/summary.js";

const STATUSES = [
  "detected",
  "testable",
  "undetected",
  "untestable",
  "blocked",
  "aborted",
  "untargeted",
] as const;

/**
 * - `detected`: by simulating the tests.
 * - `testable`: proved to have a test. Only `classifyFaults` says so.
 * - `undetected`: missed by the given tests. Only `gradeTests` says so.
 * - `untestable`: proved to have no test under the mode.
 * - `blocked`: no test was found only because something is unknown or unobserved.
 * - `aborted`: a budget ran out.
 * - `untargeted`: never tried.
 */
export type FaultStatus = (typeof STATUSES)[number];

/** The statuses divide the `total` between them. */
export type FaultCounts = Readonly<Record<"total" | FaultStatus, bigint>>;

/** The faults that `known` leaves over take the status `rest`. */
export function countsOf(
  total: bigint,
  known: Partial<Record<FaultStatus, bigint>>,
  rest: FaultStatus,
): FaultCounts {
  const counts = { total } as Record<keyof FaultCounts, bigint>;
  let left = total;
  for (const status of STATUSES) {
    counts[status] = known[status] ?? 0n;
    left -= counts[status];
  }

  if (left > 0n) counts[rest] += left;
  return counts;
}

/** `part / whole`, also for counts beyond the range of a double. With nothing to cover, coverage is complete. */
export function coverage(part: bigint, whole: bigint): number {
  if (whole === 0n) return 1;
  const excess = BigInt(Math.max(0, 4 * whole.toString(16).length - 1000));
  return Number(part >> excess) / Number(whole >> excess);
}

export function checkCoverage(job: RunningJob, name: string, reached: number, wanted = 0): void {
  if (reached >= wanted) return;
  job.fail(`${name} is ${percent(reached)}, below the ${percent(wanted)} of \`minCoverage\`.`);
}
