// The part of the package that loads no simulator and no solver, for a program that must start quickly.
export type { Chip } from "./chip/chip.js";
export { type ChipDescription, describeChip } from "./chip/describe.js";
export { convertKeepingCells, type KeptCells } from "./chip/keep-cells.js";
export { type ChipOptions, loadChip } from "./chip/load.js";
export { type NetlistOptions, writeNetlist } from "./chip/write-netlist.js";
