import { LIMITS, Unmodelled, unsupported, Varies } from "../limits.js";
import type { At, Declaration, Node, ObjectDeclaration, Subprogram } from "../syntax/ast.js";
import { constant, isConstant } from "../terms.js";
import { giveUp } from "./attempt.js";
import { viewOf } from "./calls.js";
import type { Context } from "./context.js";
import { evaluateAs, locate } from "./evaluate.js";
import { FunctionFlow } from "./function-flow.js";
import { entriesOf } from "./lookup.js";
import { declarePackage, declareUse } from "./packages.js";
import { wholeOf } from "./parts.js";
import { DeclarationFlow, newStorage } from "./process-flow.js";
import { namesType } from "./resolve.js";
import { areHomographs, type Entry, profileOf, type Routine, sameBases, Scope } from "./scope.js";
import { subtypeOf } from "./subtypes.js";
import { declareType } from "./type-declarations.js";
import { constrained, holdsReal, isConstrained, leavesOf, leftOf, sizeOf, type Type } from "./types.js";
import type { Storage, Value } from "./values.js";

/** Where declarations stand: that decides how long a variable lives, and who else may change it. */
export type Lifetime = "design" | "process" | "call";

export function defaultOf(context: Context, type: Type, at: At): Value {
  context.spend(sizeOf(type, at), at);
  if (type.kind === "array" && sizeOf(type, at) > 0) {
    const { cells } = defaultOf(context, type.element, at);
    return {
      type,
      cells: Array.from({ length: sizeOf(type, at) }, (_, index) => cells[index % cells.length]),
    };
  }
  return { type, cells: leavesOf(type, "", at).map((leaf) => constant(leftOf(leaf.type))) };
}

/** A declaration that is not modelled leaves unknown only what uses it. */
export function declareAll(
  context: Context,
  scope: Scope,
  declarations: readonly Declaration[],
  lifetime: Lifetime,
): void {
  for (const declaration of declarations) {
    const run = (): void => declare(context, scope, declaration, lifetime);
    try {
      if (lifetime === "call") run();
      else context.apart(new DeclarationFlow(), run);
    } catch (error) {
      if (!(error instanceof Unmodelled)) throw error;
      const mayWrite =
        lifetime === "call" && declaration.kind === "object" && context.liveness.mayWrite(declaration);
      if (
        lifetime === "call" &&
        context.flow instanceof FunctionFlow &&
        (error instanceof Varies || mayWrite)
      )
        throw error;
      if (mayWrite) giveUp(context, declaration, error, declaration.at);
      context.liveness.skip(declaration);

      // A use of the name is not to be split into cases.
      const failure = new Unmodelled(error.message, error.place);
      const isOverloadable =
        declaration.kind === "subprogram" ||
        ("signature" in declaration && declaration.signature) ||
        "isOverloadable" in declaration;
      if (declaration.kind === "use" || declaration.kind === "context") scope.gap = "operators";
      scope.define(declaration.name, { kind: isOverloadable ? "opaque" : "failed", error: failure });
      if (declaration.kind === "number")
        for (const { name } of declaration.units) scope.define(name, { kind: "failed", error: failure });
    }
  }
}

function declare(context: Context, scope: Scope, declaration: Declaration, lifetime: Lifetime): void {
  const { name, at } = declaration;
  switch (declaration.kind) {
    case "library":
      return name === "work" ? undefined : scope.define(name, context.libraries.library(name));
    case "use":
    case "context":
      return declareUse(context, scope, declaration);
    case "package":
    case "package body":
    case "package instance":
      return declarePackage(context, scope, declaration, lifetime);
    case "enumeration":
    case "number":
    case "array":
    case "record":
      return declareType(context, scope, declaration);
    case "subtype":
      return scope.define(name, { kind: "type", type: subtypeOf(context, scope, declaration.subtype) });
    case "alias":
      return declareAlias(context, scope, declaration);
    case "object":
      return declareObject(context, scope, declaration, lifetime);
    case "subprogram":
      return declareRoutine(context, scope, declaration);
    case "component":
      context.liveness.skip(declaration.ports);
      return scope.define(name, { kind: "component", header: declaration, scope: new Scope(scope) });
    case "foreign":
      for (const entry of scope.own(name)) if (entry.kind === "routine") entry.isForeign = true;
      return;
    case "binding":
      return void scope.bindings.push(declaration);
    case "unsupported":
      throw unsupported(declaration.construct, at);
  }
}

