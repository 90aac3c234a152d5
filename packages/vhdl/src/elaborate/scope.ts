// Which declarations a name may stand for, by the rules of visibility (IEEE 1076-2008, 12.3 and 12.4).
import { Unmodelled } from "../limits.js";
import type { At, Binding, Header, Node, Subprogram } from "../syntax/ast.js";
import { constant } from "../terms.js";
import type { Base, Type } from "./types.js";
import type { Elaboration, Value } from "./values.js";

interface Formal {
  readonly name: string;
  readonly type: Type;
  readonly isOptional: boolean;
}

/** A function of a standard package. `name` has no quotes. Optional arguments that are not given are left out. */
export type Native = (values: Value[], call: { context: Elaboration; name: string; at: At }) => Value;

export interface Routine {
  readonly kind: "routine";
  readonly name: string;
  readonly formals: readonly Formal[];
  readonly returns?: Type;
  readonly native?: Native;
  /** The language declares it with its type, so that any explicit declaration hides it. */
  readonly isImplicit?: boolean;
  isForeign?: boolean;
  /** A declaration in a package is replaced by its body. */
  source?: { readonly declaration: Subprogram; readonly scope: Scope };
}

/** A package, a library, or what a label names. */
export interface Namespace {
  own(name: string): readonly Entry[];
}

export type Entry = { readonly isStandard?: boolean } & (
  | { readonly kind: "value"; readonly type: Type; readonly get: () => Value }
  | { readonly kind: "type"; readonly type: Type }
  | { readonly kind: "literal"; readonly value: Value }
  | Routine
  /** A subprogram of which not even the profile is known. A harmless procedure changes nothing that is modelled. */
  | { readonly kind: "opaque"; readonly error: Unmodelled; readonly isHarmless?: boolean }
  | { readonly kind: "library"; readonly name?: string; readonly inside: Namespace }
  | { readonly kind: "package"; readonly inside: Namespace }
  /** A package with generics, which only an instance brings to life. */
  | { readonly kind: "template"; readonly instantiate: (map: GenericMap, at: At) => Scope }
  | { readonly kind: "component"; readonly header: Header; readonly scope: Scope }
  /** A declaration that could not be elaborated. Only a use of it leaves anything unknown. */
  | { readonly kind: "failed"; readonly error: Unmodelled }
);

/** The actual of a generic or a port, with the scope to read it in. */
export type GenericMap = (name: string, position: number) => { node: Node; scope: Scope } | undefined;

/** What a package that is not given may hold. */
type Gap = "names" | "operators";

interface Visible {
  readonly direct: readonly Entry[];
  readonly used: readonly Entry[];
}

const NOTHING: Visible = { direct: [], used: [] };

const overloads = ({ kind }: Entry): boolean => kind === "literal" || kind === "routine" || kind === "opaque";
const flavourOf = (type?: Type): string | undefined => (type?.kind === "array" ? type.flavour : undefined);

/** The result, if any, and then the parameters. */
export function profileOf(entry: Entry): (Type | undefined)[] {
  if (entry.kind === "literal") return [entry.value.type];
  return entry.kind === "routine" ? [entry.returns, ...entry.formals.map(({ type }) => type)] : [];
}

export function sameBases(a: readonly (Type | undefined)[], b: readonly (Type | undefined)[]): boolean {
  return a.length > 0 && a.length === b.length && a.every((type, index) => type?.base === b[index]?.base);
}

/** How many types of two profiles are std_logic_vector in one and std_ulogic_vector in the other. */
export function flavourClashes(a: readonly (Type | undefined)[], b: readonly (Type | undefined)[]): number {
  return a.filter(
    (type, index) => flavourOf(type) && flavourOf(b[index]) && flavourOf(type) !== flavourOf(b[index]),
  ).length;
}

export function areHomographs(first: Entry, second: Entry): boolean {
  const [a, b] = [profileOf(first), profileOf(second)];
  return sameBases(a, b) && flavourClashes(a, b) === 0;
}

