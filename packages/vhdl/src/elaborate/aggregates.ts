import { invalid } from "../limits.js";
import type { Node, NodeOf } from "../syntax/ast.js";
import { constant } from "../terms.js";
import type { Interval } from "../tree.js";
import type { Context } from "./context.js";
import { evaluate } from "./evaluate.js";
import type { Scope } from "./scope.js";
import { boundsOf, rangeOf, staticInteger } from "./subtypes.js";
import {
  type ArrayType,
  indexAt,
  lengthOf,
  NATURAL,
  type RecordType,
  sizeOf,
  type Type,
  withLength,
} from "./types.js";
import type { Value } from "./values.js";

const QUALIFY = "Qualify it, as in bit_vector'(...)";
const isOthers = ({ kind }: Node): boolean => kind === "others";

export function stringOf({ value, at }: NodeOf<"string">, hint?: Type): Value {
  const type = hint?.kind === "scalar" ? anonymousArray(hint) : hint;
  if (type?.kind !== "array" || type.element.kind !== "scalar" || !type.element.literals) {
    throw invalid(`the type of "${value}" is not clear`, at, QUALIFY);
  }
  const { literals, base } = type.element;
  const cells = [...value].map((character) => {
    const position = literals.indexOf(`'${character}'`);
    if (position < 0) throw invalid(`'${character}' is not a value of type ${base.name}`, at);
    return constant(position);
  });
  return { type: withLength(type, cells.length), cells };
}

export function anonymousArray(element: Type): ArrayType {
  return { kind: "array", index: NATURAL, element };
}

export function aggregateOf(context: Context, scope: Scope, node: NodeOf<"aggregate">, hint?: Type): Value {
  if (hint?.kind === "record") return recordOf(context, scope, node, hint);
  if (hint?.kind !== "array") throw invalid("the type of this aggregate is not clear", node.at, QUALIFY);
  const { items, at } = node;
  const values = items.map(({ value }) =>
    context.fit(evaluate(context, scope, value, hint.element), hint.element, at),
  );
  const others = items.findIndex(({ choices }) => choices.some(isOthers));
  const named = items.flatMap(({ choices }, item) =>
    choices
      .filter((choice) => !isOthers(choice))
      .map((choice) => ({ item, ...chosen(context, scope, choice, hint) })),
  );
  const positional = items.filter(({ choices }) => choices.length === 0).length;
  let type: ArrayType = { ...hint, element: hint.hasRows ? values[0].type : hint.element };
  if (others < 0 && named.length === 0) type = withLength(type, positional);
  else if (others < 0) {
    const min = named.reduce((low, { min }) => (min < low ? min : low), named[0].min);
    const max = named.reduce((high, { max }) => (max > high ? max : high), named[0].max);
    type = { ...type, range: { min, max, descending: (hint.range ?? hint.index).descending } };
  }
  context.spend(sizeOf(type, at), at);
  const range = type.range!;
  const elements = Array.from({ length: lengthOf(range) }, (_, position) => {
    const index = indexAt(range, position);
    const item =
      position < positional ? position : named.find(({ min, max }) => min <= index && index <= max)?.item;
    if (item === undefined && others < 0) throw invalid(`the aggregate has no element ${index}`, at);
    return context.fit(values[item ?? others], type.element, at).cells;
  });
  return { type, cells: elements.flat() };
}

function chosen(context: Context, scope: Scope, choice: Node, { index }: ArrayType): Interval {
  const bounds = boundsOf(context, scope, choice, index);
  if (bounds) return rangeOf(bounds, choice);
  return constant(staticInteger(context, scope, choice, index));
}

function recordOf(
  context: Context,
  scope: Scope,
  { items, at }: NodeOf<"aggregate">,
  type: RecordType,
): Value {
  const cells = type.fields.flatMap((field, position) => {
    const names = (choice: Node): boolean =>
      isOthers(choice) || (choice.kind === "name" && choice.name === field.name);
    const item =
      items[position]?.choices.length === 0
        ? items[position]
        : items.find(({ choices }) => choices.some(names));
    if (!item) throw invalid(`the aggregate has no field ${field.name}`, at);
    return context.fit(evaluate(context, scope, item.value, field.type), field.type, at).cells;
  });
  return { type, cells };
}
