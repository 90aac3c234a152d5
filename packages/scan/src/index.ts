export type { Capture } from "./captures.js";
export type { Blockage } from "./circuit/blockers.js";
export type { FaultPlace, Unblocked } from "./circuit/variants.js";
export { type ChipPin, chipPins } from "./pins.js";
export { findProtocol, type Protocol } from "./protocol.js";
export type { ScanOptions } from "./protocol/options.js";
export type { PathCell, ScanPath } from "./rules/scan-paths.js";
export type { Violation } from "./rules/violation.js";
export type {
  ClockController,
  DesignChain,
  DesignFlipFlop,
  DesignPort,
  DesignScanCell,
  PortRole,
  ScanDesign,
  ScanStatus,
  SetupCycle,
} from "./scan-design.js";
