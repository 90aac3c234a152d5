import type { At } from "../syntax/ast.js";
import type { Action, Call, Expression, Origin, Span } from "../tree.js";
import type { Type } from "./types.js";
import type { Storage } from "./values.js";

export interface Branch {
  readonly origin: Origin;
  readonly condition: () => Expression;
  readonly body: () => void;
}

/** Per object, new values by the number of the cell. */
export type Updates = ReadonlyMap<Storage, ReadonlyMap<number, Expression>>;

/** Where statements go: a process records them, and a function runs them on symbolic values. */
export interface Flow {
  /** When the code at hand runs, given that the recorded statement around it does. */
  guard: Expression;
  /** Whether this is the elaboration of a declaration, outside any process. */
  readonly isStatic: boolean;
  /** Adds an action to the process. */
  emit(action: Action): void;
  operation(name: string, call?: Call): void;
  /** Notes that a statement of the source starts. */
  statement(span: Span): void;
  local(name: string, type: Type, cells: readonly Expression[], at: At): Storage;
  /** Writes all cells at once. */
  store(updates: Updates, at: At): void;
  if(branches: readonly Branch[], otherwise: () => void): void;
  case(branches: readonly Branch[]): void;
  loop(origin: Origin, bound: number | undefined, body: (id: number) => void): void;
  block(body: (id: number) => void): void;
  leave(id: number): void;
}
