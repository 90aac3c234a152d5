import { endingAt, finalLevel, isSteady, steady, type Value } from "./values.js";

export type GateType = "and" | "nand" | "or" | "nor" | "xor" | "xnor" | "buf" | "not";

const COMPLEMENT: Readonly<Record<Value, Value>> = { S0: "S1", U0: "U1", S1: "S0", U1: "U0", XX: "XX" };
/** In this order AND is the minimum and OR the maximum. */
const RANK: Readonly<Record<Value, number>> = { S0: 0, U0: 1, XX: 2, U1: 3, S1: 4 };

export function not(value: Value): Value {
  return COMPLEMENT[value];
}

export function and(a: Value, b: Value): Value {
  return RANK[a] < RANK[b] ? a : b;
}

export function or(a: Value, b: Value): Value {
  return RANK[a] > RANK[b] ? a : b;
}

export function xor(a: Value, b: Value): Value {
  if (a === "XX" || b === "XX") return "XX";
  const level = finalLevel(a) === finalLevel(b) ? 0 : 1;
  return isSteady(a) && isSteady(b) ? steady(level) : endingAt(level);
}

/** The implication table of a gate with any number of inputs. */
export function evaluateGate(type: GateType, inputs: readonly Value[]): Value {
  switch (type) {
    case "and":
    case "buf":
      return inputs.reduce(and, "S1");
    case "nand":
    case "not":
      return not(inputs.reduce(and, "S1"));
    case "or":
      return inputs.reduce(or, "S0");
    case "nor":
      return not(inputs.reduce(or, "S0"));
    case "xor":
      return inputs.reduce(xor, "S0");
    case "xnor":
      return inputs.reduce(xor, "S1");
  }
}

/**
 * The sensitisation table: the values that let a transition through a gate robustly. Each side input must
 * satisfy one of them. Only XOR and XNOR leave a choice.
 */
export function sideInputValues(type: GateType, rising: boolean): readonly Value[] {
  if (type === "and" || type === "nand") return [rising ? "U1" : "S1"];
  if (type === "or" || type === "nor") return [rising ? "S0" : "U0"];
  return type === "xor" || type === "xnor" ? ["S0", "S1"] : ["XX"];
}
