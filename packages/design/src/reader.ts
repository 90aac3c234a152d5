// What a reader of a netlist format needs to fill a module's stores directly.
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
export { BY_POSITION, type InstanceDetails, Standing } from "./netlist/instance-table.js";
export type { WireDetails } from "./netlist/wire-table.js";
