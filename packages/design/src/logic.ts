export { formulaOfTable, simplify } from "./logic/decompose.js";
export {
  combine,
  constant,
  type Formula,
  input,
  inputsOf,
  mux,
  not,
  notIf,
  type Operator,
  substitute,
} from "./logic/formula.js";
export { declareGates, type Gate, gatesOf, unusedMark } from "./logic/gates.js";
export { TruthTables } from "./logic/truth-table.js";
