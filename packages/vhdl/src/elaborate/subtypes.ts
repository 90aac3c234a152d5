import { invalid, unsupported } from "../limits.js";
import type { Node } from "../syntax/ast.js";
import { constant, isConstant } from "../terms.js";
import type { Expression } from "../tree.js";
import type { Context } from "./context.js";
import { evaluate, evaluatePair, scalarOf } from "./evaluate.js";
import { entriesOf } from "./names.js";
import type { Scope } from "./scope.js";
import { type ArrayType, leftOf, type Range, rightOf, type ScalarType, type Type } from "./types.js";

/** A range whose bounds may be computed. */
export interface Bounds {
  readonly type: ScalarType;
  readonly left: Expression;
  readonly right: Expression;
  readonly descending: boolean;
}

function typeMark(context: Context, scope: Scope, node: Node): Type | undefined {
  const [entry] = entriesOf(context, scope, node);
  return entry?.kind === "type" ? entry.type : undefined;
}

export function subtypeOf(context: Context, scope: Scope, node: Node): Type {
  if (node.kind === "constrained" && node.range) {
    const mark = subtypeOf(context, scope, node.mark);
    if (mark.kind !== "scalar") throw invalid("only a scalar type takes a range constraint", node.at);
    return { ...mark, ...staticRange(context, scope, node.range, mark) };
  }
  if (node.kind === "apply") {
    const constrain = (type: Type, dimension: number): Type => {
      if (dimension === node.items.length) return type;
      if (type.kind !== "array") throw invalid("only an array type takes an index constraint", node.at);
      const range = staticRange(context, scope, node.items[dimension].value, type.index);
      return { ...type, range, element: constrain(type.element, dimension + 1) };
    };
    return constrain(subtypeOf(context, scope, node.prefix), 0);
  }
  const type = typeMark(context, scope, node);
  if (!type) throw invalid("expected the name of a type", node.at);
  return type;
}

/** The type that an attribute of this prefix speaks of. */
export function prefixType(context: Context, scope: Scope, prefix: Node): Type {
  return typeMark(context, scope, prefix) ?? evaluate(context, scope, prefix).type;
}

/** The index subtype of one dimension of an array, or a scalar type itself. */
export function extentOf(
  context: Context,
  scope: Scope,
  prefix: Node,
  dimension?: Node,
  onlyLength = false,
): ScalarType {
  let type = prefixType(context, scope, prefix);
  if (type.kind === "scalar") return type;
  let skip = dimension ? staticInteger(context, scope, dimension) - 1n : 0n;
  for (; skip > 0n && type.kind === "array"; skip--) type = type.element;
  const { index, range, hasMovingBounds } = type as Partial<ArrayType>;
  if (hasMovingBounds && !onlyLength)
    throw unsupported("asking for the bounds of a computed slice", prefix.at);
  if (!index || !range)
    throw invalid("this attribute needs a scalar type or an array with bounds", prefix.at);
  return { ...index, ...range };
}

/** Nothing if the node is a value, not a range. */
export function boundsOf(context: Context, scope: Scope, node: Node, hint?: Type): Bounds | undefined {
  if (node.kind === "range") {
    const [left, right] = evaluatePair(context, scope, [node.left, node.right], hint);
    const ends = { left: scalarOf(left, node.at), right: scalarOf(right, node.at) };
    return { type: left.type as ScalarType, ...ends, descending: node.descending };
  }
  const [name, dimension] = node.kind === "apply" ? [node.prefix, node.items[0].value] : [node];
  let type: Type | undefined;
  if (name.kind === "attribute" && ["range", "reverse_range"].includes(name.name)) {
    type = extentOf(context, scope, name.prefix, dimension);
    if (name.name !== "range") type = { ...type, descending: !type.descending };
  } else if (node.kind === "constrained")
    return node.range && boundsOf(context, scope, node.range, typeMark(context, scope, node.mark));
  else type = typeMark(context, scope, node);
  if (type?.kind !== "scalar") return undefined;
  return { type, left: constant(leftOf(type)), right: constant(rightOf(type)), descending: type.descending };
}

export function requireBounds(context: Context, scope: Scope, node: Node, hint?: Type): Bounds {
  const bounds = boundsOf(context, scope, node, hint);
  if (!bounds) throw invalid("expected a range", node.at);
  return bounds;
}

export function rangeOf({ left, right, descending }: Bounds, node: Node): Range {
  const [min, max] = (descending ? [right, left] : [left, right]).map((end) => constantOf(end, node));
  return { min, max, descending };
}

export function staticRange(context: Context, scope: Scope, node: Node, hint?: Type): Range {
  return rangeOf(requireBounds(context, scope, node, hint), node);
}

export function staticInteger(context: Context, scope: Scope, node: Node, hint?: Type): bigint {
  return constantOf(scalarOf(evaluate(context, scope, node, hint), node.at), node);
}

export function constantOf(term: Expression, { at }: Pick<Node, "at">): bigint {
  if (!isConstant(term))
    throw invalid("this value must be known before the process runs", at, "Use a constant");
  return term.min;
}
