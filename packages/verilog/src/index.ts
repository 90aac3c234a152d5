export { FORBIDDEN_IN_NAMES, rangeText, verilogIdentifier } from "./identifier.js";
export { readVerilog, type VerilogOptions } from "./read.js";
export { writeModules } from "./write-modules.js";
