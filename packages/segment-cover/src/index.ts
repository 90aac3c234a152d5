export type { CoverBudgets } from "./budgets.js";
export type { Run } from "./circuit/circuit-segments.js";
export { type LaunchedSegment, type Selection, type SelectOptions, selectPaths } from "./circuit/select.js";
export { estimateByFlags, type FlagOptions } from "./flags/estimate.js";
export { type Edge, minimumCover, type MinimumCover } from "./graph/dag.js";
export { selectByFlags, selectByTable } from "./table/listed.js";
