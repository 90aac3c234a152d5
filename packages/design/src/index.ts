export {
  type Cell,
  type CellLibrary,
  type CellOutput,
  isCombinational,
  type State,
  supplyLevel,
} from "./cells/cell.js";
export {
  CLOCKLESS_DFF,
  GATE_KEYWORDS,
  gateCell,
  KEYWORD_OF_KIND,
  LATCH,
  REGISTER,
  TRI_STATES,
} from "./cells/primitives.js";
export type { ByEdge, CellTiming, TimingArc, TimingTable } from "./cells/timing.js";
export { FlatNetlist, FROM_OUTSIDE, NONE, type PortBit } from "./flat/flat.js";
export { flatten } from "./flat/flatten.js";
export type { CellOptions } from "./flat/resolve.js";
export {
  BY_POSITION,
  type Bus,
  CONSTANT_BITS,
  indexInBus,
  Module,
  Netlist,
  type Port,
  UNKNOWN_BIT,
} from "./netlist/module.js";
export { type Block, Level, type PinEvent, type Program, type Run } from "./program.js";
