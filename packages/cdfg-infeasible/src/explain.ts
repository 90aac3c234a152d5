import { Zdd } from "@atspeed/dd";
import { TRUE } from "@atspeed/sat";
import type { Expression, Variable } from "@atspeed/vhdl";
import { witnessOf } from "./encode/inputs.js";
import type { Model } from "./encode/model.js";
import type { Loop, NumberedEdge, Step } from "./graph/cdfg.js";
import type { AnalysisBudgets } from "./budgets.js";
import { type Pace, unlessStopped } from "./pace.js";
import type { Ledger } from "./paths/ledger.js";
import type { Conflict, PathReport, Segment } from "./results.js";

/** One thing that a path needs. */
interface Need {
  readonly literal: number;
  readonly step?: Step;
  readonly edge?: NumberedEdge;
}

/** Rounds of dropping the wishes that a witness cannot meet. */
const MOST_TRIES = 50;

const stepsOf = (items: readonly { step?: Step }[]): Step[] => items.flatMap(({ step }) => step ?? []);
const literalsOf = (needs: readonly Need[]): number[] => needs.map(({ literal }) => literal);

/** Finds witnesses and conflicts for paths whose verdicts are known. */
export class Explainer {
  constructor(
    private readonly ledger: Ledger,
    private readonly loop: Loop | undefined,
    private readonly models: readonly Model[],
    private readonly budget: AnalysisBudgets,
    private readonly pace: Pace,
  ) {}

  async segment(most: number): Promise<Segment> {
    const { space, feasible, infeasible, open } = this.ledger;
    const count = (family: number): bigint => space.zdd.count(family);
    const listed: PathReport[] = [];
    const conflicts: Conflict[] = [];
    await unlessStopped(this.pace, async () => {
      for (const family of [feasible, infeasible, open]) {
        let room = most;
        for (const path of space.paths(family)) {
          if (room-- <= 0) break;
          await this.pace.breathe();
          listed.push(await this.report(path));
        }
      }
      for (let left = infeasible; left !== Zdd.EMPTY && conflicts.length < most;) {
        const [path] = space.paths(left);
        const needs = await this.conflict(path);
        const rest = space.avoiding(left, [...new Set(needs.flatMap(({ edge }) => edge ?? []))]);
        conflicts.push({ steps: stepsOf(needs), paths: count(left) - count(rest) });
        left = rest;
      }
    });
    conflicts.sort((a, b) => Number(b.paths - a.paths));
    const counts = {
      paths: count(space.all),
      feasible: count(feasible),
      infeasible: count(infeasible),
      unknown: count(open),
    };
    return { loop: this.loop?.origin, ...counts, listed, conflicts };
  }

  /** The verdict without its evidence. */
  outline(path: readonly NumberedEdge[]): PathReport {
    const { space, feasible, open } = this.ledger;
    const isIn = (family: number): boolean =>
      space.zdd.intersection(family, space.single(path)) !== Zdd.EMPTY;
    return {
      status: isIn(feasible) ? "feasible" : isIn(open) ? "unknown" : "infeasible",
      steps: stepsOf(path),
    };
  }

  private async report(path: readonly NumberedEdge[]): Promise<PathReport> {
    const outline = this.outline(path);
    if (outline.status === "infeasible") return { ...outline, conflict: stepsOf(await this.conflict(path)) };
    const values = outline.status === "feasible" ? await this.start(path) : undefined;
    return values ? { ...outline, witness: witnessOf(values) } : outline;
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

  /** A state from which the path runs. As far as it can, it also meets the wishes, and has no metavalue or negative number. */
  async start(
    path: readonly NumberedEdge[],
    wishes: readonly Expression[] = [],
  ): Promise<Map<Variable, bigint> | undefined> {
    const { pace, budget } = this;
    for (const model of this.models.filter(({ isReal }) => isReal)) {
      const { solver } = model.gates;
      let literals = literalsOf(this.needsOf(model, path));
      if ((await pace.solve(solver, literals, budget.conflicts)) !== "sat") continue;

      let values = model.inputs.values();
      for (let wanted of [
        [...new Set(wishes.flatMap((wish) => model.guards.get(wish) ?? []))],
        model.inputs.plain(),
      ]) {
        for (let tries = 0; wanted.length > 0 && tries < MOST_TRIES; tries++) {
          await pace.breathe();
          const answer = solver.solve([...literals, ...wanted], { conflicts: budget.tidyingConflicts });
          if (answer === "sat") {
            [values, literals] = [model.inputs.values(), [...literals, ...wanted]];
            break;
          }
          const failed = new Set(answer === "unsat" ? solver.failedAssumptions() : wanted);
          const kept = wanted.filter((wish) => !failed.has(wish));
          wanted = kept.length < wanted.length ? kept : [];
        }
      }
      return values;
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
      if ((await this.pace.solve(solver, literalsOf(all), this.budget.conflicts)) !== "unsat") continue;
      let core = failing(all);
      for (const need of core.slice()) {
        await this.pace.breathe();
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
