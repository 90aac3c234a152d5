// What scan insertion shares with the tracing: a netlist under held ports. Not meant for other use.
export { Clocks } from "./protocol/clocks.js";
export { Mode } from "./protocol/mode.js";
export { type Bit, Structure } from "./protocol/structure.js";
