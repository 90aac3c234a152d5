import type { InputError } from "@atspeed/circuit";
import type { At, Subprogram } from "../syntax/ast.js";
import type { Numeric, Type } from "./types.js";
import type { Elaboration, Value } from "./values.js";

export interface Routine {
  readonly kind: "routine";
  /** A declaration in a package is replaced by its body. */
  declaration: Subprogram;
  scope: Scope;
  readonly parameters: readonly Type[];
  readonly returns?: Type;
}

/** A function of a standard package. */
export interface Builtin {
  readonly kind: "builtin";
  /** The type to give a first argument that is only a literal. */
  readonly hint?: Type;
  /** Nothing if the arguments are not those of this function. */
  call(context: Elaboration, values: readonly Value[], at: At): Value | undefined;
}

export type Entry =
  | { readonly kind: "value"; readonly get: () => Value }
  | { readonly kind: "type"; readonly type: Type }
  | { readonly kind: "literal"; readonly value: Value }
  | Routine
  | Builtin
  /** How std_logic_unsigned or std_logic_signed reads a std_logic_vector. */
  | { readonly kind: "numeric"; readonly numeric: Numeric }
  /** A declaration that could not be elaborated. Only a use of it is an error. */
  | { readonly kind: "failed"; readonly error: InputError };

/** The name under which a scope holds its "numeric" entry. */
export const VECTOR_ARITHMETIC = "std_logic_vector arithmetic";

const overloads = ({ kind }: Entry): boolean =>
  kind === "literal" || kind === "routine" || kind === "builtin";

export class Scope {
  readonly entries = new Map<string, Entry[]>();
  /** What use clauses make visible. Any declaration in an enclosing scope hides it. */
  private readonly used: { readonly from: Scope; readonly only?: string }[] = [];

  constructor(private readonly parent?: Scope) {}

  define(name: string, entry: Entry): void {
    this.entries.set(name, overloads(entry) ? [...(this.entries.get(name) ?? []), entry] : [entry]);
  }

  use(from: Scope, only?: string): void {
    this.used.push({ from, only });
  }

  /** The visible meanings of a name, innermost first. */
  find(name: string): Entry[] {
    const all = [...new Set([...this.declared(name), ...this.imported(name)])];
    return all.length > 0 && !overloads(all[0]) ? [all[0]] : all.filter(overloads);
  }

  private declared(name: string): Entry[] {
    return [...(this.entries.get(name) ?? []), ...(this.parent?.declared(name) ?? [])];
  }

  private imported(name: string): Entry[] {
    const here = this.used.flatMap(
      ({ from, only = name }) => (only === name && from.entries.get(name)) || [],
    );
    return [...here, ...(this.parent?.imported(name) ?? [])];
  }
}
