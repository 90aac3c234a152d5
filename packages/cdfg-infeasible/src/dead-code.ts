import type { Span } from "@atspeed/vhdl";
import type { Model } from "./encode/model.js";
import type { Block } from "./graph/cdfg.js";
import type { AnalysisBudgets } from "./budgets.js";
import type { Ledger } from "./paths/ledger.js";

/** The blocks that no run enters. One that is entered and always fails a check is on no feasible path, but not dead. */
export async function deadBlocks(
  { graph, space, feasible }: Ledger,
  models: readonly Model[],
  budget: AnalysisBudgets,
  mayGoOn: () => Promise<boolean>,
): Promise<Block[]> {
  const live = new Set(space.edgesIn(feasible).map(({ from }) => from));
  const dead: Block[] = [];
  let failures = 0;
  for (const [index, block] of graph.blocks.entries()) {
    for (const model of live.has(index) ? [] : models.filter(({ coversAll }) => coversAll)) {
      if (failures >= budget.failures || !(await mayGoOn())) return dead;
      const { entry, reached } = model.runOf(graph);
      const answer = await model.gates.solver.solveHard([entry, reached[index]], budget);
      if (answer === "unknown") failures++;
      if (answer !== "unsat") continue;
      dead.push(block);
      break;
    }
  }
  return dead;
}

/**
 * The statements of which every copy is in a dead block, with neighbours joined. Copies of a statement share one
 * span object, which tells them from other statements on the same line.
 */
export function deadSpans(blocks: readonly Block[], dead: ReadonlySet<Block>): Span[] {
  const spansOf = ({ actions }: Block): Span[] =>
    actions.flatMap((action) => (action.kind === "statement" ? [action.span] : []));
  const live = new Set(blocks.filter((block) => !dead.has(block)).flatMap(spansOf));
  const spans = [...dead].flatMap(spansOf).filter((span) => !live.has(span));
  const byFile = ({ file: a = "" }: Span, { file: b = "" }: Span): number => Number(a > b) - Number(a < b);
  const joined: Span[] = [];
  for (const span of spans.sort((a, b) => byFile(a, b) || a.line - b.line)) {
    const last = joined.at(-1);
    if (!last || last.file !== span.file || span.line > last.endLine + 1) joined.push(span);
    else joined[joined.length - 1] = { ...last, endLine: Math.max(last.endLine, span.endLine) };
  }
  return joined;
}
