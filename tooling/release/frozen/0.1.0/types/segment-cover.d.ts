import { PathOptions } from './atpg-pdf.js';
import { Delays, Circuit, Pair } from './circuit.js';
import { MeasuredFault } from './pathsets.js';
import { RunOptions } from './tasks.js';
interface Run {
    readonly net: number;
    readonly pins: readonly number[];
    readonly endpoint?: number;
}
interface SelectOptions extends PathOptions, RunOptions {
    readonly segment?: number;
    readonly method?: "minimum" | "table" | "flags";
    readonly testable?: boolean;
    readonly delays?: Delays;
    readonly seed?: number;
}
interface LaunchedSegment extends Run {
    readonly rising: boolean;
}
interface Selection {
    readonly segments: number;
    readonly covered: number;
    readonly faults: MeasuredFault[];
    readonly lowerBound: number;
    readonly untestable: LaunchedSegment[];
    readonly aborted: LaunchedSegment[];
}
declare function selectPaths(circuit: Circuit, options?: SelectOptions): Promise<Selection>;
interface FlagOptions extends Pick<PathOptions, "sensitization" | "maskOutputs"> {
    readonly segment?: number;
}
declare function estimateByFlags(circuit: Circuit, pairs: readonly Pair[], options?: FlagOptions): bigint;
type Edge<Node> = readonly [from: Node, to: Node, length?: number];
interface MinimumCover<Node> {
    readonly paths: Node[][];
    readonly segments: number;
    readonly independent: Node[][];
}
declare function minimumCover<Node>(edges: Iterable<Edge<Node>>, size?: number): MinimumCover<Node>;
declare function selectByFlags<Path extends readonly unknown[]>(paths: readonly Path[], size?: number): Path[];
declare function selectByTable<Path extends readonly unknown[]>(paths: readonly Path[], size?: number): Path[];
export { type Edge, type FlagOptions, type LaunchedSegment, type MinimumCover, type Run, type SelectOptions, type Selection, estimateByFlags, minimumCover, selectByFlags, selectByTable, selectPaths };
