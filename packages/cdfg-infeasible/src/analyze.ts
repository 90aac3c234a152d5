// Finds the paths of a behavioural description that no input can run, after Jayaraman and Tragoudas, "Performance
// Validation Through Implicit Removal of Infeasible Paths of the Behavioral Description".
// The paths are one decision diagram. Each branch gets a function that is true for at least the inputs that take it,
// and paths on which those contradict each other are removed together. The solver then decides the rest: a summary of
// the loops can refute a path, and an unrolling of them can show a run.
import { InputError } from "@atspeed/circuit";
import { Zdd } from "@atspeed/dd";
import { Bounds } from "./bounds.js";
import { type AnalysisBudgets, budgetsOf } from "./budgets.js";
import { deadBlocks, deadSpans } from "./dead-code.js";
import { TooManyGates } from "./encode/gates.js";
import type { Model } from "./encode/model.js";
import { Summary } from "./encode/summary.js";
import { Unrolled } from "./encode/unrolled.js";
import { Explainer } from "./explain.js";
import { type Block, blocksOf, type Cdfg, type Graph, loopsOf } from "./graph/cdfg.js";
import type { AnalysisOptions } from "./options.js";
import { boundsOf, Ledger, prune } from "./paths/ledger.js";
import {
  type Analysis,
  type ProcessResult,
  type Removed,
  type Segment,
  type Statistics,
  total,
  totalCounts,
} from "./results.js";
import { PathSpace } from "./paths/space.js";
import { longestPath, loopNames } from "./worst-case.js";

/** Iterations of each loop in the successive unrolled models. */
const UNROLLINGS = [1, 2, 5, 18, 66, 258, 1026, 4098];
const QUERIES_BETWEEN_PAUSES = 64;

/** Sorts every path into feasible, infeasible and unknown, and finds the dead code and the worst cases. */
export async function findInfeasiblePaths(
  cdfgs: readonly Cdfg[],
  options: AnalysisOptions = {},
): Promise<Analysis> {
  const names = new Set(cdfgs.flatMap(({ graph }) => loopsOf(graph)).flatMap(loopNames));
  for (const name of Object.keys(options.loopBounds ?? {})) {
    if (!names.has(name))
      throw new InputError(`there is no loop ${name}`, "Give a loop's label, or the line on which it starts");
  }
  const dead = new Set<Block>();
  const processes: ProcessResult[] = [];
  for (const cdfg of cdfgs) processes.push(await analyzeProcess(cdfg, options, dead));
  return {
    ...totalCounts(processes),
    processes,
    deadCode: deadSpans(
      cdfgs.flatMap(({ graph }) => blocksOf(graph)),
      dead,
    ),
  };
}

/** Pauses now and then, since a signal can only fire between tasks of the event loop. */
function watch(signal: AbortSignal | undefined): () => Promise<boolean> {
  let calls = 0;
  return async () => {
    if (signal && calls++ % QUERIES_BETWEEN_PAUSES === 0) await new Promise((resolve) => setTimeout(resolve));
    return !signal?.aborted;
  };
}

/** Where the paths are too many to ask about one by one, everything rests on the BDDs, so they get more room. */
function budgetFor(graph: Graph, options: AnalysisOptions): AnalysisBudgets {
  const budget = budgetsOf(options);
  const hasManyPaths = [graph, ...loopsOf(graph).map(({ body }) => body)].some((part) => {
    const { zdd, all } = new PathSpace(part);
    return zdd.count(all) > budget.queries;
  });
  return hasManyPaths ? { ...budget, nodes: budget.manyPathsFactor * budget.nodes } : budget;
}

function unlessTooLarge<T>(encode: () => T): T | undefined {
  try {
    return encode();
  } catch (error) {
    if (error instanceof TooManyGates) return undefined;
    throw error;
  }
}