/** The inner entries, and those of the outer ones that they do not hide. */
function hiding(inner: readonly Entry[], outer: readonly Entry[]): readonly Entry[] {
  if (inner.length === 0) return outer;
  if (outer.length === 0 || !overloads(inner[0])) return inner;
  return [
    ...inner,
    ...outer.filter((entry) => overloads(entry) && !inner.some((own) => areHomographs(own, entry))),
  ];
}

export function defineType(scope: Scope, name: string, type: Type, isStandard?: boolean): void {
  scope.define(name, { kind: "type", type, isStandard });
  if (type.kind !== "scalar") return;
  type.literals?.forEach((literal, position) => {
    scope.define(literal, { kind: "literal", value: { type, cells: [constant(position)] }, isStandard });
  });
}

/** The package that declares a type, where its operators are found even if no use clause names them. */
export const homes = new WeakMap<Base, Namespace>();

export class Scope implements Namespace {
  /** What has been worked out about the expressions here. Scopes that declare no types of their own share it. */
  readonly memo: Map<Node, unknown>;
  /** The configuration specifications of this region. */
  readonly bindings: Binding[] = [];
  gap: Gap | undefined;
  /** For the body of a package, its declaration. */
  completes: Scope | undefined;
  private readonly entries = new Map<string, { entry: Entry; order: number }[]>();
  private readonly uses: { from: Namespace; only?: string; order: number }[] = [];
  private readonly labels = new Map<string, Scope>();
  private count = 0;
  /** How much of the parent had been declared when this scope began. What came later is not visible. */
  private readonly horizon: number;
  private readonly inherited = new Map<string, Visible>();

  constructor(
    private readonly parent?: Scope,
    sharesMemo = false,
  ) {
    this.horizon = parent?.count ?? 0;
    this.gap = parent?.gap;
    this.memo = parent && sharesMemo ? parent.memo : new Map<Node, unknown>();
  }

  define(name: string, entry: Entry): void {
    const earlier = overloads(entry) ? this.entries.get(name)?.filter((other) => overloads(other.entry)) : [];
    this.entries.set(name, [...(earlier ?? []), { entry, order: this.count++ }]);
  }

  /** Gives a deferred constant its value. */
  complete(name: string, entry: Entry): void {
    for (const slot of this.entries.get(name) ?? []) slot.entry = entry;
  }

  use(from: Namespace, only?: string): void {
    this.uses.push({ from, only, order: this.count++ });
  }

  /** Lets `label.name` reach into this scope from inside it. */
  label(label: string | undefined): this {
    if (label) this.labels.set(label.toLowerCase(), this);
    return this;
  }

  labelled(label: string): Scope | undefined {
    return this.labels.get(label) ?? this.parent?.labelled(label);
  }

  own(name: string, horizon = Infinity): readonly Entry[] {
    return this.entries.get(name)?.flatMap(({ entry, order }) => (order < horizon ? [entry] : [])) ?? [];
  }

  /** The visible meanings of a name: one that cannot be overloaded, or any number that can. */
  find(name: string): readonly Entry[] {
    const { direct, used } = this.visible(name, Infinity);
    if (direct.length > 0 || used.length < 2 || used.every(overloads)) return hiding(direct, used);

    // Our standard packages have the names of every revision, which older code is free to declare itself.
    const given = used.filter(({ isStandard }) => !isStandard);
    if (given.length === 1 || (given.length > 1 && given.every(overloads))) return given;
    const [first] = used;
    if (used.every((entry) => entry.kind === "type" && first.kind === "type" && entry.type === first.type))
      return [first];
    return [{ kind: "failed", error: new Unmodelled(`several use clauses make a ${name} visible`) }];
  }

  private visible(name: string, horizon: number): Visible {
    const own = this.own(name, horizon);
    if (own.length > 0 && !overloads(own[0])) return { direct: own, used: [] };

    let outer = this.inherited.get(name);
    if (!outer) this.inherited.set(name, (outer = this.parent?.visible(name, this.horizon) ?? NOTHING));
    if (own.length === 0 && this.uses.length === 0) return outer;

    const used = this.uses.flatMap(({ from, only = name, order }) =>
      only === name && order < horizon ? from.own(name) : [],
    );
    return { direct: hiding(own, outer.direct), used: [...new Set([...used, ...outer.used])] };
  }
}
