import { Pair, Circuit, TestMode, PathFault } from './circuit.js';
import { ScanDesign, CircuitNames } from './netlist-io.js';
interface PatternSet {
    readonly pairs: readonly Pair[];
    readonly responses?: readonly Uint8Array[];
    readonly lines?: readonly number[];
}
declare function expectedResponses(circuit: Circuit, pairs: readonly Pair[], mode?: TestMode): Uint8Array[];
interface Comparison {
    readonly compared: number;
    readonly mismatches: number;
    readonly unconfirmed: number;
    readonly examples: readonly string[];
}
declare function compareResponses(circuit: Circuit, { pairs, responses, lines }: PatternSet, mode?: TestMode, { file }?: {
    file?: string;
}): Comparison | undefined;
interface TesterMode extends TestMode {
    readonly inputLaunch?: boolean;
}
declare function enforceTestMode(circuit: Circuit, { pairs, lines }: PatternSet, mode: TesterMode, { file }?: {
    file?: string;
}): void;
type CsvCell = string | number | bigint | boolean | undefined;
declare function writeCsv(columns: readonly string[], rows: Iterable<readonly CsvCell[]>): Generator<string, void>;
interface PathListOptions {
    readonly file?: string;
    readonly onWarning?: (message: string) => void;
}
declare function parsePathList(source: string | Uint8Array, circuit: Circuit, { file, onWarning }?: PathListOptions): PathFault[];
declare function writePathList(circuit: Circuit, faults: Iterable<PathFault>): Generator<string, void>;
declare class PatternReader {
    #private;
    constructor(circuit: Circuit, { file }?: {
        file?: string;
    });
    push(chunk: Uint8Array): void;
    get pending(): readonly Pair[];
    take(count: number): PatternSet;
    recycle(set: PatternSet): void;
    finish(): PatternSet;
}
declare function parsePatterns(source: string | Uint8Array, circuit: Circuit, options?: {
    file?: string;
}): PatternSet;
declare function writePatterns(circuit: Circuit, { pairs, responses }: PatternSet): Generator<Uint8Array, void>;
interface TestedDesign {
    readonly circuit: Circuit;
    readonly scan?: ScanDesign;
}
interface StilPatterns extends PatternSet {
    readonly ungraded: number;
    readonly masked: number;
    readonly comparison: Comparison;
}
interface StilOptions {
    readonly file?: string;
    readonly onWarning?: (message: string) => void;
}
declare function looksLikeStil(start: string): boolean;
declare function parseStil(source: string | Uint8Array, design: TestedDesign, { file, onWarning }?: StilOptions): StilPatterns;
interface TesterOptions extends TesterMode {
    readonly period?: number;
    readonly inputDelay?: number;
    readonly static?: boolean;
}
declare function stilWriter(design: TestedDesign, options?: TesterOptions): (pairs: readonly Pair[]) => Generator<string, void>;
declare function testbenchWriter(design: TestedDesign, options?: TesterOptions): (pairs: readonly Pair[]) => Generator<string, void>;
interface ListedFault {
    readonly net: number;
    readonly pin?: number;
    readonly endpoint?: number;
    readonly value: 0 | 1;
}
type Model = "transition" | "stuck-at";
declare function describeFault(names: CircuitNames, model: Model, fault: ListedFault): [string, string, string];
declare function writeFaultList(circuit: Circuit, model: Model, faults: Iterable<ListedFault & {
    readonly status?: string;
}>): Generator<string, void>;
declare function parseFaultList(source: string | Uint8Array, circuit: Circuit, { model, file }: {
    readonly model: Model;
    readonly file?: string;
}): ListedFault[];
export { type Comparison, type CsvCell, type ListedFault, type PathListOptions, PatternReader, type PatternSet, type StilOptions, type StilPatterns, type TestedDesign, type TesterMode, type TesterOptions, compareResponses, describeFault, enforceTestMode, expectedResponses, looksLikeStil, parseFaultList, parsePathList, parsePatterns, parseStil, stilWriter, testbenchWriter, writeCsv, writeFaultList, writePathList, writePatterns };
