import { Unmodelled, unsupported } from "../limits.js";
import type { At } from "../syntax/ast.js";
import { isFalse, isTrue, read, TRUE } from "../terms.js";
import type { Call, Expression, Origin, Span, Statement, Variable } from "../tree.js";
import { Definitions } from "./definitions.js";
import type { Branch, Flow, Updates } from "./flow.js";
import type { Trace } from "./trace.js";
import { isReal, leavesOf, STD_ULOGIC, type Type } from "./types.js";
import type { Storage } from "./values.js";

const ZERO_AND_ONE = { min: 2n, max: 3n };

export function newStorage(
  name: string,
  type: Type,
  role: Variable["role"],
  at: At,
  twoValued = false,
): Storage {
  const variables = leavesOf(type, name, at).map(({ name, type: leaf, vector }): Variable => {
    if (isReal(leaf)) throw unsupported("a real number that is not a constant", at);
    const { min, max, literals } = leaf;
    const initial =
      twoValued && literals === STD_ULOGIC.literals && min <= 2n && max >= 3n ? ZERO_AND_ONE : undefined;
    return { name, role, min, max, literals, vector, initial };
  });
  const isSignal = role === "signal";
  const drivers = isSignal
    ? variables.map((variable): Variable => ({ ...variable, role: "driver" }))
    : undefined;
  return {
    name,
    isSignal,
    cells: variables.map(read),
    variables,
    drivers,
    history: isSignal ? new Map() : undefined,
  };
}

/** Records the statements of a process. */
export class ProcessFlow implements Flow {
  guard = TRUE;
  readonly isStatic: boolean = false;
  statements: Statement[] = [];
  /** Whether a constant condition rules out the code at hand. */
  isRuledOut = false;
  /** Takes the operations while a statement is split into cases, of which only one costs anything. */
  trace?: Trace;
  readonly definitions = new Definitions();
  private ids = 0;

  emit(statement: Statement): void {
    if (statement.kind === "assign") this.definitions.note(statement.writes);
    if (statement.kind === "havoc" && (!statement.onlyValues || statement.variables[0]?.role !== "temporary"))
      this.definitions.forget();
    this.statements.push(statement);
  }

  operation(name: string, call?: Call): void {
    const when = this.guard;
    if (this.trace) this.trace.add({ when, name, call });
    else this.emit({ kind: "operation", name, ...(!isTrue(when) && { when }), ...(call && { call }) });
  }

  statement(span: Span): void {
    this.emit({ kind: "statement", span });
  }

  local(name: string, type: Type, cells: readonly Expression[], at: At): Storage {
    const storage = newStorage(name, type, "temporary", at);
    this.store(new Map([[storage, new Map(cells.entries())]]));
    return storage;
  }

  store(updates: Updates): void {
    const writes = [...updates].flatMap(([{ drivers, variables }, cells]) =>
      [...cells].map(([cell, value]) => ({ variable: (drivers ?? variables!)[cell], value })),
    );
    if (writes.length > 0) this.emit({ kind: "assign", writes });
  }

  if(branches: readonly Branch[], otherwise: () => void): void {
    const { isRuledOut } = this;
    const arms = branches.map((branch) => {
      let condition = TRUE;
      const test = this.record(() => (condition = branch.condition()));
      const body = this.recordArm(condition, branch.body);
      this.isRuledOut ||= isTrue(condition);
      return { test, condition, origin: branch.origin, body };
    });
    this.emit({ kind: "if", arms, otherwise: this.record(otherwise) });
    this.isRuledOut = isRuledOut;
  }

  case(branches: readonly Branch[]): void {
    const arms = branches.map(({ origin, condition, body }) => ({
      origin,
      condition: condition(),
      body: this.recordArm(condition(), body),
    }));
    this.emit({ kind: "case", arms });
  }

  loop(origin: Origin, bound: number | undefined, body: (id: number) => void): void {
    const id = this.ids++;
    this.definitions.forget();
    this.emit({ kind: "loop", id, origin, bound, body: this.record(() => body(id)) });
  }

  block(body: (id: number) => void): void {
    const id = this.ids++;
    this.emit({ kind: "block", id, body: this.record(() => body(id)) });
  }

  leave(id: number): void {
    this.emit({ kind: "leave", id });
  }

  /** What `write` emits. If it throws, that is dropped. */
  record(write: () => unknown): Statement[] {
    const outer = this.statements;
    const inner = (this.statements = []);
    try {
      this.definitions.around(write);
    } finally {
      this.statements = outer;
    }
    return inner;
  }

  private recordArm(condition: Expression, write: () => void): Statement[] {
    const { isRuledOut } = this;
    this.isRuledOut ||= isFalse(condition);
    const body = this.record(write);
    this.isRuledOut = isRuledOut;
    return body;
  }
}

/** For declarations outside any activation, where a failed check is an error in the design. */
export class DeclarationFlow extends ProcessFlow {
  override readonly isStatic = true;

  override emit(statement: Statement): void {
    if (statement.kind !== "check" || !isFalse(statement.condition)) return;
    throw new Unmodelled(`it must hold that ${statement.origin.text}`, statement.origin);
  }
}
