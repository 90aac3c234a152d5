import { locate } from "@atspeed/circuit";
import { invalid, LIMITS, tooLarge, unsupported } from "../limits.js";
import type { At } from "../syntax/ast.js";
import { inside, isFalse, isTrue, ite, not, or, and, read, within } from "../terms.js";
import type { Expression, Variable } from "../tree.js";
import type { Flow } from "./flow.js";
import { DeclarationFlow, newStorage } from "./process-flow.js";
import type { Scope } from "./scope.js";
import { BOOLEAN, compatible, leavesOf, lengthOf, nameOf, sizeOf, type Type } from "./types.js";
import type { Elaboration, Storage, Value } from "./values.js";

/** What the elaboration of one design shares. */
export class Context implements Elaboration {
  flow: Flow = new DeclarationFlow();
  /** What other processes may change while this one waits: signals, their attributes and shared variables.
   * Every wait shares this one list, which so also gains the attributes that later statements ask for. */
  readonly volatile: Variable[] = [];
  /** The attributes of signals that have been asked for, by name. */
  private readonly attributes = new Map<string, Map<Storage, Storage>>();
  work = 0;
  private depth = 0;
  private readonly warned = new Set<string>();

  constructor(
    readonly twoValued: boolean,
    readonly findPackage: (library: string, name: string, at: At) => Scope | undefined,
    private readonly onWarning?: (message: string) => void,
  ) {}

  addVolatile(variables: readonly Variable[]): void {
    for (const variable of variables) this.volatile.push(variable);
  }

  warn(message: string, at: At): void {
    const located = `${locate(at)}${message}`;
    if (!this.warned.has(located)) this.onWarning?.(located);
    this.warned.add(located);
  }

  spend(work: number, at: At): void {
    if ((this.work += work) > LIMITS.work)
      throw tooLarge("the work of elaborating this code", LIMITS.work, at);
  }

  nested<T>(at: At, elaborate: () => T, levels = 1): T {
    this.spend(1, at);
    if (this.depth >= LIMITS.depth)
      throw tooLarge("the depth of operators, statements and calls", LIMITS.depth, at);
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

  /** A condition whose failure stops the simulation. */
  check(holds: Expression, text: string, { file, line }: At): void {
    const condition = or([not(this.flow.guard), holds]);
    if (!isTrue(condition)) this.flow.emit({ kind: "check", condition, origin: { file, line, text } });
  }

  /** The value, except that it is arbitrary where `when` holds. */
  approximate(value: Value, when: Expression, why: string, at: At): Value {
    if (isFalse(when)) return value;
    this.warn(`${why}: the result is taken to be arbitrary there, which may leave paths unknown`, at);
    const { variables = [], cells } = newStorage("arbitrary", value.type, "temporary", at);
    this.flow.emit({ kind: "havoc", variables, when: and([this.flow.guard, when]) });
    return { type: value.type, cells: value.cells.map((cell, index) => ite(when, cells[index], cell)) };
  }

  /** An attribute of each scalar of a signal: a further input of the process. */
  historyOf(signal: Value, name: "event" | "last_value", at: At): Expression[] {
    const { storage, positions = [] } = signal.home ?? {};
    if (!storage?.isSignal) throw invalid(`'${name} needs a signal`, at);
    if (positions.length !== 1 || !isTrue(positions[0].when))
      throw unsupported(`'${name} of a computed element`, at);
    const known = this.attributes.get(name) ?? new Map<Storage, Storage>();
    this.attributes.set(name, known);
    if (!known.has(storage)) {
      const variables = storage.variables!.map((variable): Variable => {
        const { min, max, literals } = name === "event" ? BOOLEAN : variable;
        return {
          name: `${variable.name}'${name}`,
          role: "signal",
          min,
          max,
          literals,
          initial: name === "event" ? undefined : variable.initial,
        };
      });
      const history = { name, isSignal: false, variables, cells: variables.map(read) };
      known.set(storage, history);
      this.addVolatile(variables);
    }
    const [{ offset }] = positions;
    return known.get(storage)!.cells.slice(offset, offset + signal.cells.length);
  }

  /** The value as one of the subtype, with the checks that an assignment makes. */
  fit(value: Value, subtype: Type, at: At): Value {
    if (!compatible(value.type, subtype)) {
      throw invalid(`expected a value of type ${nameOf(subtype)}, but found ${nameOf(value.type)}`, at);
    }
    let type = subtype;
    if (type.kind === "array" && value.type.kind === "array") {
      const { range, element } = value.type;
      type = {
        ...type,
        range: type.range ?? range,
        element: type.hasRows && !type.range ? element : type.element,
      };
      if (!(subtype as typeof type).range) type = { ...type, hasMovingBounds: value.type.hasMovingBounds };
      const [wanted, found] = [lengthOf(type.range!), lengthOf(range!)];
      if (wanted !== found || sizeOf(type, at) !== value.cells.length) {
        throw invalid(`expected ${wanted} elements, but found ${found}`, at);
      }
    }
    const cells = leavesOf(type, "", at).map(({ type: leaf }, index) => {
      this.check(inside(value.cells[index], leaf), `the value is within ${leaf.min} to ${leaf.max}`, at);
      return within(value.cells[index], leaf);
    });
    return { type, cells };
  }
}
