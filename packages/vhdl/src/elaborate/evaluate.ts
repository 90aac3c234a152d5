import { physicalOf, realOf, realValue, roundedOf } from "../library/real.js";
import { invalid, Unmodelled } from "../limits.js";
import type { At, Node, NodeOf } from "../syntax/ast.js";
import { constant } from "../terms.js";
import type { Expression } from "../tree.js";
import { aggregateOf, stringOf } from "./aggregates.js";
import { expanded, pinned } from "./attempt.js";
import { attributeOf } from "./attributes.js";
import { callFunction } from "./calls.js";
import type { Context } from "./context.js";
import { entriesOf, simpleName } from "./lookup.js";
import { operate } from "./operators.js";
import { arrayTypeOf, elementOf, fieldOf, sliceOf } from "./parts.js";
import { canBe, isRange, namesType, possibleTypes, resolve } from "./resolve.js";
import type { Scope } from "./scope.js";
import { requireBounds, subtypeOf } from "./subtypes.js";
import {
  BOOLEAN,
  isInteger,
  isReal,
  nameOf,
  type Type,
  UNIVERSAL_INTEGER,
  UNIVERSAL_REAL,
  wholeType,
} from "./types.js";
import type { Value } from "./values.js";

export function scalarOf({ type, cells }: Value, at: At): Expression {
  if (type.kind !== "scalar") throw new Unmodelled(`expected a scalar, but found ${nameOf(type)}`, at);
  return cells[0];
}

const implicitConditions = new WeakMap<Node, Node>();

/** A condition that cannot be a boolean gets the operator `??`. */
export function conditionOf(context: Context, scope: Scope, node: Node): Expression {
  if (canBe(context, scope, node, BOOLEAN)) return evaluate(context, scope, node, BOOLEAN).cells[0];

  const types = possibleTypes(context, scope, node);
  if (
    types.length > 0 &&
    types.every(isInteger) &&
    !scope.gap &&
    scope.find('"??"').every(({ isStandard }) => isStandard)
  )
    throw invalid(`expected a value of type boolean, but found ${nameOf(types[0])}`, node.at);
  if (!implicitConditions.has(node))
    implicitConditions.set(node, { kind: "operator", operator: "??", operands: [node], at: node.at });
  return evaluate(context, scope, implicitConditions.get(node)!, BOOLEAN).cells[0];
}

/** The value of an expression. Of the expected subtype only an aggregate takes anything but the base type. */
export function evaluate(context: Context, scope: Scope, node: Node, expected?: Type): Value {
  const value = locate(context, scope, node, expected);
  return value.untracked
    ? context.tracked(value, node.at)
    : { type: value.type, cells: value.cells, home: value.home };
}

/** The value as one of the subtype. */
export function evaluateAs(context: Context, scope: Scope, node: Node, subtype: Type): Value {
  return context.fit(evaluate(context, scope, node, subtype), subtype, node.at);
}

/** As `evaluate`, for a name that is assigned to or taken apart: the result may be untracked. */
export function locate(context: Context, scope: Scope, node: Node, expected?: Type): Value {
  return pinned(
    context,
    context.nested(node.at, () => evaluateNode(context, scope, node, expected)),
  );
}

function evaluateNode(context: Context, scope: Scope, node: Node, expected?: Type): Value {
  const { at } = node;
  const meaning = resolve(context, scope, node, expected);
  const { type, routine, whole, actuals } = meaning;
  if (routine) return callFunction(context, scope, routine, actuals!, at);
  if (actuals)
    return operate(
      context,
      scope,
      node.kind === "operator" ? node.operator : simpleName(node).replaceAll('"', ""),
      meaning,
      at,
    );

  switch (node.kind) {
    case "integer":
      return { type: UNIVERSAL_INTEGER, cells: [constant(node.value)] };
    case "real":
      return realValue(UNIVERSAL_REAL, node.value, at);
    case "physical":
      return physicalOf(evaluate(context, scope, node.amount), evaluate(context, scope, node.unit), at);
    case "string":
      return stringOf(node, type);
    case "aggregate":
      return aggregateOf(context, scope, node, type);
    case "attribute":
      return attributeOf(context, scope, node);
    case "qualified":
      return evaluateAs(context, scope, node.operand, subtypeOf(context, scope, node.prefix));
    case "apply":
      return apply(context, scope, node, whole);
    default:
      if (node.kind === "select" && whole)
        return fieldOf(context, locate(context, scope, node.prefix, whole), node.name, at);
      return valueNamed(context, scope, node, type);
  }
}

function valueNamed(context: Context, scope: Scope, node: Node, type: Type): Value {
  for (const entry of entriesOf(scope, node)) {
    if (entry.kind === "literal" && entry.value.type.base === type.base) return entry.value;
    if (entry.kind !== "value") continue;
    const value = entry.get();
    if (value.home?.storage.isShared) context.activation.named.add(value.home.storage);
    return value;
  }
  throw new Unmodelled("expected a value", node.at);
}

function apply(context: Context, scope: Scope, { prefix, items, at }: NodeOf<"apply">, whole?: Type): Value {
  const [{ value: first }] = items;
  if (namesType(scope, prefix))
    return convert(context, evaluate(context, scope, first), subtypeOf(context, scope, prefix), at);
  if (!whole) return attributeOf(context, scope, prefix as NodeOf<"attribute">, first);

  let value = locate(context, scope, prefix, whole);
  for (const item of items) {
    const { index } = arrayTypeOf(value, at);
    if (isRange(scope, item.value)) {
      const bounds = requireBounds(context, scope, item.value, index);
      const [left, right] = [bounds.left, bounds.right].map((end) => expanded(context, end));
      value = sliceOf(context, value, { ...bounds, left, right }, at);
    } else value = elementOf(context, value, scalarOf(evaluate(context, scope, item.value, index), at), at);
  }
  return value;
}

function convert(context: Context, value: Value, target: Type, at: At): Value {
  const { type, cells } = value;
  if (isReal(type) && isInteger(target))
    return context.fit(roundedOf(wholeType(target), realOf(value, at), at), target, at);
  if (isInteger(type) && isReal(target))
    return context.fit(realValue(wholeType(target), realOf(value, at), at), target, at);
  if (!areCloselyRelated(type, target))
    throw new Unmodelled(`${nameOf(type)} does not convert to ${nameOf(target)}`, at);
  return context.fit({ type: { ...type, base: target.base }, cells }, target, at);
}

function areCloselyRelated(a: Type, b: Type): boolean {
  if (a.kind === "array" && b.kind === "array") return areCloselyRelated(a.element, b.element);
  return a.base === b.base || (a.base.number !== undefined && a.base.number === b.base.number);
}
