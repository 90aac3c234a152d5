export { type NetlistFormat, parseNetlist, type ParseOptions } from "./parse.js";
export { decodeText } from "./text/decode.js";
export type {
  DesignChain,
  DesignFlipFlop,
  DesignPort,
  DesignScanCell,
  PortRole,
  ScanDesign,
} from "./scan/scan-design.js";
