import { Random, Logic, TestRules, Pair, Circuit, TestMode } from './circuit.js';
import { Solver } from './sat.js';
type Requirement = ArrayLike<number>;
type Fill = "random" | "0" | "1" | "adjacent" | "x";
interface FillOptions {
    readonly fill: Fill;
    readonly random: Random;
    readonly order?: ArrayLike<number>;
    readonly except?: ArrayLike<number>;
}
declare function fillPairs(circuit: Logic, rules: TestRules, pairs: Iterable<Pair>, options: FillOptions): void;
declare function scanOrder(circuit: Circuit): number[];
interface Group {
    readonly members: readonly number[];
    readonly cube: readonly number[];
}
type Frame = 1 | 2;
declare class Frames {
    readonly circuit: Logic;
    readonly rules: TestRules;
    readonly solver: Solver;
    private readonly rails;
    private readonly encoded;
    private readonly inputNodes;
    constructor(circuit: Logic, rules: TestRules, solver?: Solver);
    holds(net: number, frame: Frame, value: number): number;
    steadyAt(net: number, value: number): number;
    steady(net: number): number;
    inputs(): {
        literal: number;
        source: number;
        frame: Frame;
    }[];
    pairOf(cube?: Iterable<number>): Pair;
    clears: number;
    clear(): void;
    trim(variables: number): void;
    private rail;
    private encodeCone;
    private pushMissingOperands;
    private encode;
    private set;
    private encodeSource;
    private encodeGate;
}
declare function gateRails(solver: Solver, kind: number, zeros: readonly number[], ones: readonly number[], isOneIfKnown?: number): [zero: number, one: number];
interface Growth {
    readonly first: number;
    readonly end: number;
    admit(candidate: number): boolean;
    confirm?(): void;
    rewind?(): void;
    readonly conflicts: number;
    readonly ticks: number;
    readonly ticksPerMember: number;
}
declare function growPair(solver: Solver, growth: Growth): {
    members: number[];
    cube?: number[];
};
declare function checkGivenPairs(circuit: Logic, { origin, fixed }: TestRules, pairs: readonly Pair[]): void;
type FaultStatus = "detected" | "untestable" | "aborted" | "untargeted";
type Effort = "low" | "normal" | "high";
interface GenerationOptions extends TestMode {
    readonly effort?: Effort;
    readonly fill?: Fill;
    readonly seed?: number;
}
declare const CONFLICT_BUDGET: Readonly<Record<Effort, number>>;
declare function generationOptions({ effort, fill, seed }: GenerationOptions): {
    effort: Effort;
    fill: Fill;
    seed: number;
};
declare function lesserEffort(effort?: Effort): Effort;
interface Packing {
    readonly groups: readonly Group[];
    readonly lowerBound: number;
}
declare function packRequirements(solver: Solver, requirements: readonly Requirement[], { effort, seed, signal }?: {
    effort?: Effort;
    seed?: number;
    signal?: AbortSignal;
}): Promise<Packing>;
declare function irredundantPairs(detections: readonly (Iterable<number> & ArrayLike<number>)[], faultCount: number, times?: number): number[];
export { CONFLICT_BUDGET, type Effort, type FaultStatus, type Fill, type FillOptions, type Frame, Frames, type GenerationOptions, type Group, type Growth, type Packing, type Requirement, checkGivenPairs, fillPairs, gateRails, generationOptions, growPair, irredundantPairs, lesserEffort, packRequirements, scanOrder };
