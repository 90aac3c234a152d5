export { FALSE, not, TRUE } from "./gate-graph.js";
export type { Answer } from "./search.js";
export { type Budget, Solver } from "./solver.js";
