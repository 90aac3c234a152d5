declare const NetKind: {
    readonly Input: 0;
    readonly FlipFlop: 1;
    readonly Zero: 2;
    readonly One: 3;
    readonly Unknown: 4;
    readonly And: 5;
    readonly Nand: 6;
    readonly Or: 7;
    readonly Nor: 8;
    readonly Xor: 9;
    readonly Xnor: 10;
    readonly Buf: 11;
    readonly Not: 12;
};
type NetKind = (typeof NetKind)[keyof typeof NetKind];
declare function controllingValue(kind: number): 0 | 1 | -1;
declare function inversion(kind: number): 0 | 1;
declare function isXor(kind: number): boolean;
interface Logic {
    readonly netCount: number;
    readonly inputCount: number;
    readonly flipFlopCount: number;
    readonly sourceCount: number;
    readonly firstGate: number;
    readonly outputCount: number;
    readonly depth: number;
    readonly kind: Uint8Array;
    readonly level: Int32Array;
    readonly faninStart: Int32Array;
    readonly fanin: Int32Array;
    readonly pinGate: Int32Array;
    readonly fanoutStart: Int32Array;
    readonly fanout: Int32Array;
    readonly endpoints: Int32Array;
    readonly endpointsOn: Int32Array;
}
interface CellMap {
    readonly instanceNames: readonly string[];
    readonly instanceTypes: readonly string[];
    readonly portNames: readonly string[];
    readonly netInstance: Int32Array;
    readonly netPort: Int32Array;
    readonly pinPort: Int32Array;
    readonly endpointPort: Int32Array;
}
interface ScanCell {
    readonly flipFlop: number;
    readonly inverted: boolean;
}
interface ScanChain {
    readonly cells: readonly ScanCell[];
}
interface Circuit extends Logic {
    readonly name: string;
    readonly netNames: readonly string[];
    readonly outputNames: readonly string[];
    readonly cells?: CellMap;
    readonly scanChains: readonly ScanChain[];
}
declare function logicOf(circuit: Logic): Logic;
declare function nextStateNet(circuit: Logic, flipFlop: number): number;
declare function sinkCount(circuit: Logic, net: number): number;
declare function countLines(circuit: Logic): number;
declare function pinCount({ faninStart }: Logic, gate: number): number;
declare function mixesDirections(circuit: Logic, gate: number): boolean;
interface Origin {
    readonly line?: number;
    readonly instance?: number;
    readonly port?: string;
    readonly inputPorts?: readonly (string | undefined)[];
}
type NetRef = string | number;
interface BuilderOptions {
    readonly name?: string;
    readonly file?: string;
    readonly onWarning?: (message: string) => void;
}
declare class CircuitBuilder {
    #private;
    constructor(options?: BuilderOptions);
    has(net: string): boolean;
    net(name: string, line?: number): number;
    nameOf(net: NetRef): string;
    input(net: NetRef, origin?: Origin): this;
    output(name: string, { net, line }?: {
        net?: NetRef;
        line?: number;
    }): this;
    flipFlop(net: NetRef, data: NetRef, origin?: Origin): this;
    constant(net: NetRef, value: 0 | 1, origin?: Origin): this;
    unknown(net: NetRef, origin?: Origin): this;
    gate(kind: NetKind, net: NetRef, inputs: readonly NetRef[], origin?: Origin): this;
    instance(name: string, type: string): number;
    scanChain(cells: readonly {
        net: NetRef;
        inverted?: boolean;
    }[]): this;
    build(): Circuit;
}
declare function oneOf<const Choice>(name: string, value: NoInfer<Choice> | undefined, choices: readonly Choice[]): Choice;
declare function checkedCount(name: string, count: number, least?: number): number;
interface Place {
    readonly file?: string;
    readonly line?: number;
}
declare class InputError extends Error {
    readonly problem: string;
    readonly remedy: string;
    readonly name = "InputError";
    readonly file?: string;
    readonly line?: number;
    constructor(problem: string, remedy: string, place?: Place);
}
declare function locate({ file, line }: Place): string;
declare class IntList {
    items: Int32Array<ArrayBuffer>;
    length: number;
    push(item: number): void;
}
declare class Heap<T> {
    private readonly isBefore;
    private readonly items;
    constructor(isBefore: (a: T, b: T) => boolean);
    get top(): T | undefined;
    get size(): number;
    push(item: T): void;
    pop(): T | undefined;
}
interface Path {
    readonly source: number;
    readonly pins: readonly number[];
    readonly endpoint: number;
}
interface PathFault extends Path {
    readonly rising: boolean;
}
type Sensitization = "robust" | "non-robust";
declare function weakestOf(sensitization?: Sensitization | "best"): Sensitization;
interface RiseFall {
    readonly rise: Float64Array;
    readonly fall: Float64Array;
}
interface Delays {
    readonly sources: RiseFall;
    readonly pins: RiseFall;
    readonly endpoints: RiseFall;
}
declare function checkDelays(circuit: Logic, delays: Delays): void;
declare function unitDelays(circuit: Logic & Pick<Circuit, "cells">): Delays;
declare const X = 2;
interface Pair {
    readonly v1: Uint8Array;
    readonly v2: Uint8Array;
}
declare function copyPair({ v1, v2 }: Pair): Pair;
declare function evaluate(circuit: Logic, vector: ArrayLike<number>): Uint8Array;
interface Random {
    bits(): number;
    below(bound: number): number;
}
declare function seededRandom(seed: number, stream?: number): Random;
type Launch = "enhanced" | "capture" | "shift";
interface TestMode {
    readonly launch?: Launch;
    readonly holdInputs?: boolean;
    readonly holdState?: boolean;
    readonly maskOutputs?: boolean;
    readonly constraints?: ReadonlyMap<string, 0 | 1>;
}
declare const FREE = -1;
interface TestRules {
    readonly origin: Int32Array;
    readonly fixed: Int8Array;
    readonly observed: Uint8Array;
}
declare function testRules(circuit: Circuit, mode?: TestMode): TestRules;
export { type BuilderOptions, type CellMap, type Circuit, CircuitBuilder, type Delays, FREE, Heap, InputError, IntList, type Launch, type Logic, NetKind, type NetRef, type Origin, type Pair, type Path, type PathFault, type Place, type Random, type RiseFall, type ScanCell, type ScanChain, type Sensitization, type TestMode, type TestRules, X, checkDelays, checkedCount, controllingValue, copyPair, countLines, evaluate, inversion, isXor, locate, logicOf, mixesDirections, nextStateNet, oneOf, pinCount, seededRandom, sinkCount, testRules, unitDelays, weakestOf };
