// The jobs that bring a solver or a simulator of their own. Each loads when it is first called, so that importing
// the package costs little.
import type * as behaviour from "./behaviour/infeasible.js";
import type * as check from "./check/check.js";
import type * as current from "./current/simulate.js";
import type * as deliver from "./deliver/deliver.js";
import type * as estimate from "./faults/estimate.js";
import type { ScanInsertion, ScanInsertionOptions } from "./insert/insert.js";
import type { Multiplier, MultiplierOptions } from "./multiplier/multiplier.js";
import type * as longest from "./paths/longest.js";
import type * as select from "./paths/select.js";
import type * as transform from "./transform/transform.js";

/** Lists a chip's chains, its protocol and the scan rules that it breaks, and simulates the chain test. */
export const checkChip: typeof check.checkChip = async (...given) =>
  (await import("./check/check.js")).checkChip(...given);

/** Inserts scan, generates stuck-at and transition tests, and hands over every file that a tape-out and a tester need. */
export const deliverTests: typeof deliver.deliverTests = async (...given) =>
  (await import("./deliver/deliver.js")).deliverTests(...given);

/** Inserts scan into a netlist of cells or into RTL, and proves that it works as before while its test inputs are 0. */
export async function insertScan(options: ScanInsertionOptions): Promise<ScanInsertion> {
  return (await import("./insert/insert.js")).insertScan(options);
}

/** Estimates the tests' test coverage from a sample, where there are too many faults to classify. */
export const estimateCoverage: typeof estimate.estimateCoverage = async (...given) =>
  (await import("./faults/estimate.js")).estimateCoverage(...given);

/** Lists the longest path delay faults, each with its status and, if it is untestable, the reason. */
export const findLongestPaths: typeof longest.findLongestPaths = async (...given) =>
  (await import("./paths/longest.js")).findLongestPaths(...given);

/** Chooses few path delay faults that between them cross every segment of the circuit. */
export const selectPaths: typeof select.selectPaths = async (...given) =>
  (await import("./paths/select.js")).selectPaths(...given);

/** Simulates the transient supply current under each pair, and judges faulty or measured waveforms. */
export const simulateCurrent: typeof current.simulateCurrent = async (...given) =>
  (await import("./current/simulate.js")).simulateCurrent(...given);

/** Rewrites a circuit so that its path delay tests still hold, and classifies it. */
export const transformChip: typeof transform.transformChip = async (...given) =>
  (await import("./transform/transform.js")).transformChip(...given);

/** Finds infeasible paths, dead code and worst cases in VHDL files, packages included, in any order. */
export const findInfeasiblePaths: typeof behaviour.findInfeasiblePaths = async (...given) =>
  (await import("./behaviour/infeasible.js")).findInfeasiblePaths(...given);

/** Builds a GF(2^m) multiplier that ten vectors test completely, from a polynomial such as "x^4+x+1" or from m. */
export async function buildMultiplier(
  polynomial: string | number,
  options?: MultiplierOptions,
): Promise<Multiplier> {
  return (await import("./multiplier/multiplier.js")).buildMultiplier(polynomial, options);
}
