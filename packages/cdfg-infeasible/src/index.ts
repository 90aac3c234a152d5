export type { AnalysisBudgets } from "./budgets.js";
export { findInfeasiblePaths } from "./analyze.js";
export type { Witness } from "./encode/inputs.js";
export { buildCdfg } from "./graph/build.js";
export type { Block, Cdfg, Edge, Graph, Loop, Step } from "./graph/cdfg.js";
export { writeDot } from "./graph/dot.js";
export type { AnalysisOptions } from "./options.js";
export type {
  Analysis,
  Conflict,
  Counts,
  PathReport,
  ProcessResult,
  Removed,
  Segment,
  Statistics,
  WorstCase,
} from "./results.js";
