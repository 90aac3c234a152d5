// Finds the paths of a behavioural description that no input can run, after Jayaraman and Tragoudas, "Performance
// Validation Through Implicit Removal of Infeasible Paths of the Behavioral Description".
import { InputError } from "@atspeed/circuit";
import type { Span } from "@atspeed/vhdl";
import { type AnalysisBudgets, budgetsOf } from "./budgets.js";
import { DeadCode, joinSpans } from "./dead-code.js";
import { Decision, type Pruning } from "./decide.js";
import { Explainer } from "./explain.js";
import { type Cdfg, loopsOf } from "./graph/cdfg.js";
import type { AnalysisOptions } from "./options.js";
import { Pace, unlessStopped } from "./pace.js";
import { Ledger } from "./paths/ledger.js";
import {
  type Analysis,
  type ProcessResult,
  type Removed,
  type Segment,
  type Statistics,
  total,
  totalCounts,
} from "./results.js";
import { loopNames, worstCaseOf } from "./worst-case.js";

/** Sorts every path into feasible, infeasible and unknown, and finds the dead code and the worst cases. */
export async function findInfeasiblePaths(
  cdfgs: readonly Cdfg[],
  options: AnalysisOptions = {},
): Promise<Analysis> {
  const names = new Set(cdfgs.flatMap(({ graph }) => loopsOf(graph)).flatMap(loopNames));
  for (const name of options.signal?.aborted ? [] : Object.keys(options.loopBounds ?? {})) {
    if (!names.has(name))
      throw new InputError(`there is no loop ${name}`, "Give a loop's label, or the line on which it starts");
  }

  const pace = new Pace(options.signal);
  const dead = new Set<Span>();
  const live = new Set([...new Set(cdfgs.map(({ runElsewhere = [] }) => runElsewhere))].flat());
  const processes: ProcessResult[] = [];
  for (const cdfg of cdfgs) {
    const { result, deadCode } = await analyzeProcess(cdfg, options, pace);
    processes.push(result);
    deadCode.sortInto(dead, live);
  }
  return {
    ...totalCounts(processes),
    processes,
    deadCode: joinSpans([...dead].filter((span) => !live.has(span))),
  };
}

/** Where the paths are too many to ask about one by one, everything rests on the BDDs, so they get more room. */
function budgetFor(ledgers: readonly Ledger[], options: AnalysisOptions): AnalysisBudgets {
  const budget = budgetsOf(options);
  const hasManyPaths = ledgers.some(({ space: { zdd, all } }) => zdd.count(all) > budget.queries);
  return hasManyPaths ? { ...budget, nodes: budget.manyPathsFactor * budget.nodes } : budget;
}

async function analyzeProcess(
  { name, file, line, graph }: Cdfg,
  options: AnalysisOptions,
  pace: Pace,
): Promise<{ result: ProcessResult; deadCode: DeadCode }> {
  const loops = loopsOf(graph);
  const ledgers = [graph, ...loops.map(({ body }) => body)].map((part) => new Ledger(part));
  const budget = budgetFor(ledgers, options);
  const decision = new Decision(graph, ledgers, budget, pace);
  const deadCode = new DeadCode(ledgers);
  await unlessStopped(pace, async () => {
    await decision.run(options.baseline);
    await deadCode.find(decision.models, budget, pace);
  });

  const explainers = ledgers.map(
    (ledger, index) => new Explainer(ledger, loops[index - 1], decision.models, budget, pace),
  );
  const segments: Segment[] = [];
  for (const explainer of explainers) segments.push(await explainer.segment(options.list ?? 10));
  const worstCase = await worstCaseOf(ledgers, explainers[0], deadCode, options, pace);

  const statistics = statisticsOf(ledgers, decision);
  return {
    result: { name, file, line, ...totalCounts(segments), segments, worstCase, statistics },
    deadCode,
  };
}

function statisticsOf(ledgers: readonly Ledger[], { bddNodes, baseline }: Decision): Statistics {
  const feasibleRemoved = ({ space: { zdd }, consistent }: Pruning, index: number): bigint =>
    zdd.count(zdd.difference(ledgers[index].feasible, consistent));
  return {
    bddNodes,
    zddNodes: ledgers.reduce((sum, { space, possible }) => sum + space.zdd.reachable(possible).length, 0),
    ...removedBy(ledgers),
    baseline: baseline && {
      ...removedBy(baseline),
      outOfBudget: baseline.some(({ outOfBudget }) => outOfBudget),
      feasibleRemoved: total(baseline.map(feasibleRemoved), (count) => count),
    },
  };
}

function removedBy(prunings: readonly Pruning[]): Removed {
  return {
    byDeadBlocks: total(prunings, ({ space: { zdd, all }, alive }) => zdd.count(all) - zdd.count(alive)),
    byConflicts: total(
      prunings,
      ({ space: { zdd }, alive, consistent }) => zdd.count(alive) - zdd.count(consistent),
    ),
  };
}
