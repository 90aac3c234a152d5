import { Unmodelled } from "../limits.js";
import type { Association, At, Node, NodeOf } from "../syntax/ast.js";
import { constant } from "../terms.js";
import type { Context } from "./context.js";
import { evaluate, evaluateAs } from "./evaluate.js";
import { canBe, isRange } from "./resolve.js";
import type { Scope } from "./scope.js";
import { staticInteger, staticRange } from "./subtypes.js";
import {
  type ArrayType,
  fixedRange,
  isVector,
  lengthOf,
  type Range,
  type RecordType,
  sizeOf,
  type Type,
  withLength,
} from "./types.js";
import type { Value } from "./values.js";

const isOthers = ({ kind }: Node): boolean => kind === "others";

export function stringOf({ value, at }: NodeOf<"string">, type: Type): Value {
  if (type.kind !== "array" || type.element.kind !== "scalar") throw new Unmodelled("expected no string", at);
  const { literals = [], base } = type.element;
  const cells = [...value].map((character) => {
    const position = literals.indexOf(`'${character}'`);
    if (position < 0) throw new Unmodelled(`'${character}' is not a value of type ${base.name}`, at);
    return constant(position);
  });
  return { type: withLength(type, cells.length), cells };
}

export function aggregateOf(context: Context, scope: Scope, node: NodeOf<"aggregate">, type: Type): Value {
  return type.kind === "record"
    ? recordOf(context, scope, node, type)
    : arrayOf(context, scope, node, type as ArrayType);
}

/** One association of an array aggregate: an element for each of its choices, or since VHDL-2008 a run of them. */
interface Piece {
  /** An expression that gives no element is not evaluated, and so cannot fail. */
  readonly elements: () => readonly Value[];
  readonly isRun: boolean;
  readonly ranges: readonly Range[];
  readonly isPositional: boolean;
  readonly isOthers: boolean;
}

export function elementsOf({ type, cells }: Value, at: At): Value[] {
  const { element, range } = type as ArrayType;
  const size = sizeOf(element, at);
  return Array.from({ length: lengthOf(range!) }, (_, index) => ({
    type: element,
    cells: cells.slice(index * size, (index + 1) * size),
  }));
}

function pieceOf(context: Context, scope: Scope, { choices, value }: Association, type: ArrayType): Piece {
  const isRun = isVector(type) && !canBe(context, scope, value, type.element);
  const ranges = choices
    .filter((choice) => !isOthers(choice))
    .map((choice): Range => {
      if (isRange(scope, choice)) return staticRange(context, scope, choice, type.index);
      const index = staticInteger(context, scope, choice, type.index);
      return { min: index, max: index, descending: type.index.descending };
    });
  let known: Value[] | undefined;
  const elements = (): Value[] =>
    (known ??= isRun
      ? elementsOf(
          evaluate(context, scope, value, { ...type, range: ranges[0], moving: undefined }),
          value.at,
        )
      : [evaluateAs(context, scope, value, type.element)]);
  return { elements, isRun, ranges, isPositional: choices.length === 0, isOthers: choices.some(isOthers) };
}

function boundsFor(pieces: readonly Piece[], expected: ArrayType, at: At): ArrayType {
  const named = pieces.flatMap(({ ranges }) => ranges);
  if (pieces.some((piece) => piece.isOthers)) {
    if (!expected.range || named.length > 0) fixedRange(expected, at);
    return expected;
  }
  if (named.length === 0)
    return withLength(
      expected,
      pieces.reduce((sum, { elements }) => sum + elements().length, 0),
    );

  const min = named.reduce((low, { min }) => (min < low ? min : low), named[0].min);
  const max = named.reduce((high, { max }) => (max > high ? max : high), named[0].max);
  const { descending } = expected.range ?? pieces.find(({ isRun }) => isRun)?.ranges[0] ?? expected.index;
  return { ...expected, range: { min, max, descending }, moving: undefined };
}

function arrayOf(
  context: Context,
  scope: Scope,
  { items, at }: NodeOf<"aggregate">,
  expected: ArrayType,
): Value {
  const pieces = items.map((item) => pieceOf(context, scope, item, expected));
  const bounded = boundsFor(pieces, expected, at);
  const range = bounded.range!;
  context.spend(lengthOf(range), at);

  const slots = Array<Value | undefined>(lengthOf(range)).fill(undefined);
  let next = 0;
  for (const { elements, isRun, ranges, isPositional } of pieces) {
    if (isPositional) for (const value of elements()) slots[next++] = value;
    for (const chosen of ranges.filter((chosen) => lengthOf(chosen) > 0)) {
      const length = lengthOf(chosen);
      const runsAgainst =
        isRun && (elements().length !== length || (length > 1 && chosen.descending !== range.descending));
      if (chosen.min < range.min || chosen.max > range.max || runsAgainst)
        throw new Unmodelled("a choice does not fit its aggregate", at);
      const start = Number(range.descending ? range.max - chosen.max : chosen.min - range.min);
      for (let offset = 0; offset < length; offset++) slots[start + offset] = elements()[isRun ? offset : 0];
    }
  }
  const others = pieces.find((piece) => piece.isOthers && !piece.isRun);
  if (slots.length !== lengthOf(range) || (!others && slots.includes(undefined)))
    throw new Unmodelled("the aggregate does not fill its range", at);

  const values = slots.map((value) => value ?? others!.elements()[0]);
  const element = values.length > 0 && expected.element.kind !== "scalar" ? values[0].type : expected.element;
  const type = { ...bounded, element };
  context.spend(sizeOf(type, at), at);
  return {
    type,
    cells: values.flatMap(
      (value) => (value.type === element ? value : context.fit(value, element, at)).cells,
    ),
  };
}

/** Per field of the record, its association. */
export function fieldItems({ items, at }: NodeOf<"aggregate">, type: RecordType): Node[] {
  return type.fields.map((field, position) => {
    const names = (choice: Node): boolean =>
      isOthers(choice) || (choice.kind === "name" && choice.name === field.name);
    const item =
      items[position]?.choices.length === 0
        ? items[position]
        : items.find(({ choices }) => choices.some(names));
    if (!item) throw new Unmodelled(`the aggregate has no field ${field.name}`, at);
    return item.value;
  });
}

function recordOf(context: Context, scope: Scope, node: NodeOf<"aggregate">, type: RecordType): Value {
  const values = fieldItems(node, type).map((item, index) =>
    evaluateAs(context, scope, item, type.fields[index].type),
  );
  const isSame = values.every((value, index) => value.type === type.fields[index].type);
  const fields = type.fields.map(({ name }, index) => ({ name, type: values[index].type }));
  return { type: isSame ? type : { ...type, fields }, cells: values.flatMap(({ cells }) => cells) };
}
