// The budgets and tuning of the path delay engine. A tick is about one literal propagated by the solver, and reads the
// same on every machine. No entry changes a verdict: a spent budget leaves faults aborted.
import { CONFLICT_BUDGET, type Effort } from "@atspeed/atpg-core";
import { type Budgets, resolveBudgets } from "@atspeed/circuit";

const TABLE = {
  /** The conflicts that one query may take before its fault is aborted. */
  conflicts: CONFLICT_BUDGET,
  /** Where one solver answers many unrelated questions, it starts afresh past this size. */
  variablesKept: 20_000,

  // Classifying all faults.
  /** The work after which the faults that are left count as aborted. */
  classifyTicks: { low: 2e8, normal: 3e9, high: 1e11 },
  /** The size of the diagram of testable faults at which they do so too. */
  classifyNodes: 2 ** 24,
  /** A fault that takes more conflicts than this in the walk is put off, and then gets the full budget. */
  walkConflicts: 500,
  firstTasks: 4,
  /** Tasks start short, so that every thread soon has one, and grow, so that few cones are set up twice. */
  firstTaskTicks: 1_000_000,
  taskGrowth: 1.3,
  mostTaskTicks: 3_000_000,
  /** What encoding a cone costs. */
  setupTicksPerVariable: 8,
  /** A task walks for at least this many times as long as it took to set its cone up. */
  leastWalkPerSetup: 4,

  // The longest testable paths.
  /** The work of a search over the whole circuit. */
  searchTicks: { low: 5e7, normal: 5e8, high: 2e10 },
  /** Cases that wait their turn: about 1 GB, with their ancestors. */
  mostOpenPaths: 3e6,
  ticksBetweenYields: 1e6,
  /** The conflicts for a path in a dive, and for the attempt to test a path robustly as well. */
  searchConflicts: 200,
  /** A question with fewer conflicts than this never goes to CaDiCaL. */
  leastHardConflicts: 20_000,
  /** What trying a step of a path costs, beside the solver's work. */
  ticksPerStep: 0.5,
  /** After the nth dive, the proof gets n times this much of the dive's work. */
  proofPerDive: 1,

  // The longest path through every gate.
  /** The work for one gate in the first round. */
  goalTicks: { low: 5e4, normal: 1e5, high: 4e5 },
  /** Per tick of that work, the conflicts for one question to the solver. */
  conflictsPerTick: 0.01,
  /** The work of all further rounds together. */
  tighteningTicks: { low: 2e7, normal: 2e8, high: 1e10 },
  goalsForFullBudget: 20_000,
  /** Larger tasks pack tighter, but make more searches that the tests of other tasks would have spared. */
  goalsPerTask: 192,
  coverTaskTicks: 2e7,
  coverTasksAhead: 4,
  /** Of the paths that are tested only by chance and not robustly, so many of the longest are tried robustly. */
  mostUpgrades: { low: 200, normal: 1000, high: 1e6 },

  // Several paths through every gate.
  /** The most work for one path through one gate, where every gate gets its turn. */
  gateTicks: { low: 2e4, normal: 1e5, high: 2e6 },
  /** The gates of a task have this share of it on average, so that where all are hard the run still ends soon. */
  meanGateShare: 0.1,
  /** One gate may take this many times its part of what is left. */
  mostGateShares: 3,
  /** A search through a segment that is asked for by itself gets this many times `gateTicks`. */
  segmentFactor: 10,
  gatesPerTask: 256,

  // Generating tests.
  /** Classifying and packing take turns, so that a run that is cut short has tests for most of what it found. */
  roundTicks: 3e8,
  gateTasksPerRound: 64,
  /** Listed faults, which are decided one by one. */
  faultsPerTask: 512,
  /** Larger slices pack tighter, but take longer each and leave fewer to share among threads. */
  faultsPerSlice: { low: 16_384, normal: 32_768, high: 131_072 },
  /** A slice leaves out what the patterns of all but this many slices before it detect by chance. */
  slicesAhead: 8,
  /** After an abort, this many of the faults that were found but have no test yet still get one. */
  faultsAfterAbort: 1024,
  /** With no target given, a circuit with at most this many faults has all of them targeted. */
  mostFaultsForAll: 200_000,
};

export type PathBudgets = Budgets<typeof TABLE>;

export function budgetsOf(options: {
  readonly effort?: Effort;
  readonly pathBudgets?: Partial<PathBudgets>;
}): PathBudgets {
  return resolveBudgets(TABLE, "pathBudgets", options.pathBudgets, options.effort);
}
