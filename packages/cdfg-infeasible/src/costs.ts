// What operations cost. A function whose name has a cost of its own costs that. Any other costs the default, and the
// operations inside it.
import type { Call, CallStep, Expression, Span } from "@atspeed/vhdl";

type Operation = Pick<CallStep, "name" | "call">;

export class Costs {
  private readonly table: ReadonlyMap<string, number>;
  private readonly chains = new WeakMap<Call, { cost: number; steps: CallStep[] }>();

  /** The statements in `dead` are taken never to run. */
  constructor(
    table: Readonly<Record<string, number>> = {},
    private readonly dead: ReadonlySet<Span> = new Set(),
  ) {
    this.table = new Map(Object.entries(table));
  }

  /** The most that the operation can cost. */
  bound(operation: Operation): number {
    const call = this.callOf(operation);
    return this.own(operation) + (call ? this.costliest(call).cost : 0);
  }

  /** What it costs in a run where `holds` tells the conditions. */
  actual(operation: Operation, holds: (when: Expression) => boolean): number {
    const steps = this.callOf(operation)?.steps ?? [];
    return steps.reduce(
      (sum, step) => sum + (holds(step.when) ? this.actual(step, holds) : 0),
      this.own(operation),
    );
  }

  /** The conditions on which it costs its bound. */
  needs(operation: Operation): Expression[] {
    const call = this.callOf(operation);
    return call ? this.costliest(call).steps.flatMap((step) => [step.when, ...this.needs(step)]) : [];
  }

  private own({ name }: Operation): number {
    return name ? (this.table.get(name) ?? this.table.get("default") ?? 1) : 0;
  }

  private callOf({ name = "", call }: Operation): Call | undefined {
    return this.table.has(name) ? undefined : call;
  }

  private costliest(call: Call): { cost: number; steps: CallStep[] } {
    const known = this.chains.get(call);
    if (known) return known;

    const totals: number[] = [];
    const before: (number | undefined)[] = [];
    for (const step of call.steps) {
      const best =
        step.after.length > 0 ? step.after.reduce((a, b) => (totals[b] > totals[a] ? b : a)) : undefined;
      const isDead = step.span !== undefined && this.dead.has(step.span);
      totals.push(isDead ? -Infinity : (best === undefined ? 0 : totals[best]) + this.bound(step));
      before.push(best);
    }
    const steps: CallStep[] = [];
    for (
      let index = totals.length > 0 ? totals.length - 1 : undefined;
      index !== undefined;
      index = before[index]
    )
      steps.push(call.steps[index]);

    const chain = { cost: Math.max(0, totals.at(-1) ?? 0), steps };
    this.chains.set(call, chain);
    return chain;
  }
}
