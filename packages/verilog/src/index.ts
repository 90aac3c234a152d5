export { parseCellModels } from "./cells/library.js";
export { FORBIDDEN_IN_NAMES, rangeText, verilogIdentifier } from "./text/identifier.js";
export { readVerilog, type VerilogOptions } from "./read.js";
export type { PreprocessorOptions } from "./text/preprocess.js";
export { writeModules } from "./write-modules.js";
