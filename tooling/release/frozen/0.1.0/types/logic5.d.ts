type Value = "S0" | "U0" | "S1" | "U1" | "XX";
declare const VALUES: readonly Value[];
declare function isSteady(value: Value): boolean;
declare function finalLevel(value: Value): 0 | 1 | undefined;
declare function satisfies(value: Value, required: Value): boolean;
declare function meet(a: Value, b: Value): Value | undefined;
type GateType = "and" | "nand" | "or" | "nor" | "xor" | "xnor" | "buf" | "not";
declare function not(value: Value): Value;
declare function and(a: Value, b: Value): Value;
declare function or(a: Value, b: Value): Value;
declare function xor(a: Value, b: Value): Value;
declare function evaluateGate(type: GateType, inputs: readonly Value[]): Value;
declare function sideInputValues(type: GateType, rising: boolean): readonly Value[];
interface Gate<Signal = string> {
    readonly type: GateType;
    readonly output: Signal;
    readonly inputs: readonly Signal[];
}
type Assignment<Signal = string> = Map<Signal, Value>;
declare function imply<Signal>(gates: readonly Gate<Signal>[], required: Iterable<readonly [Signal, Value]>): Assignment<Signal> | undefined;
declare function justify<Signal>(gates: readonly Gate<Signal>[], required: Iterable<readonly [Signal, Value]>): Assignment<Signal> | undefined;
export { type Assignment, type Gate, type GateType, VALUES, type Value, and, evaluateGate, finalLevel, imply, isSteady, justify, meet, not, or, satisfies, sideInputValues, xor };
