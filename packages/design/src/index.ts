export {
  type Cell,
  type CellLibrary,
  type CellOutput,
  isCombinational,
  type State,
  supplyLevel,
} from "./cells/cell.js";
export type { CellPower, PinEnergy } from "./cells/power.js";
export type { ByEdge, CellTiming, TimingArc, TimingTable } from "./cells/timing.js";
export { FlatNetlist, FROM_OUTSIDE, NONE, type PortBit } from "./flat/flat.js";
export { flatten } from "./flat/flatten.js";
export { type CellOptions, topModule } from "./flat/resolve.js";
export {
  CONSTANT_BITS,
  FLOATING_BIT,
  indexInBus,
  type Range,
  type Signal,
  UNKNOWN_BIT,
  widthOf,
} from "./netlist/bits.js";
export { CircuitNames } from "./names/circuit-names.js";
export type { PathPoint, Site } from "./names/route.js";
export type { Connection, Instance } from "./netlist/instance.js";
export type { Assignment, Module, ModuleText, Port } from "./netlist/module.js";
export { Netlist } from "./netlist/netlist.js";
export type { Bus, Wire } from "./netlist/wire-table.js";
export { type Block, Level, type PinEvent, type Program, type Run } from "./program.js";
