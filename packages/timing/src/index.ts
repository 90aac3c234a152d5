export type { TimedDesign } from "./annotation.js";
export { estimateDelays } from "./estimate.js";
export type { Corner } from "./sdf/entries.js";
export { parseSdf, type SdfOptions, type SdfResult } from "./sdf/read.js";
export { timeDesign, type Timing, type TimingOptions } from "./time-design.js";
