// Path selection by segment cover, after Bateni and Pedram, "A New Method for Improving Path Delay Fault Coverage". A
// segment is a run of K nodes. A delay that is spread over so few gates shows on a path through them, so a few paths
// that cross every segment stand in for all paths.
// With no regard to testability, the fewest such paths are a minimum flow. Otherwise testable candidates are found
// first, and a covering table chooses among them.
import { generationOptions } from "@atspeed/atpg-core";
import { classifyPathFaults, type PathOptions } from "@atspeed/atpg-pdf";
import {
  checkDelays,
  type Circuit,
  type Delays,
  InputError,
  logicOf,
  oneOf,
  type PathFault,
  testRules,
  type TestRules,
  unitDelays,
  weakestOf,
} from "@atspeed/circuit";
import { faultLength, type MeasuredFault, PathSet } from "@atspeed/pathsets";
import type { RunOptions } from "@atspeed/tasks";
import { type BudgetOptions, budgetsOf } from "../budgets.js";
import { flowCover } from "../graph/flow-cover.js";
import { smallestCover } from "../table/exact.js";
import { flagCover, greedyCover, type Table } from "../table/table.js";
import { CircuitSegments, type Run } from "./circuit-segments.js";
import { generateCandidates } from "./generate.js";
import { Goal, goalsOf, independentGoals, openGoals } from "./goals.js";
import { sweepCandidates } from "./sweep.js";

export interface SelectOptions extends PathOptions, BudgetOptions, RunOptions {
  /** The nodes in a segment. Default 2. */
  readonly segment?: number;
  /** Default `minimum`, which lists no paths. `table` and `flags` are the published methods, which list all. */
  readonly method?: "minimum" | "table" | "flags";
  /** Choose only faults that are proved testable. */
  readonly testable?: boolean;
  /** A test may also leave out the launch clock, so that only inputs change. */
  readonly inputLaunch?: boolean;
  /** Long paths win ties. Default: one unit per gate. */
  readonly delays?: Delays;
  /** Default 1. */
  readonly seed?: number;
}

export interface LaunchedSegment extends Run {
  /** The direction at the start of the path, not on `net`. */
  readonly rising: boolean;
}

export interface Selection {
  /** Each counts twice: for rising and for falling launches. */
  readonly segments: number;
  readonly covered: number;
  /** Longest first. */
  readonly faults: MeasuredFault[];
  /** No set of faults, or of testable ones if they were asked for, covers those segments with fewer. */
  readonly lowerBound: number;
  /** The segments that no testable fault crosses. */
  readonly untestable: LaunchedSegment[];
  /** Those left undecided, because a budget ran out or the run was stopped. */
  readonly aborted: LaunchedSegment[];
}

/** Few path delay faults that between them cross every segment, under both launch directions. */
export async function selectPaths(circuit: Circuit, options: SelectOptions = {}): Promise<Selection> {
  const { segment = 2, testable = false, delays = unitDelays(circuit) } = options;
  const method = oneOf("method", options.method, ["minimum", "table", "flags"]);
  checkDelays(circuit, delays);
  const rules = testRules(circuit, options);
  const segments = new CircuitSegments(circuit, rules.observed, segment);
  const goals = openGoals(segments);
  const measured = (faults: Iterable<PathFault>): MeasuredFault[] =>
    Array.from(faults, (fault) => ({ ...fault, length: faultLength(circuit, delays, fault) })).sort(
      (a, b) => b.length - a.length,
    );
  const report = (faults: PathFault[], lowerBound?: number): Selection =>
    selectionOf(segments, goals, measured(faults), lowerBound);

  if (method === "minimum" && !testable) {
    const { paths, independent } = flowCover(segments, (label) => segments.delayOf(label, delays));
    const faults = paths.flatMap((labels) =>
      [true, false].map((rising) => ({ ...segments.pathOf(labels), rising })),
    );
    return report(faults, 2 * independent.length);
  }
  const { effort, seed } = generationOptions(options);
  const { sensitization, pathBudgets } = options;
  const budget = budgetsOf(options);
  const setting = {
    circuit: logicOf(circuit),
    rules,
    delays,
    size: segment,
    sensitization,
    effort,
    pathBudgets,
  };
  const findCandidates = 2 * segments.count > budget.mostSteeredGoals ? sweepCandidates : generateCandidates;
  const candidatesFor = async (wanted: Uint8Array, holdState?: boolean): Promise<PathSet> => {
    const mode = { ...options, holdState };
    if (method !== "minimum") return listFaults(circuit, rules, wanted, mode);
    const search = { ...setting, rules: testRules(circuit, mode) };
    return PathSet.of(
      circuit,
      await findCandidates(segments, wanted, search, { ...options, budgets: budget, seed }),
    );
  };

  let candidates = await candidatesFor(goals, options.holdState);
  if (testable && options.inputLaunch) {
    const left = goals.map((state) => (state === Goal.Untestable ? Goal.Open : Goal.None));
    candidates = candidates.union(await candidatesFor(left, true));
    goals.set(goals.map((state, goal) => (state === Goal.Untestable ? left[goal] : state)));
  }

  const pool = measured(candidates);
  const table: Table = {
    rows: pool.map((fault) => Int32Array.from(goalsOf(segments, fault))),
    columnCount: goals.length,
    lengths: pool.map(({ length }) => length),
  };
  const cover = { minimum: smallestCover, table: greedyCover, flags: flagCover }[method];
  return report((await cover(table, budget, options.signal)).map((row) => pool[row]));
}

/** If the list is complete, every goal is marked untestable until a fault meets it. */
async function listFaults(
  circuit: Circuit,
  rules: TestRules,
  goals: Uint8Array,
  options: SelectOptions,
): Promise<PathSet> {
  const sensitization = weakestOf(options.sensitization);
  const classes = options.testable
    ? await classifyPathFaults(circuit, { ...options, sensitization })
    : undefined;
  const faults = classes?.sets.testable ?? PathSet.all(circuit, rules.observed);
  const { mostRows } = budgetsOf(options);
  if (faults.count() > mostRows) {
    throw new InputError(
      `the ${options.method} method would have to list ${faults.count()} faults, and its limit is ${mostRows}`,
      "Use the minimum method, which lists none",
    );
  }
  if (!classes?.aborted) goals.set(goals.map((state) => (state === Goal.Open ? Goal.Untestable : state)));
  return faults;
}

function selectionOf(
  segments: CircuitSegments,
  goals: Uint8Array,
  faults: MeasuredFault[],
  bound?: number,
): Selection {
  for (const fault of faults) for (const goal of goalsOf(segments, fault)) goals[goal] = Goal.Covered;
  const inState = (state: number): LaunchedSegment[] =>
    [...goals.keys()]
      .filter((goal) => goals[goal] === state)
      .map((goal) => ({ ...segments.runOf(goal >> 1), rising: (goal & 1) === 1 }));
  return {
    segments: 2 * segments.count,
    covered: goals.reduce((sum, state) => sum + Number(state === Goal.Covered), 0),
    faults,
    lowerBound: bound ?? independentGoals(segments, goals, Goal.Covered).length,
    untestable: inState(Goal.Untestable),
    aborted: inState(Goal.Open),
  };
}
