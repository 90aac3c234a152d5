export { and, evaluateGate, type GateType, not, or, sideInputValues, xor } from "./gates.js";
export { type Assignment, type Gate, imply, justify } from "./implication.js";
export { finalLevel, isSteady, meet, satisfies, type Value, VALUES } from "./values.js";
