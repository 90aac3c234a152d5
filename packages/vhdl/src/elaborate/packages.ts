// Packages, their instances, and the clauses that make them visible.
import { invalid, Unmodelled } from "../limits.js";
import type { Declaration, Package } from "../syntax/ast.js";
import type { Context } from "./context.js";
import { declareAll, type Lifetime } from "./declare.js";
import { bindGenerics, mapOf } from "./generics.js";
import { entriesOf } from "./lookup.js";
import { type Entry, type GenericMap, homes, type Namespace, Scope } from "./scope.js";

type Of<Kind extends Declaration["kind"]> = Declaration & { kind: Kind };

/** Packages that declare no operator on the standard types: the rest of IEEE's, and the vendors' lists of cells. */
const WITHOUT_OPERATORS = /^(ieee\.(fixed|float|vital|math)|std\.)|components$|\.attributes$/;

export function declareUse(context: Context, scope: Scope, { kind, path, at }: Of<"use" | "context">): void {
  const lookUp = (from: Namespace | undefined, name: string): readonly Entry[] => from?.own(name) ?? [];
  const inside = ([entry]: readonly Entry[]): Namespace | undefined =>
    entry && "inside" in entry ? entry.inside : undefined;
  const [first] = scope.find(path[0]);
  const holder = path
    .slice(1, -1)
    .reduce((from, name) => inside(lookUp(from, name)), first && inside([first]));
  const item = path.at(-1)!;

  if (kind === "context") {
    const clauses = holder && context.libraries.context(holder, item);
    if (clauses) return context.nested(at, () => declareAll(context, scope, clauses, "design"), 20);
  } else if (holder && item === "all") return scope.use(holder);
  else if (holder) {
    // Naming a type also makes its literals visible.
    const [entry] = holder.own(item);
    const literals = entry?.kind === "type" && entry.type.kind === "scalar" ? entry.type.literals : undefined;
    for (const name of [item, ...(literals ?? [])]) scope.use(holder, name);
    return;
  }

  const unit = path.slice(0, 2).join(".");
  const problem = `the ${kind === "use" ? "package" : kind} ${unit} is not known`;
  if (path[0] === "work" && first && "inside" in first && first.inside.own(path[1]).length === 0)
    throw invalid(problem, at, "Give the file that holds it too");
  context.warn(`${problem}, which leaves unknown the paths that use it. Give the file that holds it too`, at);
  if (scope.gap !== "operators") scope.gap = WITHOUT_OPERATORS.test(unit) ? "names" : "operators";
}

/** The body of a package, with the context clause that stands before it. */
type BodyOf = () => readonly Declaration[] | undefined;

function elaborateBody(
  context: Context,
  declared: Scope,
  declarations: readonly Declaration[],
  lifetime: Lifetime,
): void {
  const scope = new Scope(declared);
  scope.completes = declared;
  for (const declaration of declarations) {
    declareAll(context, scope, [declaration], lifetime);
    // The body gives deferred constants their values, and shows nothing else.
    const [entry] = declaration.kind === "object" ? scope.own(declaration.name) : [];
    if (entry) declared.complete(declaration.name, entry);
  }
}

/** `announce` hears what the name of the package stands for. It does so early, since the body may name its own package. */
export function elaboratePackage(
  context: Context,
  outer: Scope,
  declaration: Exclude<Package, { kind: "package body" }>,
  bodyOf: BodyOf,
  announce: (entry: Entry) => void,
  lifetime: Lifetime = "design",
): void {
  const { name, genericMap, at } = declaration;
  if (declaration.kind === "package instance") {
    const [template] = entriesOf(outer, declaration.template);
    if (template?.kind !== "template")
      throw new Unmodelled(`the package that ${name} instantiates has no generics`, at);
    return announce({ kind: "package", inside: template.instantiate(mapOf(genericMap, outer), at) });
  }

  const around = new Scope(outer);
  const elaborate = (scope: Scope, map: GenericMap): Scope => {
    bindGenerics(context, scope, declaration.generics, map);
    declareAll(context, scope, declaration.declarations, lifetime);
    for (const { kind, name } of declaration.declarations) {
      const [entry] = kind === "subtype" || kind === "alias" ? [] : scope.own(name);
      if (entry?.kind === "type") homes.set(entry.type.base, scope);
    }
    elaborateBody(context, scope, bodyOf() ?? [], lifetime);
    return scope;
  };
  const newScope = (): Scope => new Scope(around).label(name);
  if (declaration.generics.length > 0 && !genericMap)
    return announce({
      kind: "template",
      instantiate: (map, at) => context.nested(at, () => elaborate(newScope(), map), 8),
    });

  const scope = newScope();
  announce({ kind: "package", inside: scope });
  elaborate(scope, mapOf(genericMap, outer));
}

/** The bodies of packages with generics that are declared inside another unit. */
const localBodies = new WeakMap<Entry, readonly Declaration[]>();

/** A package that is declared inside another unit. */
export function declarePackage(
  context: Context,
  scope: Scope,
  declaration: Package,
  lifetime: Lifetime,
): void {
  const { name } = declaration;
  if (declaration.kind !== "package body") {
    const bodyOf: BodyOf = () => localBodies.get(scope.own(name)[0]);
    return elaboratePackage(
      context,
      scope,
      declaration,
      bodyOf,
      (entry) => scope.define(name, entry),
      lifetime,
    );
  }
  const [entry] = scope.find(name);
  if (entry?.kind === "template") localBodies.set(entry, declaration.declarations);
  else if (entry?.kind === "package" && entry.inside instanceof Scope) {
    // Its scope is that of the declaration, which does not see what was declared since.
    entry.inside.gap ??= "names";
    elaborateBody(context, entry.inside, declaration.declarations, lifetime);
  }
}
