import { InputError } from "@atspeed/circuit";
import { invalid, LIMITS, tooLarge, unsupported } from "../limits.js";
import type { At, Declaration, Node, ObjectDeclaration, Subprogram } from "../syntax/ast.js";
import { constant, isConstant, isTrue } from "../terms.js";
import { sameProfile, viewOf } from "./calls.js";
import type { Context } from "./context.js";
import { evaluate } from "./evaluate.js";
import { wholeOf } from "./names.js";
import { newStorage } from "./process-flow.js";
import type { Routine, Scope } from "./scope.js";
import { rangeOf, requireBounds, staticRange, subtypeOf } from "./subtypes.js";
import { enumeration, INTEGER, leavesOf, leftOf, type Type } from "./types.js";
import type { Value } from "./values.js";

/** Where declarations stand: that decides how long a variable lives, and who else may change it. */
type Lifetime = "design" | "process" | "call";

export function defaultOf(type: Type, at: At): Value {
  return { type, cells: leavesOf(type, "", at).map((leaf) => constant(leftOf(leaf.type))) };
}

export function defineType(scope: Scope, name: string, type: Type): void {
  scope.define(name, { kind: "type", type });
  if (type.kind !== "scalar") return;
  type.literals?.forEach((literal, position) => {
    scope.define(literal, { kind: "literal", value: { type, cells: [constant(position)] } });
  });
}

export function declareAll(
  context: Context,
  scope: Scope,
  declarations: readonly Declaration[],
  lifetime: Lifetime,
): void {
  for (const declaration of declarations) {
    try {
      declare(context, scope, declaration, lifetime);
    } catch (error) {
      // Going on without an operator would silently bring in the predefined one.
      const isVital = lifetime === "call" || declaration.kind === "use" || declaration.name.startsWith('"');
      if (isVital || !(error instanceof InputError)) throw error;
      context.warn(
        `${declaration.name} is left out, and any use of it is an error: ${error.problem}`,
        declaration.at,
      );
      const isOverload = declaration.kind === "subprogram" && scope.entries.has(declaration.name);
      if (!isOverload) scope.define(declaration.name, { kind: "failed", error });
    }
  }
}

function depthOf(type: Type): number {
  if (type.kind === "scalar") return 0;
  if (type.kind === "array") return 1 + depthOf(type.element);
  return type.depth;
}

function declare(context: Context, scope: Scope, declaration: Declaration, lifetime: Lifetime): void {
  const { name, at } = declaration;
  const subtype = (node: Node): Type => {
    const type = subtypeOf(context, scope, node);
    if (depthOf(type) >= LIMITS.nesting) throw tooLarge("the nesting of types", LIMITS.nesting, at);
    return type;
  };
  switch (declaration.kind) {
    case "use": {
      const [library, unit, item] = declaration.path;
      if (item === undefined) return;
      const from = context.findPackage(library, unit, at);
      if (!from)
        throw invalid(`the package ${library}.${unit} is not known`, at, "Give the file that holds it too");
      return scope.use(from, item === "all" ? undefined : item);
    }
    case "enumeration":
      return defineType(scope, name, enumeration(name, declaration.literals));
    case "integer":
      return defineType(scope, name, {
        ...INTEGER,
        base: { name },
        ...staticRange(context, scope, declaration.range),
      });
    case "array": {
      if (declaration.indexes.length > LIMITS.nesting)
        throw tooLarge("the nesting of types", LIMITS.nesting, at);
      const type = declaration.indexes.reduceRight((element, node, dimension): Type => {
        const isOpen = node.kind === "constrained" && !node.range;
        const bounds = requireBounds(context, scope, isOpen ? node.mark : node);
        const range = rangeOf(bounds, node);
        const hasRows = dimension < declaration.indexes.length - 1;
        const index = { ...bounds.type, ...range };
        return { kind: "array", base: { name }, index, element, range: isOpen ? undefined : range, hasRows };
      }, subtype(declaration.element));
      return defineType(scope, name, type);
    }
    case "record": {
      const fields = declaration.fields.map((field) => ({ name: field.name, type: subtype(field.subtype) }));
      const depth = 1 + fields.reduce((most, { type }) => Math.max(most, depthOf(type)), 0);
      return defineType(scope, name, { kind: "record", base: { name }, fields, depth });
    }
    case "subtype":
      return scope.define(name, { kind: "type", type: subtype(declaration.subtype) });
    case "alias": {
      const target = evaluate(context, scope, declaration.target);
      const { type } = declaration.subtype ? context.fit(target, subtype(declaration.subtype), at) : target;
      const positions = target.home?.positions;
      if (positions && !(positions.length === 1 && isTrue(positions[0].when)))
        throw unsupported("an alias of a computed element", at);
      return scope.define(name, { kind: "value", get: viewOf(target, type) });
    }
    case "object":
      return declareObject(context, scope, declaration, lifetime);
    case "subprogram":
      return declareRoutine(context, scope, declaration);
    case "unsupported":
      throw unsupported(declaration.construct, at);
  }
}

function declareObject(
  context: Context,
  scope: Scope,
  declaration: ObjectDeclaration,
  lifetime: Lifetime,
): void {
  const { name, spelling, initial, at } = declaration;
  const subtype = subtypeOf(context, scope, declaration.subtype);
  if (declaration.class !== "constant" && lifetime !== "call") {
    const role = declaration.class === "signal" ? "signal" : "variable";
    const storage = newStorage(spelling, subtype, role, at, context.twoValued);
    context.spend(storage.cells.length, at);
    if (lifetime === "design") context.addVolatile(storage.variables!);
    return scope.define(name, { kind: "value", get: () => wholeOf(storage, subtype) });
  }
  if (!initial && declaration.class === "constant") {
    const error = invalid(
      `the constant ${spelling} has no value`,
      at,
      "Give the file of its package body too",
    );
    return scope.define(name, { kind: "failed", error });
  }
  const value = initial
    ? context.fit(evaluate(context, scope, initial, subtype), subtype, at)
    : defaultOf(subtype, at);
  if (declaration.class === "constant" && value.cells.every(isConstant)) {
    return scope.define(name, { kind: "value", get: () => value });
  }
  if (lifetime !== "call")
    throw unsupported(`a constant such as ${spelling}, which depends on a signal or variable,`, at);
  const storage = context.flow.local(spelling, value.type, value.cells, at);
  scope.define(name, { kind: "value", get: () => wholeOf(storage, value.type) });
}

function declareRoutine(context: Context, scope: Scope, declaration: Subprogram): void {
  const parameters = declaration.parameters.map(({ subtype }) => subtypeOf(context, scope, subtype));
  const returns = declaration.returns && subtypeOf(context, scope, declaration.returns);
  const routine: Routine = { kind: "routine", declaration, scope, parameters, returns };
  const announced = scope
    .find(declaration.name)
    .find(
      (entry): entry is Routine =>
        entry.kind === "routine" && !entry.declaration.body && sameProfile(entry, routine),
    );
  if (announced) Object.assign(announced, { declaration, scope });
  else scope.define(declaration.name, routine);
}