function declareAlias(
  context: Context,
  scope: Scope,
  { name, subtype, target, signature, at }: Declaration & { kind: "alias" },
): void {
  const entries = entriesOf(scope, target);
  if (signature) {
    const profile = [signature.returns, ...signature.parameters].map(
      (mark) => mark && subtypeOf(context, scope, mark),
    );
    const entry = entries.find((entry) => sameBases(profileOf(entry), profile));
    if (!entry) throw unsupported(`the alias ${name}`, at);
    return scope.define(name, entry);
  }
  if (namesType(scope, target))
    return scope.define(name, { kind: "type", type: subtypeOf(context, scope, target) });
  if (entries.length > 0 && "inside" in entries[0]) return scope.define(name, entries[0]);

  const value = locate(context, scope, target);
  const declared = subtype && subtypeOf(context, scope, subtype);
  if (declared && declared.base !== value.type.base)
    throw new Unmodelled(`${name} is not of the type of its object`, at);
  const type = declared ? constrained(declared, value.type, at) : value.type;
  scope.define(name, { kind: "value", type, get: viewOf(context, value, type, at) });
}

function declareObject(
  context: Context,
  scope: Scope,
  declaration: ObjectDeclaration,
  lifetime: Lifetime,
): void {
  const { name, spelling, initial, at } = declaration;
  const subtype = subtypeOf(context, scope, declaration.subtype);
  if (lifetime !== "call") {
    if (declaration.class !== "constant")
      return scope.define(name, stateEntry(context, declaration, subtype, lifetime));
    const remedy = "give the file of its package body too";
    return scope.define(
      name,
      constantEntry(context, declaration, subtype, initial && { node: initial, scope }, remedy),
    );
  }

  const value = initial ? evaluateAs(context, scope, initial, subtype) : defaultOf(context, subtype, at);
  const { type } = value;
  if (
    declaration.class === "constant" &&
    (context.flow instanceof FunctionFlow || value.cells.every(isConstant))
  )
    return scope.define(name, { kind: "value", type, get: () => value });

  const storage = context.flow.local(spelling, type, value.cells, at);
  if (declaration.class !== "constant") context.activation.addVariables(storage);
  scope.define(name, { kind: "value", type, get: () => wholeOf(storage, type) });
}

/** A signal, or a variable that outlives an activation. It starts with any value, whatever it is declared with. */
export function stateEntry(
  context: Context,
  declaration: ObjectDeclaration,
  type: Type,
  lifetime: Lifetime,
): Entry {
  const { spelling, initial, at } = declaration;
  if (initial) context.liveness.skip(initial);
  if (holdsReal(type)) throw unsupported("a real number that is not a constant", at);
  const role = declaration.class === "signal" ? "signal" : "variable";

  const size = sizeOf(type, at);
  if (size > LIMITS.elements) {
    const home = { storage: { name: spelling, isSignal: role === "signal", cells: [] }, positions: [] };
    const untracked = `the contents of ${spelling} are not followed, since it has over ${LIMITS.elements} scalars`;
    return { kind: "value", type, get: () => ({ type, cells: [], home, untracked }) };
  }

  // Many signals only connect instances, and no process names them.
  let storage: Storage | undefined;
  const make = (): Storage =>
    (storage ??= {
      ...newStorage(spelling, type, role, at, context.twoValued),
      isShared: lifetime === "design",
    });
  if (lifetime === "process") {
    context.spend(size, at);
    context.activation.addVariables(make());
  }
  return { kind: "value", type, get: () => wholeOf(make(), type) };
}

/** A constant or a generic. Where its value cannot be worked out, reading it gives any value of its subtype. */
export function constantEntry(
  context: Context,
  { spelling, at }: ObjectDeclaration,
  subtype: Type,
  source: { readonly node: Node; readonly scope: Scope } | undefined,
  remedy: string,
): Entry {
  try {
    if (!source) throw new Unmodelled(`${spelling} has no value (${remedy})`, at);
    const value = evaluateAs(context, source.scope, source.node, subtype);
    if (!value.cells.every(isConstant))
      throw new Unmodelled(`${spelling} is not known before the simulation starts`, at);
    return { kind: "value", type: value.type, get: () => value };
  } catch (error) {
    if (!(error instanceof Unmodelled)) throw error;
    if (source) context.liveness.skip(source.node);
    if (!isConstrained(subtype)) return { kind: "failed", error: new Unmodelled(error.message, error.place) };
    return {
      kind: "value",
      type: subtype,
      get: () => ({ type: subtype, cells: [], untracked: error.message }),
    };
  }
}

function declareRoutine(context: Context, scope: Scope, declaration: Subprogram): void {
  const { name, parameters, body } = declaration;
  const formals = parameters.map(({ name, subtype, initial }) => ({
    name,
    type: subtypeOf(context, scope, subtype),
    isOptional: initial !== undefined,
  }));
  const returns = declaration.returns && subtypeOf(context, scope, declaration.returns);
  const routine: Routine = { kind: "routine", name, formals, returns };

  const announced = [...scope.own(name), ...(scope.completes?.own(name) ?? [])].find(
    (entry): entry is Routine =>
      entry.kind === "routine" &&
      entry.source?.declaration.body === undefined &&
      !entry.native &&
      areHomographs(entry, routine),
  );
  if (!body || !announced) scope.define(name, routine);
  // The body sees what is declared up to here, itself included.
  ((body && announced) || routine).source = { declaration, scope: new Scope(scope) };
}
