export { LineLanes } from "./line-lanes.js";
export { PathLanes } from "./path-lanes.js";
export { LANES, type Plane, responsesTo, Simulator, WORDS } from "./simulator.js";
