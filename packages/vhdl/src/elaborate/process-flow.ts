import { invalid } from "../limits.js";
import type { At } from "../syntax/ast.js";
import { isFalse, read, TRUE } from "../terms.js";
import type { Action, Expression, Origin, Statement, Variable } from "../tree.js";
import type { Branch, Flow } from "./flow.js";
import { leavesOf, STD_ULOGIC, type Type } from "./types.js";
import type { Storage } from "./values.js";

const ZERO_AND_ONE = { min: 2n, max: 3n };

export function newStorage(
  name: string,
  type: Type,
  role: Variable["role"],
  at: At,
  twoValued = false,
): Storage {
  const variables = leavesOf(type, name, at).map(
    ({ name, type: { min, max, literals }, vector }): Variable => {
      const initial =
        twoValued && literals === STD_ULOGIC.literals && min <= 2n && max >= 3n ? ZERO_AND_ONE : undefined;
      return { name, role, min, max, literals, vector, initial };
    },
  );
  const isSignal = role === "signal";
  const drivers = isSignal
    ? variables.map((variable): Variable => ({ ...variable, role: "driver" }))
    : undefined;
  return { name, isSignal, cells: variables.map(read), variables, drivers };
}

/** Records the statements of a process. */
export class ProcessFlow implements Flow {
  guard = TRUE;
  statements: Statement[] = [];
  private ids = 0;

  emit(statement: Statement): void {
    this.statements.push(statement);
  }

  mark(action: Action): void {
    this.emit(action);
  }

  local(name: string, type: Type, cells: readonly Expression[], at: At): Storage {
    const storage = newStorage(name, type, "temporary", at);
    this.store(storage, new Map(cells.entries()));
    return storage;
  }

  store(storage: Storage, cells: ReadonlyMap<number, Expression>): void {
    const targets = storage.drivers ?? storage.variables!;
    this.emit({
      kind: "assign",
      writes: [...cells].map(([cell, value]) => ({ variable: targets[cell], value })),
    });
  }

  if(branches: readonly Branch[], otherwise: () => void): void {
    const arms = branches.map((branch) => {
      let condition = TRUE;
      const test = this.record(() => (condition = branch.condition()));
      return { test, condition, origin: branch.origin, body: this.record(branch.body) };
    });
    this.emit({ kind: "if", arms, otherwise: this.record(otherwise) });
  }

  case(branches: readonly Branch[]): void {
    const arms = branches.map(({ origin, condition, body }) => ({
      origin,
      condition: condition(),
      body: this.record(body),
    }));
    this.emit({ kind: "case", arms });
  }

  loop(origin: Origin, bound: number | undefined, body: (id: number) => void): void {
    const id = this.ids++;
    this.emit({ kind: "loop", id, origin, bound, body: this.record(() => body(id)) });
  }

  block(body: (id: number) => void): void {
    const id = this.ids++;
    this.emit({ kind: "block", id, body: this.record(() => body(id)) });
  }

  leave(id: number): void {
    this.emit({ kind: "leave", id });
  }

  private record(write: () => unknown): Statement[] {
    const outer = this.statements;
    const inner = (this.statements = []);
    write();
    this.statements = outer;
    return inner;
  }
}

/** For declarations outside any activation, where a failed check is an error in the design. */
export class DeclarationFlow extends ProcessFlow {
  override emit(statement: Statement): void {
    if (statement.kind !== "check" || !isFalse(statement.condition)) return;
    throw invalid(`it must hold that ${statement.origin.text}`, statement.origin, "Correct the value");
  }
}
