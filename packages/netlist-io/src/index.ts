export { formatOfFileName, type NetlistFormat } from "./format.js";
export { gateArea } from "./liberty/gate-area.js";
export { type Library, parseLiberty } from "./liberty/library.js";
export { type Design, parseDesign, parseNetlist, type ParseOptions } from "./parse.js";
export type {
  DesignChain,
  DesignFlipFlop,
  DesignPort,
  DesignScanCell,
  PortRole,
  ScanDesign,
} from "./scan/scan-design.js";
export { decodeText } from "./text/decode.js";
export { writeNetlist, type WriteOptions } from "./write/write.js";
export { CircuitNames, type PathPoint } from "./names/circuit-names.js";
export type { Site } from "./names/route.js";
export { parseSdf, type SdfOptions, type SdfResult } from "./sdf/read.js";
export { counted, quote, someOf } from "./text/messages.js";
export { estimateDelays } from "./timing/estimate.js";
export { verilogIdentifier } from "./verilog/identifier.js";
export type { CellOptions } from "./design/resolve.js";
export type { ScanOptions } from "./scan/controls.js";
export type { Corner } from "./sdf/entries.js";
