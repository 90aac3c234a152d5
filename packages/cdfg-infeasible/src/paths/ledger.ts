import { Bdd, Zdd } from "@atspeed/dd";
import { type Bound, Bounds } from "../bounds.js";
import { edgeLiterals, type Model } from "../encode/model.js";
import { edgesOf, type Graph } from "../graph/cdfg.js";
import type { AnalysisBudgets } from "../budgets.js";
import type { Pace, Work } from "../pace.js";
import { consistentPaths } from "./consistent.js";
import { clusteredKeys, PathSpace } from "./space.js";

/** Conflicts may yet remove all but one in so many of the open paths. */
const HOPE = 4;

/** The bounds of a graph's entry, and of each of its edges. */
interface GraphBounds {
  readonly bdd: Bdd;
  readonly entry: Bound;
  readonly edges: readonly Bound[];
  readonly choices: readonly Bound[];
  /** Per block: its superset function is empty. */
  readonly isDead: readonly boolean[];
}

export function* boundsOf(bounds: Bounds, model: Model, graph: Graph): Work<GraphBounds> {
  const run = model.runOf(graph);
  // The branches come first, while the budget lasts.
  const choices = yield* bounds.ofAll(run.choices);
  const edges = yield* bounds.ofAll(edgeLiterals(model, graph));
  const reached = yield* bounds.ofAll(run.reached.map((literal) => model.gates.and([run.entry, literal])));
  const isDead = reached.map(([, high]) => high === Bdd.FALSE);
  return { bdd: bounds.bdd, entry: yield* bounds.of(run.entry), edges, choices, isDead };
}

/** The paths that miss every dead block, and those of them that hold no conflict either, if that can be worked out. */
export function* prune(
  space: PathSpace,
  { bdd, entry, edges, isDead }: GraphBounds,
  budget: AnalysisBudgets,
): Work<{ alive: number; consistent?: number }> {
  const dead = edgesOf(space.graph).flatMap((out, block) =>
    out.filter(
      ({ id, to }) => isDead[block] || (to !== undefined && isDead[to]) || edges[id][1] === Bdd.FALSE,
    ),
  );
  let alive = space.all;
  for (const edge of dead) {
    alive = space.avoiding(alive, [edge]);
    yield;
  }
  return {
    alive,
    consistent: yield* consistentPaths(
      space,
      alive,
      bdd,
      entry[1],
      edges.map(([, high]) => high),
      budget,
    ),
  };
}

/** What is known of the paths of one graph. Those that are neither feasible nor open are infeasible. */
export class Ledger {
  space: PathSpace;
  feasible = Zdd.EMPTY;
  open: number;
  /** What was left after the dead blocks, and after the conflicts of the superset functions. */
  alive: number;
  consistent: number;
  /** The model whose BDDs did that. */
  private startedWith: Model | undefined;

  constructor(readonly graph: Graph) {
    this.space = PathSpace.of(graph);
    this.open = this.alive = this.consistent = this.space.all;
  }

  /** The first step, by the BDDs of a model that covers all runs. */
  *start(functions: Bounds, model: Model, budget: AnalysisBudgets): Work<void> {
    const { graph } = this;
    const bounds = yield* boundsOf(functions, model, graph);
    let pruned = yield* prune(this.space, bounds, budget);
    if (pruned.consistent === undefined) {
      const supports: number[][] = [];
      for (const [, high] of bounds.choices) yield void supports.push(bounds.bdd.support(high));
      const keys = clusteredKeys(graph, ({ id }) => supports[id]);
      const clustered = yield* PathSpace.ordered(graph, keys, budget.clusteredNodes);
      const retried = clustered && (yield* prune(clustered, bounds, budget));
      if (retried?.consistent !== undefined) [this.space, pruned] = [clustered!, retried];
    }
    this.startedWith = model;
    this.alive = pruned.alive;
    this.open = this.consistent = pruned.consistent ?? pruned.alive;
    const isExact = [bounds.entry, ...bounds.edges].every(([low, high]) => low === high);
    if (model.isReal && isExact && pruned.consistent !== undefined) this.accept(this.open);
  }

  isMany(budget: AnalysisBudgets): boolean {
    return this.space.zdd.count(this.open) > budget.fewPaths;
  }

  get possible(): number {
    return this.space.zdd.union(this.feasible, this.open);
  }

  get infeasible(): number {
    return this.space.zdd.difference(this.space.all, this.possible);
  }

  accept(family: number): void {
    this.feasible = this.space.zdd.union(this.feasible, family);
    this.open = this.space.zdd.difference(this.open, family);
  }

  /** Decides open paths with one more model: by its BDDs if they are many, and then one by one. */
  async settle(model: Model, budget: AnalysisBudgets, pace: Pace): Promise<void> {
    const { space, graph } = this;
    if (model.isReal && this.isMany(budget)) await pace.run(this.acceptSubsets(model, budget));
    if (model.isReal && model.coversAll && model !== this.startedWith && this.isMany(budget)) {
      const bounds = await pace.run(boundsOf(new Bounds(model.gates, budget), model, graph));
      const { consistent, alive } = await pace.run(prune(space, bounds, budget));
      this.open = space.zdd.intersection(this.open, consistent ?? alive);
    }
    const { solver } = model.gates;
    const { entry } = model.runOf(graph);
    const literals = edgeLiterals(model, graph);
    // A model that can only refute learns nothing from the many paths that it lets through.
    let queries = model.isReal ? budget.queries : budget.queries / 10;
    let hopeless = budget.hopelessShare * queries;
    for (
      let left = this.open, failures = 0;
      left !== Zdd.EMPTY && queries-- > 0 && failures < budget.failures;
    ) {
      const [path] = space.paths(left);
      const answer = await pace.solve(
        solver,
        [entry, ...path.map(({ id }) => literals[id])],
        budget.conflicts,
      );
      if (answer === "unsat") {
        const failed = new Set(solver.failedAssumptions());
        const conflict = path.filter(({ id }) => failed.delete(literals[id]));
        left = space.avoiding(left, conflict);
        if (model.coversAll) this.open = space.avoiding(this.open, conflict);
        continue;
      }
      if (answer === "unknown") failures++;
      else if (model.isReal) this.accept(space.single(path));
      left = space.zdd.difference(left, space.single(path));
      // A conflict removes many paths, but a run only one.
      if (--hopeless < 0) {
        if (space.zdd.count(left) > HOPE * queries) break;
        hopeless = Infinity;
      }
    }
  }

  /** An input in the subset functions of all its edges runs the path. Data that no branch reads is held at 0. */
  private *acceptSubsets(model: Model, budget: AnalysisBudgets): Work<void> {
    const run = model.runOf(this.graph);
    const bounds = new Bounds(model.gates, { ...budget, free: model.gates.cone(run.choices) });
    const { bdd, entry, edges } = yield* boundsOf(bounds, model, this.graph);
    this.accept(
      (yield* consistentPaths(
        this.space,
        this.open,
        bdd,
        entry[0],
        edges.map(([low]) => low),
        budget,
      )) ?? Zdd.EMPTY,
    );
  }
}
