import { Frames } from "@atspeed/atpg-core";
import { checkedCount, type Circuit, type Delays, unitDelays, weakestOf } from "@atspeed/circuit";
import { type RunOptions, yieldToHost } from "@atspeed/tasks";
import { budgetsOf } from "../budgets.js";
import { PathConditions } from "../conditions.js";
import { type PathOptions, settingOf } from "../options.js";
import { OpenPaths } from "./open-paths.js";
import { PathGraph } from "./path-graph.js";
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
  /** The same of those that are not listed. */
  readonly boundOnOthers: number;
}

export function resultOf({ found, isExact, upperBound, boundOnOthers }: LongestSearch): TestablePaths {
  const paths = found.map(({ fault, length, cube }) => ({ fault, length, cube }));
  return { paths, exact: isExact, upperBound, boundOnOthers };
}

/** The `count` longest testable faults. If the effort's budget or the signal ends the search, the longest found. */
export async function longestTestablePaths(
  circuit: Circuit,
  count: number,
  options: TimedOptions = {},
): Promise<TestablePaths> {
  checkedCount("the number of paths", count);
  const setting = settingOf(circuit, options);
  const { rules, exceptions } = setting;
  const conditions = new PathConditions(new Frames(circuit, rules), weakestOf(options.sensitization));
  const graph = new PathGraph(circuit, options.delays ?? unitDelays(circuit), rules.observed, exceptions);
  const budgets = budgetsOf(setting);
  const ends = Array.from(circuit.endpoints, (net, endpoint) => ({ net, endpoint }));
  const search = new LongestSearch(new OpenPaths(graph, conditions, "fault"), ends, { count }, budgets);

  while (
    !search.isFinished &&
    search.ticks < budgets.searchTicks &&
    search.openCases < budgets.mostOpenPaths &&
    !options.signal?.aborted
  ) {
    await search.run(budgets.ticksBetweenYields);
    options.onProgress?.({
      phase: "seeking the longest testable paths",
      fraction: Math.min(1, search.ticks / budgets.searchTicks),
    });
    await yieldToHost();
  }
  return resultOf(search);
}
