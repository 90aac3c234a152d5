// What elaborating an expression gives: its type, and a term for each scalar in it.
import { Varies } from "../limits.js";
import type { At } from "../syntax/ast.js";
import type { Expression, Variable } from "../tree.js";
import type { Type } from "./types.js";

/** A signal or a variable: one cell per scalar. */
export interface Storage {
  readonly name: string;
  readonly isSignal: boolean;
  cells: readonly Expression[];
  /** What the cells read. A function's own variables have none: their cells are their values. */
  readonly variables?: readonly Variable[];
  readonly drivers?: readonly Variable[];
  /** Other processes may change it: a signal or a shared variable. */
  readonly isShared?: boolean;
  /** The attributes of a signal that have been asked for, by name: one variable for each cell. */
  readonly history?: Map<string, readonly Variable[]>;
}

/** Where a part of an object starts, if `when` holds. A computed index gives several. */
export interface Position {
  readonly when: Expression;
  readonly offset: number;
}

export interface Value {
  readonly type: Type;
  readonly cells: readonly Expression[];
  /** Present if the contents are not followed, and says why. There are then no cells, and a part is arbitrary. */
  readonly untracked?: string;
  /** Present if the value is an object or a part of one. */
  readonly home?: { readonly storage: Storage; readonly positions: readonly Position[] };
}

/** What the standard operators and functions may ask of the elaboration under way. `Context` explains each. */
export interface Elaboration {
  spend(work: number, at: At): void;
  check(holds: Expression, text: string, at: At): void;
  approximate(value: Value, when: Expression, why: string, at: At): Value;
  historyOf(signal: Value, name: "event" | "last_value", at: At): Expression[];
  fit(value: Value, subtype: Type, at: At): Value;
}

export function constantOf(term: Expression, at: At): bigint {
  if (term.op !== "constant") throw new Varies(term, at);
  return term.min;
}
