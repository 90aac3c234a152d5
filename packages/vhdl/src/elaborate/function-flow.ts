// A function call becomes one expression: its body runs on symbolic values, loops are unrolled, and the
// states of a branch's arms are merged where they meet. With constant arguments this is plain evaluation.
import { LIMITS, unsupported } from "../limits.js";
import type { At } from "../syntax/ast.js";
import { and, FALSE, isFalse, ite, not, or } from "../terms.js";
import type { Action, Call, Expression, Origin, Span } from "../tree.js";
import type { Branch, Flow, Updates } from "./flow.js";
import { Trace } from "./trace.js";
import type { Type } from "./types.js";
import type { Storage } from "./values.js";

/** Saving and merging states takes about as long as this many operators. */
const ITERATION_WORK = 30;

interface State {
  readonly guard: Expression;
  readonly ends: readonly number[];
  readonly cells: readonly (readonly Expression[])[];
}

export class FunctionFlow implements Flow {
  guard: Expression;
  /** The runs that were given up, in a long loop or at a statement that is not modelled. */
  readonly abandoned: { readonly guard: Expression; readonly why: string; readonly at: At }[] = [];
  readonly trace = new Trace();
  /** Whether the call is part of a declaration, and so of no process. */
  readonly isStatic: boolean;
  private readonly locals: Storage[] = [];
  /** Per open loop or block, the states that have left it. */
  private readonly leavers: State[][] = [];
  private departures = 0;

  constructor(
    private readonly caller: Flow,
    private readonly noteRun: (span: Span) => void,
    private readonly spend: (work: number) => void,
  ) {
    this.guard = caller.guard;
    this.isStatic = caller.isStatic;
  }

  emit(action: Action): void {
    this.caller.emit(action);
  }

  operation(name: string, call?: Call): void {
    if (!this.isStatic) this.trace.add({ when: this.guard, name, call });
  }

  statement(span: Span): void {
    if (this.isStatic) this.noteRun(span);
    else this.trace.add({ when: this.guard, span });
  }

  /** Gives up the runs under way. */
  abandon(why: string, at: At): void {
    if (!isFalse(this.guard)) this.abandoned.push({ guard: this.guard, why, at });
    this.departures++;
    this.guard = FALSE;
  }

  local(name: string, _type: Type, cells: readonly Expression[]): Storage {
    const storage = { name, isSignal: false, cells };
    this.locals.push(storage);
    return storage;
  }

  store(updates: Updates, at: At): void {
    for (const [storage, cells] of updates) {
      if (!this.locals.includes(storage)) throw unsupported(`a function that writes to ${storage.name}`, at);
      const updated = storage.cells.slice();
      for (const [cell, value] of cells) updated[cell] = value;
      this.spend(updated.length / 256);
      storage.cells = updated;
    }
  }

  if(branches: readonly Branch[], otherwise: () => void): void {
    const { guard, departures } = this;
    const ends: State[] = [];
    for (const branch of branches) {
      if (isFalse(this.guard)) break;
      const condition = branch.condition();
      const before = this.save();
      this.guard = and([before.guard, condition]);
      if (!isFalse(this.guard)) branch.body();
      ends.push(this.save());
      this.restore({ ...before, guard: and([before.guard, not(condition)]) });
    }
    if (!isFalse(this.guard)) otherwise();
    this.merge([...ends, this.save()]);
    if (departures === this.departures) this.guard = guard;
  }

  case(branches: readonly Branch[]): void {
    this.if(branches.slice(0, -1), branches[branches.length - 1].body);
  }

  loop(origin: Origin, bound: number | undefined, body: (id: number) => void): void {
    this.block((id) => {
      const isShort = bound !== undefined && bound <= LIMITS.elements;
      for (let undecided = 0; !isFalse(this.guard);) {
        const { guard } = this;
        this.spend(ITERATION_WORK);
        body(id);
        if (guard === this.guard || isShort || ++undecided < LIMITS.functionIterations) continue;
        this.abandon("a loop in a function may run long", origin);
      }
    });
  }

  block(body: (id: number) => void): void {
    const { length } = this.locals;
    const { guard, abandoned } = this;
    const [id, givenUp] = [this.leavers.push([]) - 1, abandoned.length];
    const outward = (): number => this.leavers.slice(0, id).reduce((sum, states) => sum + states.length, 0);
    const before = outward();
    body(id);
    this.locals.length = length;
    this.merge([...this.leavers.pop()!, this.save()]);
    // Every run that came in goes on, unless some left for an outer block or were given up.
    if (outward() === before && abandoned.length === givenUp) this.guard = guard;
  }

  leave(id: number): void {
    this.leavers[id].push(this.save());
    this.departures++;
    this.guard = FALSE;
  }

  private save(): State {
    return { guard: this.guard, ends: this.trace.ends, cells: this.locals.map(({ cells }) => cells) };
  }

  private restore({ guard, ends, cells }: State): void {
    this.trace.ends = ends;
    this.guard = guard;
    this.locals.forEach((storage, index) => (storage.cells = cells[index]));
  }

  private merge(states: readonly State[]): void {
    const live = states.filter(({ guard }) => !isFalse(guard));
    this.guard = or(live.map(({ guard }) => guard));
    if (live.length === 0) return;
    this.trace.ends = [...new Set(live.flatMap(({ ends }) => ends))];
    this.locals.forEach((storage, index) => {
      storage.cells = live.reduceRight(
        (merged, { guard, cells }) => {
          if (cells[index] === merged) return merged;
          this.spend(merged.length);
          return merged.map((cell, at) => ite(guard, cells[index][at], cell));
        },
        live[live.length - 1].cells[index],
      );
    });
  }
}
