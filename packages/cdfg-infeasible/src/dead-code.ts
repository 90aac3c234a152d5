import type { Span } from "@atspeed/vhdl";
import { FALSE } from "@atspeed/sat";
import type { AnalysisBudgets } from "./budgets.js";
import type { Model } from "./encode/model.js";
import { insideOf } from "./graph/calls.js";
import type { Block } from "./graph/cdfg.js";
import type { Pace } from "./pace.js";
import type { Ledger } from "./paths/ledger.js";

const ownSpans = ({ actions }: Block): Span[] =>
  actions.flatMap((action) => (action.kind === "statement" ? [action.span] : []));
const calledSpans = ({ actions }: Block): Span[] =>
  actions.flatMap((action) => [...insideOf(action).starts.keys()]);

/** Proves blocks, and statements of functions, never to start in one process. */
export class DeadCode {
  /** One that is entered and always fails a check is on no feasible path, but not dead. */
  readonly blocks = new Set<Block>();
  readonly inFunctions = new Set<Span>();
  private failures = 0;

  constructor(private readonly ledgers: readonly Ledger[]) {}

  async find(models: readonly Model[], budget: AnalysisBudgets, pace: Pace): Promise<void> {
    const refuting = models.filter(({ coversAll }) => coversAll);
    const isRefuted = async (needsOf: (model: Model) => number[]): Promise<boolean> => {
      for (const model of this.failures < budget.failures ? refuting : []) {
        const needs = needsOf(model);
        const answer = needs.includes(FALSE)
          ? "unsat"
          : await pace.solve(model.gates.solver, needs, budget.conflicts);
        if (answer === "unknown") this.failures++;
        if (answer === "unsat") return true;
      }
      return false;
    };

    for (const { graph, space, feasible } of this.ledgers) {
      const live = new Set(space.edgesIn(feasible).map(({ from }) => from));
      for (const [index, block] of graph.blocks.entries()) {
        if (
          !live.has(index) &&
          (await isRefuted((model) => [model.runOf(graph).entry, model.runOf(graph).reached[index]]))
        )
          this.blocks.add(block);
      }
    }

    const [{ graph: root }] = this.ledgers;
    for (const span of new Set(this.allBlocks().flatMap(calledSpans))) {
      if (await isRefuted((model) => [model.runOf(root).entry, model.gates.or(model.starts.get(span) ?? [])]))
        this.inFunctions.add(span);
    }
  }

  /** Copies of a statement share one span object, which tells them from other statements on the same line. */
  sortInto(dead: Set<Span>, live: Set<Span>): void {
    for (const block of this.allBlocks()) {
      for (const span of ownSpans(block)) (this.blocks.has(block) ? dead : live).add(span);
      for (const span of calledSpans(block)) (this.inFunctions.has(span) ? dead : live).add(span);
    }
  }

  private allBlocks(): Block[] {
    return this.ledgers.flatMap(({ graph }) => graph.blocks);
  }
}

/** The spans in order, with neighbours joined. */
export function joinSpans(spans: Span[]): Span[] {
  const byFile = ({ file: a = "" }: Span, { file: b = "" }: Span): number => Number(a > b) - Number(a < b);
  const joined: Span[] = [];
  for (const span of spans.sort((a, b) => byFile(a, b) || a.line - b.line)) {
    const last = joined.at(-1);
    if (!last || last.file !== span.file || span.line > last.endLine + 1) joined.push(span);
    else joined[joined.length - 1] = { ...last, endLine: Math.max(last.endLine, span.endLine) };
  }
  return joined;
}
