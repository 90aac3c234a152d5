import { Circuit, NetKind, Pair } from './circuit.js';
type Matrix = Uint8Array[];
declare class Field {
    readonly polynomial: bigint;
    readonly m: number;
    constructor(polynomial: bigint | string);
    add(a: bigint, b: bigint): bigint;
    multiply(a: bigint, b: bigint): bigint;
    inverse(a: bigint): bigint;
    lowerMatrix(a: bigint): Matrix;
    upperMatrix(a: bigint): Matrix;
    reductionMatrix(): Matrix;
    private matrix;
}
type Label = "q" | "r" | "s";
interface MultiplierOptions {
    readonly testable?: boolean;
    readonly share?: boolean;
    readonly labelling?: "complete" | "published";
}
interface Multiplier {
    readonly field: Field;
    readonly circuit: Circuit;
    readonly and: number;
    readonly xor: number;
    readonly labels?: {
        readonly d: readonly Label[];
        readonly e: readonly Label[];
    };
}
declare function buildMultiplier(field: Field, options?: MultiplierOptions): Multiplier;
type GateArea = (kind: NetKind, inputs: number) => number | undefined;
declare function multiplierArea({ and, xor, labels }: Multiplier, gateArea: GateArea): number;
interface Coverage {
    readonly faults: bigint;
    readonly transition: bigint;
    readonly stuckAt: bigint;
}
interface MultiplierTests extends Coverage {
    readonly vectors: readonly Uint8Array[];
    readonly responses: readonly Uint8Array[];
    readonly pairs: readonly Pair[];
    readonly hiddenControls: readonly string[];
}
declare function multiplierTests(multiplier: Multiplier): MultiplierTests;
declare function bistVerilog({ circuit, field: { m } }: Multiplier, tests: MultiplierTests): string;
declare function findFactor(polynomial: bigint): bigint | undefined;
declare function isIrreducible(polynomial: bigint): boolean;
declare function lowWeightPolynomial(degree: number): bigint;
declare function formatPolynomial(polynomial: bigint): string;
declare function parsePolynomial(text: string): bigint;
export { type Coverage, Field, type GateArea, type Label, type Matrix, type Multiplier, type MultiplierOptions, type MultiplierTests, bistVerilog, buildMultiplier, findFactor, formatPolynomial, isIrreducible, lowWeightPolynomial, multiplierArea, multiplierTests, parsePolynomial };
