export type { Requirement } from "./conflict-index.js";
export { type Fill, type FillOptions, fillPairs, scanOrder } from "./fill.js";
export type { Group } from "./first-fit.js";
export { type Frame, Frames } from "./frames.js";
export { gateRails } from "./gate-rails.js";
export { growPair, type Growth } from "./grow.js";
export { checkGivenPairs } from "./obey.js";
export { type Packing, packRequirements } from "./pack.js";
export { irredundantPairs } from "./redundant.js";
export {
  CONFLICT_BUDGET,
  type Effort,
  type FaultStatus,
  type GenerationOptions,
  generationOptions,
  lesserEffort,
} from "./status.js";
