import { defineType, homes, type Native, Scope } from "../elaborate/scope.js";
import type { Type } from "../elaborate/types.js";
import type { Value } from "../elaborate/values.js";
import { unsupported } from "../limits.js";

const words = (names: string): string[] => names.split(" ");

/** Declares the contents of a standard package. Names come in lists, with blanks between them. */
export class PackageBuilder {
  readonly scope = new Scope();
  private isImplicit = false;

  type(type: Type, name = type.base.name): void {
    defineType(this.scope, name, type, true);
    homes.set(type.base, this.scope);
  }

  subtype(names: string, type: Type): void {
    for (const name of words(names)) this.scope.define(name, { kind: "type", type, isStandard: true });
  }

  constant(name: string, value: Value): void {
    this.scope.define(name, { kind: "value", type: value.type, get: () => value, isStandard: true });
  }

  /** The name of an optional parameter ends in `?`. */
  function(names: string, parameters: Record<string, Type>, returns: Type, native: Native): void {
    const formals = Object.entries(parameters).map(([name, type]) => ({
      name: name.replace("?", ""),
      type,
      isOptional: name.endsWith("?"),
    }));
    for (const name of words(names))
      this.scope.define(name, {
        kind: "routine",
        name,
        formals,
        returns,
        native,
        isStandard: true,
        isImplicit: this.isImplicit,
      });
  }

  /** What `declare` declares comes with a type, and gives way to an explicit declaration. */
  implicitly(declare: () => void): void {
    this.isImplicit = true;
    declare();
    this.isImplicit = false;
  }

  operator(symbols: string, [l, r]: readonly Type[], returns: Type, native: Native): void {
    this.function(
      words(symbols)
        .map((symbol) => `"${symbol}"`)
        .join(" "),
      r ? { l, r } : { l },
      returns,
      native,
    );
  }

  /** Subprograms that are not modelled. */
  opaque(names: string, isHarmless = false): void {
    for (const name of words(names))
      this.scope.define(name, { kind: "opaque", error: unsupported(name), isHarmless, isStandard: true });
  }

  /** Types and objects that are not modelled. */
  failed(names: string): void {
    for (const name of words(names))
      this.scope.define(name, { kind: "failed", error: unsupported(name), isStandard: true });
  }
}
