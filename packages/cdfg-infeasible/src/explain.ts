import { Zdd } from "@atspeed/dd";
import { TRUE } from "@atspeed/sat";
import type { Witness } from "./encode/inputs.js";
import type { Model } from "./encode/model.js";
import type { Loop, NumberedEdge, Step } from "./graph/cdfg.js";
import type { AnalysisBudgets } from "./budgets.js";
import type { Ledger } from "./paths/ledger.js";
import type { Conflict, PathReport, Segment } from "./results.js";

/** One thing that a path needs. */
interface Need {
  readonly literal: number;
  readonly step?: Step;
  readonly edge?: NumberedEdge;
}

const stepsOf = (items: readonly { step?: Step }[]): Step[] => items.flatMap(({ step }) => step ?? []);
const literalsOf = (needs: readonly Need[]): number[] => needs.map(({ literal }) => literal);

/** Finds witnesses and conflicts for paths whose verdicts are known. */
export class Explainer {
  constructor(
    private readonly ledger: Ledger,
    private readonly loop: Loop | undefined,
    private readonly models: readonly Model[],
    private readonly budget: AnalysisBudgets,
  ) {}

  async segment(most: number): Promise<Segment> {
    const { space, feasible, infeasible, open } = this.ledger;
    const count = (family: number): bigint => space.zdd.count(family);
    const listed: PathReport[] = [];
    for (const family of [feasible, infeasible, open]) {
      let room = most;
      for (const path of space.paths(family)) {
        if (room-- <= 0) break;
        listed.push(await this.report(path));
      }
    }
    const conflicts: Conflict[] = [];
    for (let left = infeasible; left !== Zdd.EMPTY && conflicts.length < most;) {
      const [path] = space.paths(left);
      const needs = await this.conflict(path);
      const rest = space.avoiding(left, [...new Set(needs.flatMap(({ edge }) => edge ?? []))]);
      conflicts.push({ steps: stepsOf(needs), paths: count(left) - count(rest) });
      left = rest;
    }
    conflicts.sort((a, b) => Number(b.paths - a.paths));
    const counts = {
      paths: count(space.all),
      feasible: count(feasible),
      infeasible: count(infeasible),
      unknown: count(open),
    };
    return { loop: this.loop?.origin, ...counts, listed, conflicts };
  }

  async report(path: readonly NumberedEdge[]): Promise<PathReport> {
    const { space, feasible, open } = this.ledger;
    const isIn = (family: number): boolean =>
      space.zdd.intersection(family, space.single(path)) !== Zdd.EMPTY;
    const steps = stepsOf(path);
    if (isIn(feasible)) return { status: "feasible", steps, witness: await this.witness(path) };
    if (isIn(open)) return { status: "unknown", steps };
    return { status: "infeasible", steps, conflict: stepsOf(await this.conflict(path)) };
  }

  private needsOf(model: Model, path: readonly NumberedEdge[]): Need[] {
    const { graph } = this.ledger;
    const { entry, choices, checks } = model.runOf(graph);
    const reached = this.loop && {
      ...this.loop.origin,
      text: `${this.loop.origin.text} is entered`,
      holds: true,
    };
    const along = path.flatMap((edge) => [
      ...graph.blocks[edge.from].actions.map((action) => {
        const step = action.kind === "check" ? { ...action.origin, holds: true } : undefined;
        return { literal: checks.get(action) ?? TRUE, step, edge };
      }),
      { literal: choices[edge.id], step: edge.step, edge },
    ]);
    return [{ literal: entry, step: reached }, ...along].filter(({ literal }) => literal !== TRUE);
  }

  private async witness(path: readonly NumberedEdge[]): Promise<Witness | undefined> {
    for (const model of this.models.filter(({ isReal }) => isReal)) {
      const { solver } = model.gates;
      const literals = literalsOf(this.needsOf(model, path));
      if ((await solver.solveHard(literals, this.budget)) !== "sat") continue;
      const witness = model.inputs.witness();
      for (let wishes = model.inputs.plain(); wishes.length > 0;) {
        const answer = solver.solve([...literals, ...wishes], { conflicts: this.budget.tidyingConflicts });
        if (answer === "sat") return model.inputs.witness();
        const failed = new Set(answer === "unsat" ? solver.failedAssumptions() : wishes);
        const kept = wishes.filter((wish) => !failed.has(wish));
        wishes = kept.length < wishes.length ? kept : [];
      }
      return witness;
    }
    return undefined;
  }

  /** Needs that cannot hold together: few, if the solver can find them, and else the whole path. */
  private async conflict(path: readonly NumberedEdge[]): Promise<Need[]> {
    for (const model of this.models.filter(({ coversAll }) => coversAll)) {
      const { solver } = model.gates;
      const failing = (needs: readonly Need[]): Need[] => {
        const failed = new Set(solver.failedAssumptions());
        return needs.filter(({ literal }) => failed.delete(literal));
      };
      const all = this.needsOf(model, path);
      if ((await solver.solveHard(literalsOf(all), this.budget)) !== "unsat") continue;
      let core = failing(all);
      for (const need of core.slice()) {
        const others = core.filter((other) => other !== need);
        if (
          others.length < core.length &&
          solver.solve(literalsOf(others), { conflicts: this.budget.tidyingConflicts }) === "unsat"
        )
          core = failing(others);
      }
      return core;
    }
    return path.map((edge) => ({ literal: TRUE, step: edge.step, edge }));
  }
}
