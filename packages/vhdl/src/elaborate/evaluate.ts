import { invalid, unsupported } from "../limits.js";
import type { At, Node, NodeOf } from "../syntax/ast.js";
import { constant } from "../terms.js";
import type { Expression } from "../tree.js";
import { aggregateOf, stringOf } from "./aggregates.js";
import { attributeOf } from "./attributes.js";
import { callFunction } from "./calls.js";
import type { Context } from "./context.js";
import { arrayTypeOf, elementOf, entriesOf, fieldOf, sliceOf } from "./names.js";
import { operate } from "./operators.js";
import type { Entry, Scope } from "./scope.js";
import { boundsOf, subtypeOf } from "./subtypes.js";
import { BOOLEAN, compatible, INTEGER, nameOf, type Type } from "./types.js";
import type { Value } from "./values.js";

export function scalarOf({ type, cells }: Value, at: At): Expression {
  if (type.kind !== "scalar") throw invalid(`expected a scalar, but found ${nameOf(type)}`, at);
  return cells[0];
}

export function conditionOf(context: Context, scope: Scope, node: Node): Expression {
  return context.fit(evaluate(context, scope, node, BOOLEAN), BOOLEAN, node.at).cells[0];
}

/** Whether only the context can tell the node's type. */
export function needsHint(scope: Scope, node: Node): boolean {
  const pending = [node];
  for (const next of pending) {
    if (next.kind === "operator" && ["&", "not", "and", "or", "xor"].includes(next.operator)) {
      pending.push(...next.operands);
    } else if (next.kind === "name") {
      if (scope.find(next.name).filter(({ kind }) => kind === "literal").length < 2) return false;
    } else if (next.kind !== "string" && next.kind !== "aggregate") return false;
  }
  return true;
}

/** An operand has no index constraint, so a named aggregate there runs in the direction of the index subtype. */
export function asOperand(type: Type | undefined): Type | undefined {
  if (type?.kind !== "array" || !type.range) return type;
  return { ...type, range: { ...type.range, descending: type.index.descending } };
}

/** Two operands, of which one may lend the other its type. */
export function evaluatePair(context: Context, scope: Scope, nodes: readonly Node[], hint?: Type): Value[] {
  const first = needsHint(scope, nodes[0]) && !needsHint(scope, nodes[1]) ? 1 : 0;
  const values: Value[] = [];
  values[first] = evaluate(context, scope, nodes[first], asOperand(hint));
  values[1 - first] = evaluate(context, scope, nodes[1 - first], asOperand(values[first].type));
  return values;
}

/** `hint` settles the type of literals and overloaded names. The value need not be of that type. */
export function evaluate(context: Context, scope: Scope, node: Node, hint?: Type): Value {
  return context.nested(node.at, () => evaluateNode(context, scope, node, hint));
}

function evaluateNode(context: Context, scope: Scope, node: Node, hint?: Type): Value {
  const { at } = node;
  switch (node.kind) {
    case "integer":
      return { type: INTEGER, cells: [constant(node.value)] };
    case "string":
      return stringOf(node, hint);
    case "aggregate":
      return aggregateOf(context, scope, node, hint);
    case "operator":
      return operate(context, scope, node, hint);
    case "attribute":
      return attributeOf(context, scope, node);
    case "qualified": {
      const type = subtypeOf(context, scope, node.prefix);
      return context.fit(evaluate(context, scope, node.operand, type), type, at);
    }
    case "apply":
      return apply(context, scope, node, hint);
    case "name":
    case "select": {
      const entries = entriesOf(context, scope, node);
      if (entries.length === 0 && node.kind === "select") {
        return fieldOf(context, evaluate(context, scope, node.prefix), node.name, at);
      }
      if (entries[0].kind === "value") return entries[0].get();
      return (
        literalOf(entries, node, hint) ?? callFunction(context, scope, entries, { ...node, items: [] }, hint)
      );
    }
    case "unsupported":
      throw unsupported(node.construct, at);
    default:
      throw invalid("expected a value, but found a range or a choice", at);
  }
}

function literalOf(
  entries: readonly Entry[],
  node: { name: string; at: At },
  hint?: Type,
): Value | undefined {
  const values = entries.flatMap((entry) => (entry.kind === "literal" ? [entry.value] : []));
  if (values.length < 2) return values[0];
  const wanted = hint?.kind === "array" ? hint.element : hint;
  const value = wanted && values.find(({ type }) => compatible(type, wanted));
  if (!value) throw invalid(`the type of ${node.name} is not clear`, node.at, "Qualify it, as in bit'('1')");
  return value;
}

function apply(context: Context, scope: Scope, node: NodeOf<"apply">, hint?: Type): Value {
  const { prefix, items, at } = node;
  if (prefix.kind === "attribute") return attributeOf(context, scope, prefix, items[0].value);
  const entries = entriesOf(context, scope, prefix);
  if (entries[0]?.kind === "type")
    return convert(context, evaluate(context, scope, items[0].value), entries[0].type, at);
  if (entries.length > 0 && entries[0].kind !== "value" && "name" in prefix) {
    return callFunction(context, scope, entries, { name: prefix.name, items, at }, hint);
  }
  let value = evaluate(context, scope, prefix);
  for (const item of items) {
    const { index } = arrayTypeOf(value, at);
    const bounds = boundsOf(context, scope, item.value, index);
    if (bounds) value = sliceOf(context, value, bounds, at);
    else value = elementOf(context, value, scalarOf(evaluate(context, scope, item.value, index), at), at);
  }
  return value;
}

function convert(context: Context, { type, cells }: Value, target: Type, at: At): Value {
  return context.fit(
    { type: type.kind === "array" ? { ...type, base: undefined } : type, cells },
    target,
    at,
  );
}
