import { Unmodelled } from "../limits.js";
import type { At, Node, NodeOf } from "../syntax/ast.js";
import { constant } from "../terms.js";
import type { Context } from "./context.js";
import { evaluate, locate, scalarOf } from "./evaluate.js";
import { entriesOf } from "./lookup.js";
import type { Bounds } from "./parts.js";
import { canBe, namesType, possibleTypes } from "./resolve.js";
import type { Scope } from "./scope.js";
import {
  fixedRange,
  INTEGER,
  isInteger,
  leftOf,
  type Range,
  rightOf,
  type ScalarType,
  type Type,
  wholeType,
} from "./types.js";
import { constantOf } from "./values.js";

export function subtypeOf(context: Context, scope: Scope, node: Node): Type {
  if (node.kind === "constrained" && node.range) {
    const mark = subtypeOf(context, scope, node.mark);
    if (mark.kind !== "scalar") throw new Unmodelled("only a scalar type takes a range constraint", node.at);
    return { ...mark, ...staticRange(context, scope, node.range, mark) };
  }
  if (node.kind === "attribute" && namesType(scope, node)) {
    let type = prefixType(context, scope, node.prefix);
    if (node.name !== "element") return node.name === "base" ? wholeType(type) : type;
    while (type.kind === "array" && type.hasRows) type = type.element;
    if (type.kind === "array") return type.element;
  }
  const [mark, constraints] = splitConstraints(node);
  if (constraints.length > 0) return constrain(context, scope, subtypeOf(context, scope, mark), constraints);

  const [entry] = entriesOf(scope, node);
  if (entry?.kind !== "type") throw new Unmodelled("expected the name of a type", node.at);
  return entry.type;
}

/** `name(a)(b)` as the name and its constraints, the outermost first. */
function splitConstraints(node: Node): [Node, NodeOf<"apply">[]] {
  const constraints: NodeOf<"apply">[] = [];
  let mark = node;
  for (; mark.kind === "apply"; mark = mark.prefix) constraints.unshift(mark);
  return [mark, constraints];
}

function constrain(context: Context, scope: Scope, type: Type, [first, ...rest]: NodeOf<"apply">[]): Type {
  if (!first) return type;
  if (type.kind === "record") {
    const given = first.items.map(({ value }) => splitConstraints(value));
    const fields = type.fields.map(({ name, type }) => {
      const constraints = given.find(([field]) => field.kind === "name" && field.name === name)?.[1];
      return { name, type: constrain(context, scope, type, constraints ?? []) };
    });
    return { ...type, fields };
  }
  const constrainRows = (rows: Type, dimension: number): Type => {
    if (dimension === first.items.length) return constrain(context, scope, rows, rest);
    if (rows.kind !== "array") throw new Unmodelled("only an array type takes an index constraint", first.at);
    const { value } = first.items[dimension];
    const range = value.kind === "open" ? rows.range : staticRange(context, scope, value, rows.index);
    return { ...rows, range, element: constrainRows(rows.element, dimension + 1) };
  };
  return constrainRows(type, 0);
}

/** The subtype that an attribute of this prefix speaks of. */
export function prefixType(context: Context, scope: Scope, prefix: Node): Type {
  if (namesType(scope, prefix)) return subtypeOf(context, scope, prefix);
  return context.unchecked(() => locate(context, scope, prefix)).type;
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
  if (type.kind !== "array")
    throw new Unmodelled("this attribute needs a scalar type or an array", prefix.at);
  return { ...type.index, ...((onlyLength && type.range) || fixedRange(type, prefix.at)) };
}

/** The type that both ends of a range can have. */
function rangeType(context: Context, scope: Scope, { left, right, at }: NodeOf<"range">): Type {
  const types = [left, right]
    .flatMap((end) => possibleTypes(context, scope, end))
    .filter((type) => canBe(context, scope, left, type) && canBe(context, scope, right, type));
  const type = types.find(({ base }) => base.isUniversal) ?? types[0];
  if (!type) throw new Unmodelled("the type of this range is not clear", at);
  return wholeType(type);
}

export function requireBounds(context: Context, scope: Scope, node: Node, expected?: Type): Bounds {
  if (node.kind === "range") {
    const type = expected ?? rangeType(context, scope, node);
    const [left, right] = [node.left, node.right].map((end) =>
      scalarOf(evaluate(context, scope, end, type), node.at),
    );
    const concrete = type.base.isUniversal && isInteger(type) ? INTEGER : (type as ScalarType);
    return { type: concrete, left, right, descending: node.descending };
  }
  if (node.kind === "constrained" && node.range)
    return requireBounds(context, scope, node.range, subtypeOf(context, scope, node.mark));

  const [name, dimension] = node.kind === "apply" ? [node.prefix, node.items[0].value] : [node];
  const isAttribute = name.kind === "attribute" && ["range", "reverse_range"].includes(name.name);
  const type = isAttribute
    ? extentOf(context, scope, name.prefix, dimension)
    : subtypeOf(context, scope, node);
  if (type.kind !== "scalar") throw new Unmodelled("expected a range", node.at);
  const ordered = isAttribute && name.name !== "range" ? { ...type, descending: !type.descending } : type;
  return {
    type,
    left: constant(leftOf(ordered)),
    right: constant(rightOf(ordered)),
    descending: ordered.descending,
  };
}

export function rangeOf({ left, right, descending }: Bounds, at: At): Range {
  const [min, max] = (descending ? [right, left] : [left, right]).map((end) => constantOf(end, at));
  return { min, max, descending };
}

export function staticRange(context: Context, scope: Scope, node: Node, expected?: Type): Range {
  return rangeOf(requireBounds(context, scope, node, expected), node.at);
}

export function staticInteger(context: Context, scope: Scope, node: Node, expected?: Type): bigint {
  return constantOf(scalarOf(evaluate(context, scope, node, expected), node.at), node.at);
}
