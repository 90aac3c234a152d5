import { NetKind, Circuit, Path, PathFault, Place, Delays } from './circuit.js';
type NetlistFormat = "bench" | "verilog" | "blif" | "aiger" | "aiger-ascii";
declare function formatOfFileName(file: string): NetlistFormat | undefined;
interface Library {
    readonly name: string;
    readonly cellNames: readonly string[];
}
declare function parseLiberty(source: string | Uint8Array, { file }?: {
    file?: string;
}): Library;
declare function gateArea(libraries: readonly Library[], kind: NetKind, inputs: number): number | undefined;
interface CellOptions {
    readonly libraries?: readonly Library[];
    readonly top?: string;
    readonly blackBoxes?: readonly string[];
    readonly cellAliases?: ReadonlyMap<string, string>;
}
interface ScanDesign {
    readonly top: string;
    readonly ports: readonly DesignPort[];
    readonly chains: readonly DesignChain[];
    readonly flipFlops: readonly DesignFlipFlop[];
}
type PortRole = "data" | "clock" | "idle-clock" | "scan-enable" | "reset" | "held" | "power" | "scan-in" | "scan-out" | "unused";
interface DesignPort {
    readonly name: string;
    readonly port: string;
    readonly index?: number;
    readonly direction: "input" | "output" | "inout";
    readonly role: PortRole;
    readonly value?: 0 | 1;
}
interface DesignChain {
    readonly scanIn: string;
    readonly scanOut: string;
    readonly cells: readonly DesignScanCell[];
    readonly invertedOut: boolean;
}
interface DesignScanCell {
    readonly name: string;
    readonly flipFlop?: number;
    readonly inverted: boolean;
}
interface DesignFlipFlop {
    readonly instance: readonly string[];
    readonly outputs: readonly {
        readonly pin: string;
        readonly index?: number;
        readonly inverted: boolean;
    }[];
    readonly inputs: readonly {
        readonly pin: string;
        readonly net: number;
    }[];
    readonly clock?: {
        readonly port: string;
        readonly edge: "rise" | "fall";
    };
}
interface ScanOptions {
    readonly clocks?: readonly string[];
    readonly domains?: readonly {
        readonly port: string;
        readonly edge?: "rise" | "fall";
    }[];
    readonly resets?: ReadonlyMap<string, 0 | 1>;
    readonly scanEnables?: ReadonlyMap<string, 0 | 1>;
    readonly ties?: ReadonlyMap<string, 0 | 1>;
    readonly scanIns?: readonly string[];
    readonly scanOuts?: readonly string[];
    readonly assumeFullScan?: boolean;
}
interface ParseOptions extends CellOptions, ScanOptions {
    readonly format?: NetlistFormat;
    readonly file?: string;
    readonly onWarning?: (message: string) => void;
}
interface Design {
    readonly circuit: Circuit;
    readonly format: NetlistFormat;
    readonly scan?: ScanDesign;
    readonly notes: readonly string[];
    readonly area?: number;
}
type Source = string | Uint8Array | (() => Uint8Array);
declare function parseNetlist(source: string | Uint8Array, options?: ParseOptions): Circuit;
declare function parseDesign(source: Source, options?: ParseOptions): Design;
declare function decodeText(source: string | Uint8Array, { file }?: {
    file?: string;
}): string;
interface WriteOptions {
    readonly format: NetlistFormat;
    readonly gzip?: boolean;
    readonly onWarning?: (message: string) => void;
}
type TextFormat = Exclude<NetlistFormat, "aiger">;
declare function writeNetlist(circuit: Circuit, options: WriteOptions & {
    format: TextFormat;
    gzip?: false;
}): string;
declare function writeNetlist(circuit: Circuit, options: WriteOptions): string | Uint8Array;
interface Site {
    readonly net?: number;
    readonly pin?: number;
    readonly endpoint?: number;
}
interface PathPoint extends Place {
    readonly name: string;
    readonly rising?: boolean;
}
declare class CircuitNames {
    #private;
    readonly circuit: Circuit;
    constructor(circuit: Circuit);
    net(net: number): string;
    pin(pin: number): string;
    endpoint(endpoint: number): string;
    path(path: Path): string[];
    points({ source, pins, endpoint, rising: launch }: PathFault): PathPoint[];
    find(name: string): Site | undefined;
    route(points: readonly PathPoint[]): PathFault[];
}
type Corner = "min" | "typ" | "max";
interface SdfOptions {
    readonly file?: string;
    readonly corner?: Corner;
    readonly onWarning?: (message: string) => void;
}
interface SdfResult {
    readonly delays: Delays;
    readonly unmatched: readonly string[];
}
declare function parseSdf(source: string | Uint8Array, design: Design, options?: SdfOptions): SdfResult;
declare function quote(text: string): string;
declare function someOf(names: readonly string[]): string;
declare function counted(count: number, noun: string, plural?: string): string;
declare function estimateDelays(design: Design, { onWarning }?: {
    onWarning?: (message: string) => void;
}): Delays | undefined;
declare function verilogIdentifier(name: string): string;
export { type CellOptions, CircuitNames, type Corner, type Design, type DesignChain, type DesignFlipFlop, type DesignPort, type DesignScanCell, type Library, type NetlistFormat, type ParseOptions, type PathPoint, type PortRole, type ScanDesign, type ScanOptions, type SdfOptions, type SdfResult, type Site, type WriteOptions, counted, decodeText, estimateDelays, formatOfFileName, gateArea, parseDesign, parseLiberty, parseNetlist, parseSdf, quote, someOf, verilogIdentifier, writeNetlist };
