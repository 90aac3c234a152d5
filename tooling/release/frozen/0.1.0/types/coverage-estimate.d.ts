import { RunOptions } from './tasks.js';
import { PathOptions } from './atpg-pdf.js';
import { Delays, Circuit } from './circuit.js';
import { PathSet } from './pathsets.js';
interface Estimate {
    readonly testCoverage: number;
    readonly low: number;
    readonly high: number;
    readonly faultCoverage: number;
    readonly untestableShare: number;
    readonly sampled: number;
    readonly untestable: number;
    readonly aborted: number;
    readonly inconclusive: boolean;
}
type Among = "undetected" | "all";
declare function deductError(estimate: Pick<Estimate, "testCoverage" | "low">, margin?: number): number;
interface Counts {
    readonly faults: bigint | number;
    readonly detected: bigint | number;
    readonly sampled: number;
    readonly untestable: number;
    readonly aborted?: number;
    readonly among?: Among;
    readonly weights?: {
        readonly faults: number;
        readonly detected: number;
        readonly untestable: number;
        readonly aborted?: number;
        readonly heaviest?: number;
    };
}
declare function estimateFromCounts(counts: Counts, options?: {
    readonly confidence?: number;
}): Estimate;
type Decision = "testable" | "untestable" | "aborted";
interface Population {
    readonly faults: bigint;
    readonly detected: bigint;
    decide(ranks: readonly bigint[]): readonly Decision[] | Promise<readonly Decision[]>;
    readonly weights?: {
        readonly faults: number;
        readonly detected: number;
        readonly heaviest: number;
        of(rank: bigint): number;
    };
}
interface SamplingOptions extends Omit<RunOptions, "executor"> {
    readonly among?: Among;
    readonly sample?: number;
    readonly rate?: number;
    readonly precision?: number;
    readonly confidence?: number;
    readonly seed?: number;
}
declare function estimateCoverage(population: Population, options?: SamplingOptions): Promise<Estimate>;
interface FaultList<Fault> {
    readonly faults: readonly Fault[];
    isDetected(fault: Fault): boolean;
    decide(faults: readonly Fault[]): readonly Decision[] | Promise<readonly Decision[]>;
}
declare function estimateListCoverage<Fault>(list: FaultList<Fault>, options?: SamplingOptions): Promise<Estimate>;
interface PathEstimateOptions extends PathOptions, SamplingOptions, RunOptions {
    readonly faults?: PathSet;
    readonly weights?: Delays;
    readonly prescreen?: "auto" | "before" | "after" | "never";
    readonly prescreenPairs?: number;
    readonly longestUnder?: Delays;
}
interface PathEstimate extends Estimate {
    readonly faults: bigint;
    readonly detected: bigint;
    readonly screened: bigint;
}
declare function estimatePathCoverage(circuit: Circuit, allDetected: PathSet, options?: PathEstimateOptions): Promise<PathEstimate>;
export { type Among, type Counts, type Decision, type Estimate, type FaultList, type PathEstimate, type PathEstimateOptions, type Population, type SamplingOptions, deductError, estimateCoverage, estimateFromCounts, estimateListCoverage, estimatePathCoverage };
