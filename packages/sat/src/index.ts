export { FALSE, not, TRUE } from "./gate-graph.js";
export { type RouteGraph, type RouteOptions, type Routes, satisfiableRoutes } from "./routes.js";
export { type Answer, type Budget, Solver } from "./solver.js";
