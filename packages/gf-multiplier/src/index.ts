export type { MultiplierBudgets } from "./budgets.js";
export { type GateArea, multiplierArea } from "./area.js";
export { bistVerilog } from "./bist.js";
export { Field, type Matrix } from "./field.js";
export { findFactor, isIrreducible, lowWeightPolynomial } from "./irreducible.js";
export { buildMultiplier, type Label, type Multiplier, type MultiplierOptions } from "./multiplier.js";
export { formatPolynomial, parsePolynomial } from "./polynomial.js";
export { multiplierTests, type MultiplierTests } from "./vectors.js";
export type { Coverage } from "./coverage.js";
