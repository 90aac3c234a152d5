import { TestMode, Sensitization, Circuit, Pair, Logic } from './circuit.js';
import { PathSet } from './pathsets.js';
import { RunOptions } from './tasks.js';
import { Pairs } from './logic-sim.js';
interface PathGradeOptions extends Pick<TestMode, "maskOutputs"> {
    readonly sensitization?: Sensitization | "best";
    readonly maxNodes?: number;
}
interface PathGrade {
    readonly faults: bigint;
    readonly detected: bigint;
    readonly robust: bigint;
    readonly sets: {
        readonly detected: PathSet;
        readonly robust: PathSet;
    };
    readonly exact: boolean;
}
declare function gradePathFaults(circuit: Circuit, patterns: readonly Pair[], options?: PathGradeOptions): PathGrade;
declare function gradePathFaultsInTasks(circuit: Circuit, patterns: readonly Pair[], options?: PathGradeOptions & RunOptions): Promise<PathGrade>;
type LineModel = "transition" | "stuck-at";
type Sites = "lines" | "pins";
interface LineFault {
    readonly net: number;
    readonly pin?: number;
    readonly endpoint?: number;
    readonly value: 0 | 1;
}
declare function lineFaultId({ netCount, fanin }: Logic, { net, pin, endpoint, value }: LineFault): number;
declare function lineFaultOf({ netCount, fanin, endpoints }: Logic, id: number): LineFault;
declare function lineFaults(circuit: Circuit, sites?: Sites): Int32Array;
declare function checkedLineFaults({ netCount, fanin, endpoints }: Logic, faults: Int32Array): Int32Array;
declare class LineSimulator {
    private readonly model;
    private readonly lanes;
    constructor(circuit: Logic, observed: Uint8Array, model: LineModel);
    run(pairs: Pairs, faults: Int32Array, wanted: Int32Array, onDetection: (fault: number, pair: number) => void): void;
}
interface LineOptions extends Pick<TestMode, "maskOutputs">, RunOptions {
    readonly model?: LineModel;
    readonly sites?: Sites;
    readonly faults?: Int32Array;
    readonly detections?: number;
}
interface LineGrade {
    readonly faults: bigint;
    readonly detected: bigint;
    readonly list: Int32Array;
    readonly firstPair: Int32Array;
    readonly timesDetected: Int32Array;
    readonly pairsGraded: number;
}
declare function gradeLineFaults(circuit: Circuit, patterns: readonly Pair[] | AsyncIterable<readonly Pair[]>, options?: LineOptions): Promise<LineGrade>;
export { type LineFault, type LineGrade, type LineModel, type LineOptions, LineSimulator, type PathGrade, type PathGradeOptions, type Sites, checkedLineFaults, gradeLineFaults, gradePathFaults, gradePathFaultsInTasks, lineFaultId, lineFaultOf, lineFaults };
