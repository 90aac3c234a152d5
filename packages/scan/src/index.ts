export { deriveCircuit } from "./derive.js";
export type { ScanOptions } from "./protocol/controls.js";
export type {
  DesignChain,
  DesignFlipFlop,
  DesignPort,
  DesignScanCell,
  PortRole,
  ScanDesign,
  SetupCycle,
} from "./scan-design.js";
