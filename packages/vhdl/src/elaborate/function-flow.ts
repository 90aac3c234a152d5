// A function call becomes one expression: its body runs on symbolic values, loops are unrolled, and the
// states of a branch's arms are merged where they meet. With constant arguments this is plain evaluation.
import { LIMITS, unsupported } from "../limits.js";
import type { At } from "../syntax/ast.js";
import { and, FALSE, isFalse, ite, not, or } from "../terms.js";
import type { Action, Expression, Origin } from "../tree.js";
import type { Branch, Flow } from "./flow.js";
import type { Type } from "./types.js";
import type { Storage } from "./values.js";

/** Saving and merging states takes about as long as this many operators. */
const ITERATION_WORK = 30;

interface State {
  readonly guard: Expression;
  readonly cells: readonly (readonly Expression[])[];
}

export class FunctionFlow implements Flow {
  guard: Expression;
  /** The runs that were given up inside a loop. */
  readonly abandoned: { readonly guard: Expression; readonly origin: Origin }[] = [];
  private readonly locals: Storage[] = [];
  /** Per open loop or block, the states that have left it. */
  private readonly leavers: State[][] = [];
  private departures = 0;

  constructor(
    private readonly caller: Flow,
    private readonly spend: (work: number) => void,
  ) {
    this.guard = caller.guard;
  }

  emit(action: Action): void {
    this.caller.emit(action);
  }

  /** The call as a whole is the operation. */
  mark(): void {}

  local(name: string, _type: Type, cells: readonly Expression[]): Storage {
    const storage = { name, isSignal: false, cells };
    this.locals.push(storage);
    return storage;
  }

  store(storage: Storage, cells: ReadonlyMap<number, Expression>, at: At): void {
    if (!this.locals.includes(storage)) throw unsupported(`a function that writes to ${storage.name}`, at);
    const updated = storage.cells.slice();
    for (const [cell, value] of cells) updated[cell] = value;
    this.spend(updated.length / 256);
    storage.cells = updated;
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
        if (!isFalse(this.guard)) this.abandoned.push({ guard: this.guard, origin });
        this.guard = FALSE;
      }
    });
  }

  block(body: (id: number) => void): void {
    const { length } = this.locals;
    body(this.leavers.push([]) - 1);
    this.locals.length = length;
    this.merge([...this.leavers.pop()!, this.save()]);
  }

  leave(id: number): void {
    this.leavers[id].push(this.save());
    this.departures++;
    this.guard = FALSE;
  }

  private save(): State {
    return { guard: this.guard, cells: this.locals.map(({ cells }) => cells) };
  }

  private restore({ guard, cells }: State): void {
    this.guard = guard;
    this.locals.forEach((storage, index) => (storage.cells = cells[index]));
  }

  private merge(states: readonly State[]): void {
    const live = states.filter(({ guard }) => !isFalse(guard));
    this.guard = or(live.map(({ guard }) => guard));
    if (live.length === 0) return;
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
