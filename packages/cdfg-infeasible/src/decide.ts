// Decides the paths of one process. Each branch gets a function that is true for at least the inputs that take it,
// and paths on which those contradict each other are removed together. The solver then decides the rest: a summary of
// the loops can refute a path, and an unrolling of them can show a run.
import { Zdd } from "@atspeed/dd";
import { FALSE } from "@atspeed/sat";
import { Bounds } from "./bounds.js";
import type { AnalysisBudgets } from "./budgets.js";
import type { Encoder } from "./encode/encoder.js";
import { TooManyGates } from "./encode/gates.js";
import type { Model } from "./encode/model.js";
import { Summary } from "./encode/summary.js";
import { Unrolled } from "./encode/unrolled.js";
import { type Graph, loopsOf } from "./graph/cdfg.js";
import type { Pace } from "./pace.js";
import { boundsOf, type Ledger, prune } from "./paths/ledger.js";

/** Iterations of each loop in the successive unrolled models. */
const UNROLLINGS = [1, 2, 5, 18, 66, 258, 1026, 4098];

export type Pruning = Pick<Ledger, "space" | "alive" | "consistent">;
type Baseline = Pruning & { readonly outOfBudget: boolean };

export class Decision {
  /** The models that were built, in which witnesses and conflicts can be looked up. */
  readonly models: Model[] = [];
  bddNodes = 0;
  /** Per ledger, what the superset-only method leaves. */
  baseline: Baseline[] | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly ledgers: readonly Ledger[],
    private readonly budget: AnalysisBudgets,
    private readonly pace: Pace,
  ) {}

  /** The baseline is a method for summaries, so with it there always is one. */
  async run(withBaseline = false): Promise<void> {
    const { graph, ledgers, budget, pace } = this;
    const loops = loopsOf(graph);
    const canUnroll = loops.length > 0 && loops.every(({ bound = Infinity }) => bound < budget.iterations);
    const whole =
      canUnroll && !withBaseline
        ? await this.encoded(new Unrolled(graph, budget.iterations, budget.gates))
        : undefined;
    if (whole?.givesUp === FALSE) return this.decideExactly(whole);

    const summary = await this.encoded(new Summary(graph, budget.summaryGates));
    if (!summary) return;
    const bounds = new Bounds(summary.gates, budget);
    await pace.run(bounds.solveLoops(summary.heads));
    for (const ledger of ledgers) await pace.run(ledger.start(bounds, summary, budget));
    this.bddNodes = bounds.bdd.size;
    if (withBaseline) await this.supersetOnly(summary);
    summary.assume(await pace.run(bounds.invariant(summary.heads)));

    this.models.push(summary);
    let hasAskedSummary = false;
    const counts = whole ? [budget.iterations] : UNROLLINGS.filter((count) => count <= budget.iterations);
    for (const iterations of summary.isReal ? [] : counts) {
      const model =
        this.isOpen() && (whole ?? (await this.encoded(new Unrolled(graph, iterations, budget.gates))));
      if (!model) break;
      this.models.push(model);
      await this.ask(model);
      // The summary can only refute, so it is spared the paths that the shortest unrolling runs.
      if (!hasAskedSummary) await this.ask(summary);
      hasAskedSummary = true;
      if (
        this.isOpen() &&
        (await pace.solve(model.gates.solver, [model.givesUp], budget.conflicts)) === "unsat"
      ) {
        model.coversAll = true;
        await this.ask(model);
      }
      if (model.coversAll || !model.isCutShort) break;
    }
    if (!hasAskedSummary) await this.ask(summary);
  }

  /** Where every loop is unrolled to its end and nothing is approximated, one model answers both ways. */
  private async decideExactly(model: Unrolled): Promise<void> {
    const { budget, pace } = this;
    model.coversAll = true;
    this.models.push(model);
    const bounds = new Bounds(model.gates, budget);
    for (const ledger of this.ledgers.filter((ledger) => ledger.isMany(budget)))
      await pace.run(ledger.start(bounds, model, budget));
    this.bddNodes = bounds.bdd.size;
    await this.ask(model);
  }

  private isOpen(): boolean {
    return this.ledgers.some(({ open }) => open !== Zdd.EMPTY);
  }

  private async ask(model: Model): Promise<void> {
    for (const ledger of this.ledgers) await ledger.settle(model, this.budget, this.pace);
  }

  /** Nothing if it needs too many gates. */
  private async encoded<T extends Encoder>(model: T): Promise<T | undefined> {
    try {
      await this.pace.run(model.encode());
      return model;
    } catch (error) {
      if (error instanceof TooManyGates) return undefined;
      throw error;
    }
  }

  private async supersetOnly(summary: Summary): Promise<void> {
    const { budget, pace } = this;
    const bounds = new Bounds(summary.gates, { ...budget, supersetOnly: true });
    await pace.run(bounds.solveLoops(summary.heads));
    const prunings: Baseline[] = [];
    for (const { space, graph } of this.ledgers) {
      const { alive, consistent } = await pace.run(
        prune(space, await pace.run(boundsOf(bounds, summary, graph)), budget),
      );
      prunings.push({ space, alive, consistent: consistent ?? alive, outOfBudget: consistent === undefined });
    }
    this.baseline = prunings;
  }
}
