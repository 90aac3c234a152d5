import { Logic, PathFault, RiseFall, Delays, Random } from './circuit.js';
import { Zdd } from './dd.js';
declare function countPaths(circuit: Logic, observed?: Uint8Array): bigint;
interface PathSites {
    readonly nets?: Iterable<number>;
    readonly pins?: Iterable<number>;
}
interface PathFilter {
    readonly sources?: Iterable<number>;
    readonly rising?: boolean;
    readonly endpoints?: Iterable<number>;
    readonly through?: PathSites;
    readonly avoiding?: PathSites;
}
interface LengthCount {
    readonly length: number;
    readonly count: bigint;
}
interface MeasuredFault extends PathFault {
    readonly length: number;
}
type Through = {
    readonly net: number;
} | {
    readonly pin: number;
} | {
    readonly endpoint: number;
};
declare function faultLength(circuit: Logic, delays: Delays, fault: PathFault): number;
declare class PathLengths {
    private readonly circuit;
    private readonly delays;
    readonly arrival: RiseFall;
    readonly remaining: RiseFall;
    readonly longest: number;
    private readonly observed;
    private forward;
    constructor(circuit: Logic, delays: Delays, observed?: Uint8Array);
    descending(through?: Through): Generator<MeasuredFault, void>;
    private tails;
    private tail;
}
declare class PathSet implements Iterable<PathFault> {
    readonly circuit: Logic;
    readonly data: Int32Array;
    private readonly diagram;
    private readonly variables;
    private readonly ranking;
    private total;
    private constructor();
    static all(circuit: Logic, observed?: Uint8Array): PathSet;
    static of(circuit: Logic, faults?: Iterable<PathFault>): PathSet;
    static fromZdd(circuit: Logic, zdd: Zdd, root: number): PathSet;
    static fromData(circuit: Logic, data: Int32Array): PathSet;
    static deserialize(circuit: Logic, bytes: Uint8Array): PathSet;
    private static build;
    serialize(): Uint8Array;
    count(): bigint;
    has(fault: PathFault): boolean;
    equals({ data }: PathSet): boolean;
    union(others: PathSet | readonly PathSet[]): PathSet;
    intersection(other: PathSet): PathSet;
    difference(other: PathSet): PathSet;
    filter(filter: PathFilter): PathSet;
    rank(fault: PathFault): bigint | undefined;
    unrank(rank: bigint): PathFault;
    [Symbol.iterator](): Generator<PathFault, void>;
    shuffled(random: Random): Generator<PathFault, void>;
    sample(size: number, random: Random): PathFault[];
    countByLength(delays: Delays, step?: number): LengthCount[];
    meanLength(delays: Delays): number;
    private combine;
}
declare class SetLengths {
    private readonly circuit;
    private readonly diagram;
    private readonly variables;
    private readonly delayOf;
    private readonly below;
    private readonly above;
    private readonly parents;
    private readonly readers;
    private readonly tops;
    constructor(set: PathSet, delays: Delays);
    descending(through?: {
        readonly net: number;
    }): Generator<MeasuredFault, void>;
    private uppers;
    private nodesThrough;
    private upTo;
    private delayAt;
    private isEnd;
}
declare function randomBelow(bound: bigint, random: Random): bigint;
declare function shuffledRanks(size: bigint, random: Random): Generator<bigint, void>;
declare class PathVariables {
    private readonly circuit;
    readonly firstPin: number;
    readonly firstEndpoint: number;
    constructor(circuit: Logic);
    source(source: number, rising: boolean): number;
    pin(pin: number): number;
    endpoint(endpoint: number): number;
    net(variable: number): number;
    encode({ source, pins, endpoint, rising }: PathFault): number[];
    decode(variables: readonly number[]): PathFault;
}
export { type LengthCount, type MeasuredFault, type PathFilter, PathLengths, PathSet, type PathSites, PathVariables, SetLengths, type Through, countPaths, faultLength, randomBelow, shuffledRanks };