async function analyzeProcess(
  { graph, ...head }: Cdfg,
  options: AnalysisOptions,
  dead: Set<Block>,
): Promise<ProcessResult> {
  const budget = budgetFor(graph, options);
  const mayGoOn = watch(options.signal);
  const summary = unlessTooLarge(() => new Summary(graph, budget.summaryGates));
  if (!summary)
    throw new InputError(
      `${head.name} needs more than ${budget.summaryGates} gates`,
      "Make its arrays or numbers smaller",
      head,
    );
  const loops = loopsOf(graph);
  const bounds = new Bounds(summary.gates, budget);
  bounds.solveLoops(summary.heads);
  const ledgers = [graph, ...loops.map(({ body }) => body)].map(
    (part) => new Ledger(part, boundsOf(bounds, summary, part), summary.isReal, budget),
  );
  const baseline = options.baseline ? supersetOnly(summary, ledgers, budget) : undefined;
  summary.assume(bounds.invariant(summary.heads));
  const models = await settle(graph, summary, ledgers, budget, mayGoOn);

  const explainers = ledgers.map((ledger, index) => new Explainer(ledger, loops[index - 1], models, budget));
  const segments: Segment[] = [];
  for (const [index, ledger] of ledgers.entries()) {
    for (const block of await deadBlocks(ledger, models, budget, mayGoOn)) dead.add(block);
    segments.push(await explainers[index].segment((await mayGoOn()) ? (options.list ?? 10) : 0));
  }
  const byGraph = new Map(ledgers.map((ledger) => [ledger.graph, ledger]));
  const { cost, path, unboundedLoops } = longestPath(graph, byGraph, ({ possible }) => possible, options);
  const worstCase = {
    bound: cost,
    structuralBound: longestPath(graph, byGraph, ({ space }) => space.all, options).cost,
    path: cost === undefined ? undefined : await explainers[0].report(path),
    unboundedLoops,
  };
  const statistics: Statistics = {
    bddNodes: bounds.bdd.size,
    zddNodes: ledgers.reduce((sum, { space, possible }) => sum + space.zdd.reachable(possible).length, 0),
    ...removedBy(ledgers),
    baseline: baseline && {
      ...removedBy(baseline),
      outOfBudget: baseline.some(({ outOfBudget }) => outOfBudget),
      feasibleRemoved: total(baseline, ({ space: { zdd }, ledger, consistent }) =>
        zdd.count(zdd.difference(ledger.feasible, consistent)),
      ),
    },
  };
  return { ...head, ...totalCounts(segments), segments, worstCase, statistics };
}

/** Puts the open paths to the summary and to ever longer unrollings. Returns the models that it used. */
async function settle(
  graph: Graph,
  summary: Summary,
  ledgers: readonly Ledger[],
  budget: AnalysisBudgets,
  mayGoOn: () => Promise<boolean>,
): Promise<Model[]> {
  const models: Model[] = [summary];
  const isOpen = (): boolean => ledgers.some(({ open }) => open !== Zdd.EMPTY);
  const ask = async (model: Model): Promise<void> => {
    for (const ledger of ledgers) await ledger.settle(model, budget, mayGoOn);
  };
  let hasAskedSummary = false;
  for (const iterations of summary.isReal ? [] : UNROLLINGS.filter((count) => count <= budget.iterations)) {
    const model =
      isOpen() && (await mayGoOn()) && unlessTooLarge(() => new Unrolled(graph, iterations, budget.gates));
    if (!model) break;
    models.push(model);
    await ask(model);
    // The summary can only refute, so it is spared the paths that the shortest unrolling runs.
    if (!hasAskedSummary) await ask(summary);
    hasAskedSummary = true;
    if (isOpen() && (await model.gates.solver.solveHard([model.givesUp], budget)) === "unsat") {
      model.coversAll = true;
      await ask(model);
    }
    if (model.coversAll || !model.isCutShort) break;
  }
  if (!hasAskedSummary) await ask(summary);
  return models;
}

type Pruning = Pick<Ledger, "space" | "alive" | "consistent">;

function supersetOnly(
  summary: Summary,
  ledgers: readonly Ledger[],
  budget: AnalysisBudgets,
): (Pruning & { ledger: Ledger; outOfBudget: boolean })[] {
  const bounds = new Bounds(summary.gates, { ...budget, supersetOnly: true });
  bounds.solveLoops(summary.heads);
  return ledgers.map((ledger) => {
    const { alive, consistent } = prune(ledger.space, boundsOf(bounds, summary, ledger.graph), budget);
    return {
      ledger,
      space: ledger.space,
      alive,
      consistent: consistent ?? alive,
      outOfBudget: consistent === undefined,
    };
  });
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
