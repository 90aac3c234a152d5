import { Pair, Logic, Sensitization } from './circuit.js';
declare const LANES = 128;
declare const WORDS: number;
declare function lowestLane(word: number): number;
interface PackedPairs {
    readonly length: number;
    readonly blocks: Uint8Array;
}
type Pairs = readonly Pair[] | PackedPairs;
declare class PairPacker {
    private readonly kernel;
    private readonly transposer;
    private readonly blockBytes;
    private readonly block;
    private readonly spare;
    constructor(width: number);
    slices(pairs: readonly Pair[], size: number): Generator<PackedPairs, void>;
    recycle({ blocks }: PackedPairs): void;
}
declare class Hits {
    private readonly words;
    readonly count: number;
    fault(hit: number): number;
    lanes(hit: number, word: number): number;
}
declare class LineLanes {
    private readonly simulator;
    private readonly mostFaults;
    private readonly faults;
    private readonly hits;
    private readonly usedLanes;
    constructor(circuit: Logic, observed: Uint8Array);
    detect(pairs: Pairs, first: number, faults: ArrayLike<number>, model: "transition" | "stuck-at"): Hits;
}
declare class PathLanes {
    readonly capacity: number;
    readonly stride: number;
    readonly rowOf: Int32Array;
    readonly rows: Int32Array;
    private readonly simulator;
    private readonly reached;
    constructor(circuit: Logic, pairCount?: number);
    load(pairs: Pairs, first: number, sensitization: Sensitization): number;
}
type Plane = "v1" | "v2" | "steady";
declare class Simulator {
    readonly circuit: Logic;
    private readonly planes;
    private readonly transposer;
    private readonly simulated;
    constructor(circuit: Logic);
    load(pairs: Pairs, first?: number): void;
    values(plane: Plane): Int32Array;
}
declare function responsesTo(circuit: Logic, vectors: readonly Uint8Array[]): Generator<Uint8Array, void>;
declare function launchPairs(circuit: Logic, origin: Int32Array, pairs: readonly Pair[]): void;
declare class DigitReader {
    private readonly kernel;
    private readonly start;
    private readonly values;
    constructor(width: number);
    read(digits: Uint8Array): Uint8Array | undefined;
}
export { DigitReader, Hits, LANES, LineLanes, type PackedPairs, PairPacker, type Pairs, PathLanes, type Plane, Simulator, WORDS, launchPairs, lowestLane, responsesTo };
