import { Origin, Action, Expression, Span, Process } from './vhdl.js';
interface Cdfg {
    readonly name: string;
    readonly file?: string;
    readonly line: number;
    readonly graph: Graph;
}
interface Graph {
    readonly blocks: readonly Block[];
}
interface Block {
    readonly actions: readonly Action[];
    readonly loop?: Loop;
    readonly edges: readonly Edge[];
}
interface Loop {
    readonly origin: Origin;
    readonly body: Graph;
    readonly bound?: number;
}
interface Edge {
    readonly to?: number;
    readonly exit?: number;
    readonly condition?: Expression;
    readonly step?: Step;
}
interface Step extends Origin {
    readonly holds: boolean;
}
interface AnalysisOptions {
    readonly effort?: "low" | "normal" | "high";
    readonly list?: number;
    readonly costs?: Readonly<Record<string, number>>;
    readonly loopBounds?: Readonly<Record<string, number>>;
    readonly baseline?: boolean;
    readonly signal?: AbortSignal;
}
type Witness = Record<string, string>;
interface Counts {
    readonly paths: bigint;
    readonly feasible: bigint;
    readonly infeasible: bigint;
    readonly unknown: bigint;
}
interface PathReport {
    readonly status: "feasible" | "infeasible" | "unknown";
    readonly steps: readonly Step[];
    readonly witness?: Witness;
    readonly conflict?: readonly Step[];
}
interface Conflict {
    readonly steps: readonly Step[];
    readonly paths: bigint;
}
interface Segment extends Counts {
    readonly loop?: Origin;
    readonly listed: readonly PathReport[];
    readonly conflicts: readonly Conflict[];
}
interface WorstCase {
    readonly bound?: number;
    readonly structuralBound?: number;
    readonly path?: PathReport;
    readonly unboundedLoops: readonly Origin[];
}
interface Removed {
    readonly byDeadBlocks: bigint;
    readonly byConflicts: bigint;
}
interface Statistics extends Removed {
    readonly bddNodes: number;
    readonly zddNodes: number;
    readonly baseline?: Removed & {
        readonly feasibleRemoved: bigint;
    };
}
interface ProcessResult extends Counts {
    readonly name: string;
    readonly file?: string;
    readonly line: number;
    readonly segments: readonly Segment[];
    readonly worstCase: WorstCase;
    readonly statistics: Statistics;
}
interface Analysis extends Counts {
    readonly processes: readonly ProcessResult[];
    readonly deadCode: readonly Span[];
}
declare function findInfeasiblePaths(cdfgs: readonly Cdfg[], options?: AnalysisOptions): Promise<Analysis>;
declare function buildCdfg({ body, ...head }: Process): Cdfg;
declare function writeDot(cdfgs: readonly Cdfg[]): string;
export { type Analysis, type AnalysisOptions, type Block, type Cdfg, type Conflict, type Counts, type Edge, type Graph, type Loop, type PathReport, type ProcessResult, type Removed, type Segment, type Statistics, type Step, type Witness, type WorstCase, buildCdfg, findInfeasiblePaths, writeDot };
