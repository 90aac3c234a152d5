// What a reader of a netlist format or of cells needs to fill a module's stores directly, and to describe a cell.
export { Strength, type Strengths } from "./cells/cell.js";
export { genericCell } from "./cells/generic.js";
export {
  CLOCKLESS_DFF,
  GATE_KEYWORDS,
  gateCell,
  KEYWORD_OF_KIND,
  LATCH,
  REGISTER,
  TRI_STATES,
} from "./cells/primitives.js";
export { usualScanPins, withScanHints } from "./cells/scan-hints.js";
export { flipFlopOf, latchOf, type Steady } from "./cells/storage.js";
export { withoutUndetermined } from "./cells/undetermined.js";
export { BY_POSITION, type InstanceDetails, Standing } from "./netlist/instance-table.js";
export type { WireDetails } from "./netlist/wire-table.js";
