export { LANES, lowestLane, WORDS } from "./lanes.js";
export { type Hits, LineLanes } from "./line-lanes.js";
export { type PackedPairs, PairPacker, type Pairs } from "./packed-pairs.js";
export { PathLanes } from "./path-lanes.js";
export { type Plane, Simulator } from "./simulator.js";
export { launchPairs, responsesTo } from "./vectors.js";
export { DigitReader } from "./digits.js";
