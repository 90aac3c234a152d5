import { locate, type Place } from "@atspeed/circuit";
import { beyond, invalid, LIMITS, tooLarge, Unmodelled, unsupported } from "../limits.js";
import type { At, Declaration } from "../syntax/ast.js";
import { and, inside, isFalse, isTrue, ite, not, or, read, TRUE, within } from "../terms.js";
import type { Expression, Interval, Variable } from "../tree.js";
import type { Flow } from "./flow.js";
import { Liveness } from "./liveness.js";
import { DeclarationFlow, newStorage, ProcessFlow } from "./process-flow.js";
import type { Entry, Namespace } from "./scope.js";
import { BOOLEAN, compatible, constrained, lengthOf, nameOf, sizeOf, type Type } from "./types.js";
import type { Elaboration, Storage, Value } from "./values.js";

/** What is collected about the process at hand. Actions share its lists, which are complete only at its end. */
export class Activation {
  /** The signals and shared variables that it names, and those of them that it assigns. */
  readonly named = new Set<Storage>();
  readonly driven = new Set<Storage>();
  /** Whatever a call that is not modelled could write to. */
  readonly variables: Variable[] = [];
  /** What may change during a wait: freely, or as far as the process's own drivers allow. */
  readonly inputs: Variable[] = [];
  readonly outputs: Variable[] = [];

  constructor(readonly mayWait = false) {}

  addVariables({ variables = [] }: Storage): void {
    for (const variable of variables) this.variables.push(variable);
  }

  finish(): void {
    for (const storage of this.named) {
      if (!storage.isSignal) this.addVariables(storage);
      if (!this.mayWait) continue;
      const list = this.driven.has(storage) ? this.outputs : this.inputs;
      for (const variable of [storage.variables ?? [], ...(storage.history?.values() ?? [])].flat())
        list.push(variable);
    }
  }
}

/** How a context clause reaches other design units. */
export interface Catalogue {
  library(name: string): Entry;
  /** The clauses that a context declaration stands for. */
  context(library: Namespace, name: string): readonly Declaration[] | undefined;
}

/** What the elaboration of one design shares. */
export class Context implements Elaboration {
  flow: Flow = new DeclarationFlow();
  activation = new Activation();
  readonly liveness = new Liveness();
  /** While a statement is split into cases: the terms that have one value in the case at hand. */
  pins: readonly { readonly term: Expression; readonly value: Expression }[] = [];
  /** For the counter of a `for` loop, the values that it has inside the loop. */
  readonly counterRanges = new WeakMap<Expression, Interval>();
  /** The procedures that are being expanded. */
  readonly procedures: object[] = [];
  isQuiet = false;
  private isChecking = true;
  private work = 0;
  private designWork = 0;
  private depth = 0;
  private readonly warned = new Set<string>();

  constructor(
    readonly twoValued: boolean,
    readonly libraries: Catalogue,
    private readonly onWarning?: (message: string) => void,
  ) {}

  get isRuledOut(): boolean {
    return this.flow instanceof ProcessFlow && this.flow.isRuledOut;
  }

  /** Whether a limit is near, so that trying the other branches of a function would only meet it again. */
  get isSpent(): boolean {
    return this.work > 0.9 * LIMITS.work || this.depth >= LIMITS.depth / 2;
  }

  warn(message: string, at: Place): void {
    if (this.isQuiet || this.isRuledOut) return;
    const located = `${locate(at)}${message}`;
    if (!this.warned.has(located)) this.onWarning?.(located);
    this.warned.add(located);
  }

  spend(work: number, at: At): void {
    if (!(this.work + work <= LIMITS.work))
      throw beyond("the work of elaborating this code", LIMITS.work, at);
    this.work += work;
    if ((this.designWork += work) > LIMITS.designWork)
      throw tooLarge("the work of elaborating this design", LIMITS.designWork, at);
  }

  /** Runs the elaboration of a process or of a declaration outside one, with a budget of its own. */
  apart<T>(flow: Flow, elaborate: () => T): T {
    const { work, pins, isChecking } = this;
    [this.work, this.pins, this.isChecking] = [0, [], true];
    try {
      return this.inFlow(flow, elaborate);
    } finally {
      [this.work, this.pins, this.isChecking] = [work, pins, isChecking];
    }
  }

  nested<T>(at: At, elaborate: () => T, levels = 1): T {
    this.spend(1, at);
    if (this.depth >= LIMITS.depth)
      throw beyond("the depth of operators, statements and calls", LIMITS.depth, at);
    return this.deeper(levels, elaborate);
  }

  /** Counts towards the depth, and never fails. */
  deeper<T>(levels: number, elaborate: () => T): T {
    this.depth += levels;
    try {
      return elaborate();
    } finally {
      this.depth -= levels;
    }
  }

  inFlow<T>(flow: Flow, elaborate: () => T): T {
    const outer = this.flow;
    this.flow = flow;
    try {
      return elaborate();
    } finally {
      this.flow = outer;
    }
  }

