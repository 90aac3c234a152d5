export type { PathBudgets } from "./budgets.js";
export { type ClassifyOptions, classifyPathFaults, type PathClassification } from "./classify/classify.js";
export { testLongestThrough } from "./cover/line-faults.js";
export { type LengthsThrough, type SmallDelayCoverage, smallDelayCoverage } from "./cover/small-delays.js";
export type { Condition } from "./explain.js";
export {
  generatePathTests,
  type PathFaultCounts,
  type PathTestOptions,
  type PathTests,
} from "./generate/generate.js";
export type { PathTarget } from "./generate/targets.js";
export { type DecidedPath, type DecidedPaths, longestPaths } from "./longest/decided.js";
export { type TestablePaths, type TimedOptions } from "./longest/overall.js";
export type { Segment } from "./longest/anchors.js";
export type { TestablePath } from "./longest/search.js";
export type { PathOptions } from "./options.js";
export { PathProver, type Verdict } from "./prover.js";
