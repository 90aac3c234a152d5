// The solver's tuning. It changes how long an answer takes and which model is found, never the answer.
// The budgets that a caller can set are in src/solver.ts and src/routes.ts.

/** Justification alone settles most queries, and faster than an activity order would. */
export const CONFLICTS_BEFORE_ACTIVITY: i32 = 3;
export const ACTIVITY_DECAY: f64 = 0.92;
export const FIRST_RESTART: f64 = 50;
export const RESTART_GROWTH: f64 = 1.15;
/** Few: on easy queries, old clauses cost more in propagation than they save in conflicts. */
export const LEARNT_BETWEEN_CLEANUPS: i32 = 200;
