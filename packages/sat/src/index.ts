export { FALSE, not, TRUE } from "./gate-graph.js";
export { type Answer, type Budget, Solver } from "./solver.js";
