export type { EstimateBudgets } from "./budgets.js";
export { type Counts, estimateFromCounts } from "./counts.js";
export { type Among, deductError, type Estimate } from "./estimate.js";
export { estimateListCoverage, type FaultList } from "./listed.js";
export { estimatePathCoverage, type PathEstimate, type PathEstimateOptions } from "./paths/estimate-paths.js";
export { type Decision, estimateCoverage, type Population, type SamplingOptions } from "./sampling.js";
