import { beyond, LIMITS, Unmodelled } from "../limits.js";
import type { Declaration, Node } from "../syntax/ast.js";
import { constant } from "../terms.js";
import type { Context } from "./context.js";
import { evaluate } from "./evaluate.js";
import { defineType, type Scope } from "./scope.js";
import { rangeOf, requireBounds, staticInteger, subtypeOf } from "./subtypes.js";
import { enumeration, founding, INTEGER, isReal, numberType, type ScalarType, type Type } from "./types.js";

type Of<Kind extends Declaration["kind"]> = Declaration & { kind: Kind };

function depthOf(type: Type): number {
  if (type.kind === "scalar") return 0;
  return type.kind === "array" ? 1 + depthOf(type.element) : type.depth;
}

function breadthOf(type: Type): number {
  if (type.kind === "scalar") return 1;
  return type.kind === "array" ? breadthOf(type.element) : type.breadth;
}

export function declareType(
  context: Context,
  scope: Scope,
  declaration: Of<"enumeration" | "number" | "array" | "record">,
): void {
  const { name, at } = declaration;
  if (declaration.kind === "enumeration")
    return defineType(scope, name, enumeration(name, declaration.literals));
  if (declaration.kind === "number") return declareNumber(context, scope, declaration);

  const type =
    declaration.kind === "array"
      ? arrayType(context, scope, declaration)
      : recordType(context, scope, declaration);
  if (depthOf(type) > LIMITS.nesting) throw beyond("the nesting of types", LIMITS.nesting, at);
  if (breadthOf(type) > LIMITS.elements) throw beyond("the number of fields", LIMITS.elements, at);
  defineType(scope, name, type);
}

function declareNumber(context: Context, scope: Scope, { name, range, units, at }: Of<"number">): void {
  // Each end may be of a type of its own.
  const [left, right] =
    range.kind === "range" ? [range.left, range.right].map((end) => evaluate(context, scope, end)) : [];
  const bounds =
    range.kind === "range"
      ? {
          type: left.type as ScalarType,
          left: left.cells[0],
          right: right.cells[0],
          descending: range.descending,
        }
      : requireBounds(context, scope, range);
  if (!bounds.type.base.number || right?.type.kind === "array" || right?.type.kind === "record")
    throw new Unmodelled("expected a range of numbers", at);

  const declared = rangeOf(bounds, at);
  const number = units.length > 0 ? "physical" : isReal(bounds.type) ? "real" : "integer";
  const isShort = number === "integer" && declared.min >= INTEGER.min && declared.max <= INTEGER.max;
  const whole = numberType({ name, number }, isShort ? 32 : 64);
  defineType(scope, name, { ...whole, ...declared });
  for (const unit of units) {
    const value = {
      type: whole,
      cells: [constant(unit.value ? staticInteger(context, scope, unit.value) : 1)],
    };
    scope.define(unit.name, { kind: "value", type: whole, get: () => value });
  }
}

function arrayType(context: Context, scope: Scope, { name, indexes, element, at }: Of<"array">): Type {
  if (indexes.length > LIMITS.nesting) throw beyond("the nesting of types", LIMITS.nesting, at);
  const addDimension = (inner: Type, node: Node, dimension: number): Type => {
    const isOpen = node.kind === "constrained" && !node.range;
    const bounds = requireBounds(context, scope, isOpen ? node.mark : node);
    const range = rangeOf(bounds, node.at);
    const hasRows = dimension < indexes.length - 1;
    const whole = founding({
      kind: "array",
      base: { name },
      index: { ...bounds.type, ...range },
      element: inner,
      hasRows,
    });
    return isOpen ? whole : { ...whole, range };
  };
  return indexes.reduceRight(addDimension, subtypeOf(context, scope, element));
}

function recordType(context: Context, scope: Scope, declaration: Of<"record">): Type {
  const fields = declaration.fields.map(({ name, subtype }) => ({
    name,
    type: subtypeOf(context, scope, subtype),
  }));
  const depth = 1 + fields.reduce((most, { type }) => Math.max(most, depthOf(type)), 0);
  const breadth = fields.reduce((sum, { type }) => sum + breadthOf(type), 0);
  return founding({ kind: "record", base: { name: declaration.name }, fields, depth, breadth });
}
