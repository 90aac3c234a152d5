export { estimateDelays, parseSdf } from "./delays.js";
export { formatOfFileName, type NetlistFormat } from "./format.js";
export { type CellOptions, gateArea, type Library } from "./libraries.js";
export { type Design, designOf, parseDesign, parseNetlist, type ParseOptions, readModules } from "./parse.js";
export { writeNetlist, type WriteOptions } from "./write/write.js";

// What a reader of netlists also needs, from the packages below.
export { CircuitNames, type PathPoint, type Site } from "@atspeed/design";
export { parseLiberty } from "@atspeed/liberty";
export type {
  DesignChain,
  DesignFlipFlop,
  DesignPort,
  DesignScanCell,
  PortRole,
  ScanDesign,
  ScanOptions,
} from "@atspeed/scan";
export { counted, decodeText, quote, someOf } from "@atspeed/text";
export type { Corner, SdfOptions, SdfResult } from "@atspeed/timing";
export { parseCellModels, verilogIdentifier, writeModules } from "@atspeed/verilog";
