export { parseVhdl, type Source, type VhdlOptions } from "./parse.js";
export * as terms from "./terms.js";
export type {
  Action,
  Arm,
  Expression,
  Interval,
  Operator,
  Origin,
  Process,
  Span,
  Statement,
  Variable,
  Write,
} from "./tree.js";
