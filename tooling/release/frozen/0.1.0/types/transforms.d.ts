import { Circuit, PathFault } from './circuit.js';
import { PathSet } from './pathsets.js';
interface SolverOptions {
    readonly conflicts?: number;
    readonly signal?: AbortSignal;
}
interface MixedPaths {
    readonly even: readonly string[];
    readonly odd: readonly string[];
}
interface Classification {
    readonly class: "rgn" | "ugn" | "bip" | "none" | "unknown";
    readonly form: "rgn" | "ugn" | "general";
    readonly violations: {
        readonly rgn: readonly string[];
        readonly ugn: readonly MixedPaths[];
        readonly bip: readonly (MixedPaths & {
            readonly unateness: "positive" | "negative" | "independent";
        })[];
    };
    readonly undecided: number;
}
declare function classifyNetwork(circuit: Circuit, options?: SolverOptions): Promise<Classification>;
declare class PathCorrespondence {
    #private;
    readonly from: Circuit;
    readonly to: Circuit;
    constructor(from: Circuit, to: Circuit);
    inverse(): PathCorrespondence;
    reshapedEndpoints(): number[];
    vector(vector: Uint8Array): Uint8Array;
    fault({ source, pins, endpoint, rising }: PathFault): PathFault | undefined;
    set(faults: PathSet): PathSet;
}
type Step = 
{
    readonly op: "de-morgan";
    readonly gate: string;
}
 | {
    readonly op: "resubstitute";
    readonly gate: string;
    readonly copy: string;
}
 | {
    readonly op: "substitute";
    readonly gate: string;
};
interface Transformed {
    readonly circuit: Circuit;
    readonly steps: readonly Step[];
    readonly paths: PathCorrespondence;
}
interface Selection {
    readonly gates?: readonly string[];
}
declare function applySteps(circuit: Circuit, steps: readonly Step[]): Transformed;
declare function deMorgan(circuit: Circuit, { gates }?: Selection): Transformed;
declare function resubstitute(circuit: Circuit, { gates }?: Selection): Transformed;
declare function substitute(circuit: Circuit, { gates }?: Selection): Transformed;
declare function expandXor(circuit: Circuit, { gates }?: Selection): Circuit;
interface RestrictedNetwork {
    readonly circuit: Circuit;
    readonly paths: PathCorrespondence;
    readonly stepsBack: readonly Step[];
}
declare function toRgn(original: Circuit): RestrictedNetwork;
type Equivalence = {
    readonly status: "equivalent" | "unknown";
}
 | {
    readonly status: "different";
    readonly endpoint: number;
    readonly vector: Uint8Array;
};
interface Preservation {
    readonly before: bigint;
    readonly after: bigint;
    readonly lost: bigint;
    readonly gained: bigint;
    readonly firstLost?: PathFault;
    readonly firstGained?: PathFault;
}
declare function checkEquivalence(first: Circuit, second: Circuit, options?: SolverOptions): Promise<Equivalence>;
declare function compareDetected(paths: PathCorrespondence, before: PathSet, after: PathSet): Preservation;
export { type Classification, type Equivalence, type MixedPaths, PathCorrespondence, type Preservation, type RestrictedNetwork, type Selection, type SolverOptions, type Step, type Transformed, applySteps, checkEquivalence, classifyNetwork, compareDetected, deMorgan, expandXor, resubstitute, substitute, toRgn };
