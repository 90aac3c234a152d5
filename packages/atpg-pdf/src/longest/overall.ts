import { Frames } from "@atspeed/atpg-core";
import { checkedCount, type Circuit, type Delays, unitDelays, weakestOf } from "@atspeed/circuit";
import { type RunOptions, yieldToHost } from "@atspeed/tasks";
import { budgetsOf } from "../budgets.js";
import { PathConditions, xorFreeNets } from "../conditions.js";
import { type PathOptions, settingOf } from "../options.js";
import { observedLengths } from "./lengths.js";
import { PathMoves } from "./partial-path.js";
import { LongestSearch, type TestablePath } from "./search.js";

export interface TimedOptions extends PathOptions, RunOptions {
  /** Default: one unit per gate. */
  readonly delays?: Delays;
}

export interface TestablePaths {
  /** Testable faults, longest first. */
  readonly paths: readonly TestablePath[];
  /** No testable fault that is not listed is longer than the last one listed. False if a budget ran out first. */
  readonly exact: boolean;
  /** No testable fault is longer than this; minus infinity if there is none. */
  readonly upperBound: number;
}

/** The `count` longest testable faults. If the effort's budget or the signal ends the search, the longest found. */
export async function longestTestablePaths(
  circuit: Circuit,
  count: number,
  options: TimedOptions = {},
): Promise<TestablePaths> {
  checkedCount("the number of paths", count);
  const setting = settingOf(circuit, options);
  const conditions = new PathConditions(new Frames(circuit, setting.rules), weakestOf(options.sensitization));
  const lengths = observedLengths(setting, options.delays ?? unitDelays(circuit));
  const moves = new PathMoves(conditions, lengths, xorFreeNets(circuit));
  const budgets = budgetsOf(setting);
  const search = new LongestSearch(moves, count, budgets);
  while (
    !search.isFinished &&
    search.ticks < budgets.searchTicks &&
    search.openPaths < budgets.mostOpenPaths &&
    !options.signal?.aborted
  ) {
    await search.run(budgets.ticksBetweenYields);
    options.onProgress?.({
      phase: "seeking the longest testable paths",
      fraction: Math.min(1, search.ticks / budgets.searchTicks),
    });
    await yieldToHost();
  }
  const paths = search.found;
  return { paths, exact: search.isExact, upperBound: search.upperBound };
}
