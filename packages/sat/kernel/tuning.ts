// The solver's tuning. It changes how long an answer takes and which model is found, never the answer.
// A caller sets budgets, in conflicts and ticks, with each query.

/** Justification alone settles most queries, and faster than an activity order would. */
export const CONFLICTS_BEFORE_ACTIVITY: i32 = 3;
export const ACTIVITY_DECAY: f64 = 0.92;
export const FIRST_RESTART: f64 = 50;
export const RESTART_GROWTH: f64 = 1.15;
/** Few: on easy queries, old clauses cost more in propagation than they save in conflicts. */
export const LEARNT_BETWEEN_CLEANUPS: i32 = 200;

// The walk over routes.
/** After this many edges without a whole route, the route so far is put to the search. */
export const BLIND_EDGES: i32 = 64;
export const SWEEPS_PER_ROUND: i32 = 4;
/** A route that has no model after so many rounds goes to the search. */
export const ROUNDS_PER_ROUTE: i32 = 24;
/** The walk goes on once no more of the 128 lanes than this are taken. */
export const MOST_LANES_KEPT: i32 = 96;
/** At the end of a walk, fewer routes than this are cheaper to search than to sweep. */
export const FEWEST_LANES_SWEPT: i32 = 12;
/** What a sweep costs for each two-input gate, in propagated literals. */
export const TICKS_PER_STEP: f64 = 0.25;
