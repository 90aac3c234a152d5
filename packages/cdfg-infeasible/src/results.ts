import type { Origin, Span } from "@atspeed/vhdl";
import type { Witness } from "./encode/inputs.js";
import type { Step } from "./graph/cdfg.js";

export interface Counts {
  readonly paths: bigint;
  readonly feasible: bigint;
  readonly infeasible: bigint;
  readonly unknown: bigint;
}

export interface PathReport {
  readonly status: "feasible" | "infeasible" | "unknown";
  readonly steps: readonly Step[];
  /** For a feasible path: a state to start the activation from. */
  readonly witness?: Witness;
  /** For an infeasible path: steps and run-time checks on it that cannot all hold. */
  readonly conflict?: readonly Step[];
}

export interface Conflict {
  readonly steps: readonly Step[];
  /** The infeasible paths that it explains, and no conflict before it does. */
  readonly paths: bigint;
}

/** The paths through a process, where each loop is one step, or those through one iteration of a loop. */
export interface Segment extends Counts {
  readonly loop?: Origin;
  readonly listed: readonly PathReport[];
  readonly conflicts: readonly Conflict[];
}

export interface WorstCase {
  /** The greatest cost of a path that is not proved infeasible. Absent if a loop has no bound, or no path ends. */
  readonly bound?: number;
  /** The same over all paths. */
  readonly structuralBound?: number;
  /** The path that costs `bound`. */
  readonly path?: PathReport;
  /** What the run from the witness of `path` costs, if that could be worked out. The true worst case is no less. */
  readonly witnessCost?: number;
  /** Whether that run costs `bound`. If not, the figure is only an upper bound. */
  readonly isReached?: boolean;
  /** The process holds code that is not modelled, whose cost is left out of both bounds. */
  readonly omitsCode?: boolean;
  /** The loops that may repeat and have no bound. */
  readonly unboundedLoops: readonly Origin[];
}

/** What the BDDs alone remove, before any SAT query. */
export interface Removed {
  /** Paths through a block whose superset function is empty. */
  readonly byDeadBlocks: bigint;
  /** Further paths, through blocks whose superset functions conflict. */
  readonly byConflicts: bigint;
}

export interface Statistics extends Removed {
  readonly bddNodes: number;
  /** Of the paths that are not infeasible. */
  readonly zddNodes: number;
  readonly baseline?: Removed & {
    readonly feasibleRemoved: bigint;
    /** Its search for conflicts ran out of nodes somewhere, so `byConflicts` and `feasibleRemoved` are lower bounds. */
    readonly outOfBudget?: boolean;
  };
}

/** The counts are sums over the segments. */
export interface ProcessResult extends Counts {
  readonly name: string;
  readonly file?: string;
  readonly line: number;
  /** The process itself, then its loops. */
  readonly segments: readonly Segment[];
  readonly worstCase: WorstCase;
  readonly statistics: Statistics;
}

export interface Analysis extends Counts {
  readonly processes: readonly ProcessResult[];
  /** Statements that are proved never to start, in any process, call or generated copy. */
  readonly deadCode: readonly Span[];
}

export function total<T>(items: readonly T[], count: (item: T) => bigint): bigint {
  return items.reduce((sum, item) => sum + count(item), 0n);
}

export function totalCounts(parts: readonly Counts[]): Counts {
  const sum = (key: keyof Counts): bigint => total(parts, (part) => part[key]);
  return {
    paths: sum("paths"),
    feasible: sum("feasible"),
    infeasible: sum("infeasible"),
    unknown: sum("unknown"),
  };
}
