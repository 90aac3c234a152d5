export type { Trial } from "./detect.js";
export type { PinFault } from "./engine/faults.js";
export type { SimulationOptions } from "./options.js";
export type {
  Contention,
  Difference,
  Replay,
  Replayer,
  ReplayOptions,
  RunValues,
  StrobePlace,
  Watch,
} from "./replay.js";
export { ChipSimulator } from "./simulator.js";
