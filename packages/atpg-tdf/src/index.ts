export { classifyLineFaults, type LineClassification } from "./classify.js";
export { generateLineTests, type LineTestOptions } from "./generate.js";
export type { LineTests } from "./outcome.js";
export {
  generateTimingAwareTests,
  gradeSmallDelays,
  type TimingAwareOptions,
} from "./timing/timing-aware.js";
export type { SmallDelayCoverage } from "@atspeed/atpg-pdf";
export { testedLengths } from "./timing/tested-lengths.js";
export { generateWithInputLaunch } from "./input-launch.js";
export type { LineBudgets } from "./budgets.js";
export { VerificationError } from "./verify/verify.js";
export { leastLineTests } from "./lower-bound.js";
