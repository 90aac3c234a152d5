export { parseVhdl, readVhdl, type Source, type VhdlOptions } from "./parse.js";
export * as terms from "./terms.js";
export type {
  Action,
  Arm,
  Call,
  CallStep,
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
