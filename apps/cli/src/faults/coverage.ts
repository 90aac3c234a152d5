import { percent } from "../frame/print.js";
import { failCheck } from "../frame/terminal.js";

/** `part / whole`, also for counts beyond the range of a double. With nothing to cover, coverage is complete. */
export function coverage(part: bigint, whole: bigint): number {
  if (whole === 0n) return 1;
  const excess = BigInt(Math.max(0, 4 * whole.toString(16).length - 1000));
  return Number(part >> excess) / Number(whole >> excess);
}

export function checkCoverage(name: string, reached: number, wanted = 0): void {
  if (reached < wanted)
    failCheck(`${name} is ${percent(reached)}, below the ${percent(wanted)} of --min-coverage.`);
}
