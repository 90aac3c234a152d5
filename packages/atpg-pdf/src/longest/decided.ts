import { lesserEffort } from "@atspeed/atpg-core";
import {
  checkedCount,
  type Circuit,
  ExceptionMatcher,
  type Pair,
  type PathFault,
  testRules,
  unitDelays,
} from "@atspeed/circuit";
import { PathLengths } from "@atspeed/pathsets";
import { yieldToHost } from "@atspeed/tasks";
import type { Condition } from "../explain.js";
import { PathProver, type Verdict } from "../prover.js";
import { longestTestablePaths, type TimedOptions } from "./overall.js";

export interface DecidedPath {
  readonly fault: PathFault;
  readonly length: number;
  readonly status: Verdict["status"];
  /** For a testable fault: whether it is so robustly. Absent if that was not sought, or stayed open. */
  readonly robust?: boolean;
  /** For a testable fault: a test, with `X` where it needs nothing. */
  readonly cube?: Pair;
  /** It need not settle in one period, so no test can expect its value. */
  readonly excepted?: true;
  /** For an untestable fault: as `PathProver.explain` gives it. */
  readonly conflict?: readonly Condition[];
}

export interface DecidedPaths {
  /** Longest first. */
  readonly paths: readonly DecidedPath[];
  /** These three lengths are minus infinity where there is no such fault. */
  readonly longestStructural: number;
  readonly longestTestable: number;
  /** No testable fault is longer. It exceeds `longestTestable` only if a budget ran out. */
  readonly upperBound: number;
  /** With `testableOnly`: no testable fault that is not listed is longer. */
  readonly boundOnOthers?: number;
  /** No budget ran out in the search for the longest. */
  readonly exact: boolean;
}

/** The `count` longest faults, or the longest testable ones, each with a test or the reason that it has none. */
export async function longestPaths(
  circuit: Circuit,
  count: number,
  options: TimedOptions & { readonly testableOnly?: boolean } = {},
): Promise<DecidedPaths> {
  const { sensitization = "best", delays = unitDelays(circuit), testableOnly, signal } = options;
  checkedCount("the number of paths", count);
  const rules = testRules(circuit, options);
  const lengths = new PathLengths(circuit, delays, rules.observed);
  const matcher = new ExceptionMatcher(options.timing?.exceptions ?? []);
  const weak = new PathProver(circuit, rules, options);
  const strong = new PathProver(circuit, rules, {
    sensitization: "robust",
    effort: lesserEffort(options.effort),
    pathBudgets: options.pathBudgets,
  });

  const decide = async (fault: PathFault, length: number, cube?: Pair): Promise<DecidedPath> => {
    await yieldToHost();
    const verdict: Verdict = cube
      ? { status: "testable", cube }
      : signal?.aborted
        ? { status: "aborted" }
        : await weak.decide(fault);
    const path = {
      fault,
      length,
      ...verdict,
      ...(matcher.excepts(circuit, fault) && { excepted: true as const }),
    };
    if (verdict.status === "untestable") return { ...path, conflict: await weak.explain(fault) };
    if (verdict.status === "testable" && sensitization === "robust") return { ...path, robust: true };
    if (verdict.status === "aborted" || sensitization !== "best" || signal?.aborted) return path;
    const better = await strong.decide(fault);
    if (better.status === "aborted") return path;
    return better.status === "testable" ? { ...path, ...better, robust: true } : { ...path, robust: false };
  };

  const paths: DecidedPath[] = [];
  for (const { length, ...fault } of testableOnly ? [] : lengths.descending()) {
    if (paths.push(await decide(fault, length)) >= count) break;
    options.onProgress?.({ phase: "deciding the longest paths", fraction: paths.length / count });
  }
  // Where the longest testable path is only a side figure, it gets a short search.
  const effort = testableOnly || options.effort === "high" ? options.effort : "low";
  const found = await longestTestablePaths(circuit, testableOnly ? count : 1, { ...options, delays, effort });
  for (const { fault, length, cube } of testableOnly ? found.paths : [])
    paths.push(await decide(fault, length, cube));

  const listed =
    paths.find(({ status, excepted }) => status === "testable" && !excepted)?.length ?? -Infinity;
  const longestTestable = Math.max(listed, found.paths[0]?.length ?? -Infinity);
  const upperBound = found.exact ? longestTestable : found.upperBound;
  const boundOnOthers = testableOnly ? found.boundOnOthers : undefined;
  return {
    paths,
    longestStructural: lengths.longest,
    longestTestable,
    upperBound,
    boundOnOthers,
    exact: found.exact,
  };
}
