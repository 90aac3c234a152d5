export { classifyLineFaults, type LineClassification } from "./classify/classify.js";
export { generateLineTests, type LineTestOptions, type LineTests } from "./generate.js";
export {
  generateTimingAwareTests,
  gradeSmallDelays,
  type SmallDelayCoverage,
  type TimingOptions,
} from "./timing/timing-aware.js";
export { generateWithInputLaunch } from "./input-launch.js";
