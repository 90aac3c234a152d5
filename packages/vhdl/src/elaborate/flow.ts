import type { At } from "../syntax/ast.js";
import type { Action, Expression, Origin } from "../tree.js";
import type { Type } from "./types.js";
import type { Storage } from "./values.js";

export interface Branch {
  readonly origin: Origin;
  readonly condition: () => Expression;
  readonly body: () => void;
}

/** Where statements go: a process records them, and a function runs them on symbolic values. */
export interface Flow {
  /** When the code at hand runs, given that the recorded statement around it does. */
  guard: Expression;
  /** Adds an action to the process. */
  emit(action: Action): void;
  /** Notes an operation or a statement of the source. */
  mark(action: Action): void;
  local(name: string, type: Type, cells: readonly Expression[], at: At): Storage;
  store(storage: Storage, cells: ReadonlyMap<number, Expression>, at: At): void;
  if(branches: readonly Branch[], otherwise: () => void): void;
  case(branches: readonly Branch[]): void;
  loop(origin: Origin, bound: number | undefined, body: (id: number) => void): void;
  block(body: (id: number) => void): void;
  leave(id: number): void;
}
