export { countPaths } from "./count.js";
export { exceptedAmong, withoutExcepted } from "./exceptions.js";
export type { PathFilter, PathSites } from "./filter.js";
export type { LengthCount } from "./length-counts.js";
export { faultLength, type MeasuredFault, PathLengths, type Through } from "./path-lengths.js";
export { PathSet } from "./path-set.js";
export { SetLengths } from "./set-lengths.js";
export { randomBelow, shuffledRanks } from "./shuffle.js";
export { PathVariables } from "./variables.js";
