import { TestMode, Sensitization, PathFault, Circuit, Pair, Delays, Logic, TestRules } from './circuit.js';
import { PathSet } from './pathsets.js';
import { RunOptions } from './tasks.js';
import { Effort, GenerationOptions } from './atpg-core.js';
interface PathOptions extends TestMode {
    readonly sensitization?: Sensitization | "best";
    readonly effort?: Effort;
}
interface ClassifyOptions extends PathOptions, RunOptions {
    readonly faults?: Iterable<PathFault>;
}
interface PathClassification {
    readonly faults: bigint;
    readonly testable: bigint;
    readonly robust?: bigint;
    readonly untestable: bigint;
    readonly aborted: bigint;
    readonly robustAborted?: bigint;
    readonly sets: {
        readonly testable: PathSet;
        readonly robust?: PathSet;
        readonly aborted: PathSet;
    };
}
declare function classifyPathFaults(circuit: Circuit, options?: ClassifyOptions): Promise<PathClassification>;
interface Condition {
    readonly net: number;
    readonly gate?: number;
    readonly need: "rise" | "fall" | "final" | "steady" | "final-or-steady";
    readonly value?: 0 | 1;
}
interface Segment {
    readonly net: number;
    readonly pins?: readonly number[];
    readonly endpoint?: number;
    readonly rising?: boolean;
}
interface TestablePath {
    readonly fault: PathFault;
    readonly length: number;
    readonly cube: Pair;
}
interface TimedOptions extends PathOptions, RunOptions {
    readonly delays?: Delays;
}
interface TestablePaths {
    readonly paths: readonly TestablePath[];
    readonly exact: boolean;
    readonly upperBound: number;
}
type PathTarget = "all" | {
    readonly longest: number;
} | {
    readonly perGate: number;
} | {
    readonly faults: Iterable<PathFault>;
};
interface PathTestOptions extends TimedOptions, GenerationOptions {
    readonly target?: PathTarget;
}
interface PathFaultCounts {
    readonly total: bigint;
    readonly targeted: bigint;
    readonly detected: bigint;
    readonly robust: bigint;
    readonly untestable: bigint;
    readonly aborted: bigint;
    readonly untargeted: bigint;
}
interface PathTests {
    readonly patterns: readonly Pair[];
    readonly faults: PathFaultCounts;
    readonly sets: Readonly<Record<"targeted" | "detected" | "robust" | "untestable" | "aborted", PathSet>>;
    readonly exact: boolean;
    readonly target: PathTarget;
    readonly pairsLowerBound: number;
    readonly longestProved?: boolean;
}
declare function generatePathTests(circuit: Circuit, options?: PathTestOptions): Promise<PathTests>;
type Verdict = {
    readonly status: "testable";
    readonly cube: Pair;
} | {
    readonly status: "untestable" | "aborted";
};
declare class PathProver {
    private readonly conditions;
    private readonly effort;
    private readonly budget;
    private readonly variables;
    private previous;
    private timed;
    constructor(circuit: Logic, rules: TestRules, options?: Pick<PathOptions, "sensitization" | "effort">);
    clear(): void;
    decide(faults: PathFault | readonly PathFault[]): Promise<Verdict>;
    decideSegments(segments: readonly Segment[]): Promise<Verdict>;
    explain(fault: PathFault): Promise<Condition[] | undefined>;
    longestThrough(segment: Segment, delays: Delays, count?: number): Promise<TestablePaths>;
    private inTurn;
    private isObserved;
    private checked;
    private search;
    private solve;
}
interface DecidedPath {
    readonly fault: PathFault;
    readonly length: number;
    readonly status: Verdict["status"];
    readonly robust?: boolean;
    readonly cube?: Pair;
    readonly conflict?: readonly Condition[];
}
interface DecidedPaths {
    readonly paths: readonly DecidedPath[];
    readonly longestStructural: number;
    readonly longestTestable: number;
    readonly upperBound: number;
    readonly exact: boolean;
}
declare function longestPaths(circuit: Circuit, count: number, options?: TimedOptions & {
    readonly testableOnly?: boolean;
}): Promise<DecidedPaths>;
export { type ClassifyOptions, type Condition, type DecidedPath, type DecidedPaths, type PathClassification, type PathFaultCounts, type PathOptions, PathProver, type PathTarget, type PathTestOptions, type PathTests, type Segment, type TestablePath, type TestablePaths, type TimedOptions, type Verdict, classifyPathFaults, generatePathTests, longestPaths };