  /** Elaborates code that runs only where the condition holds. */
  guarded<T>(condition: Expression, elaborate: () => T): T {
    const { flow } = this;
    const { guard } = flow;
    flow.guard = and([guard, condition]);
    try {
      return elaborate();
    } finally {
      flow.guard = guard;
    }
  }

  /** For a name of which only the type is wanted, and which a simulator need not evaluate. */
  unchecked<T>(elaborate: () => T): T {
    const { isChecking } = this;
    this.isChecking = false;
    try {
      return elaborate();
    } finally {
      this.isChecking = isChecking;
    }
  }

  /** A condition whose failure stops the simulation. */
  check(holds: Expression, text: string, { file, line }: At): void {
    if (isTrue(holds) || !this.isChecking) return;
    const condition = or([not(this.flow.guard), holds]);
    if (!isTrue(condition)) this.flow.emit({ kind: "check", condition, origin: { file, line, text } });
  }

  /** Any value of the type. `onlyValues` says that no check and no effect is lost with the true one. */
  arbitrary(type: Type, when: Expression, at: At, onlyValues = false): Value {
    const { variables = [], cells } = newStorage("arbitrary", type, "temporary", at);
    this.flow.emit({ kind: "havoc", variables, when: and([this.flow.guard, when]), onlyValues });
    return { type, cells };
  }

  /** The value, except that it is arbitrary where `when` holds. */
  approximate(value: Value, when: Expression, why: string, at: At, onlyValues = true): Value {
    if (isFalse(when)) return value;
    this.warn(`${why}: the result is taken to be arbitrary there, which may leave paths unknown`, at);
    this.spend(value.cells.length, at);
    const { cells } = this.arbitrary(value.type, when, at, onlyValues);
    return { type: value.type, cells: value.cells.map((cell, index) => ite(when, cells[index], cell)) };
  }

  /** The value with cells. If its contents are not followed they are arbitrary. */
  tracked(value: Value, at: At): Value {
    if (value.untracked === undefined) return value;
    const size = sizeOf(value.type, at);
    if (size > LIMITS.elements || this.flow.isStatic) throw new Unmodelled(value.untracked, at);
    this.spend(size, at);
    this.warn(`${value.untracked}: paths that depend on the value are unknown`, at);
    return this.arbitrary(value.type, TRUE, at, true);
  }

  /** An attribute of each scalar of a signal: a further input of the process. */
  historyOf(signal: Value, name: "event" | "last_value", at: At): Expression[] {
    const { storage, positions = [] } = signal.home ?? {};
    if (storage && !storage.isSignal) throw invalid(`'${name} needs a signal`, at);
    if (!storage?.history || positions.length !== 1 || !isTrue(positions[0].when))
      throw unsupported(`'${name} of a computed value`, at);

    let variables = storage.history.get(name);
    if (!variables) {
      variables = storage.variables!.map((variable): Variable => {
        const { min, max, literals } = name === "event" ? BOOLEAN : variable;
        const initial = name === "event" ? undefined : variable.initial;
        return { name: `${variable.name}'${name}`, role: "signal", min, max, literals, initial };
      });
      storage.history.set(name, variables);
    }
    const [{ offset }] = positions;
    return variables.slice(offset, offset + signal.cells.length).map(read);
  }

  /** The value as one of the subtype, with the checks that an assignment makes. */
  fit(value: Value, subtype: Type, at: At): Value {
    if (!compatible(value.type, subtype))
      throw new Unmodelled(
        `expected a value of type ${nameOf(subtype)}, but found ${nameOf(value.type)}`,
        at,
      );
    const type = constrained(subtype, value.type, at);
    if (admitsAll(type)) return { type, cells: value.cells };

    const cells = value.cells.slice();
    const narrow = (part: Type, offset: number): void => {
      if (part.kind === "scalar") {
        const holds = inside(cells[offset], part);
        if (isTrue(holds)) return;
        this.check(holds, `the value is within ${part.min} to ${part.max}`, at);
        cells[offset] = within(cells[offset], part);
      } else if (part.kind === "record") {
        part.fields.reduce((start, field) => {
          if (!admitsAll(field.type)) narrow(field.type, start);
          return start + sizeOf(field.type, at);
        }, offset);
      } else {
        const stride = sizeOf(part.element, at);
        for (let index = 0; stride > 0 && index < lengthOf(part.range!); index++)
          narrow(part.element, offset + index * stride);
      }
    };
    narrow(type, 0);
    return { type, cells };
  }
}

const admitting = new WeakMap<Type, boolean>();

/** Whether each scalar of the subtype may have any value of its enumeration, so that there is nothing to check. */
function admitsAll(type: Type): boolean {
  if (type.kind === "scalar") return type.min === 0n && Number(type.max) + 1 === type.literals?.length;
  if (type.kind === "array") return admitsAll(type.element);
  if (!admitting.has(type))
    admitting.set(
      type,
      type.fields.every((field) => admitsAll(field.type)),
    );
  return admitting.get(type)!;
}
