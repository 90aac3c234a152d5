// Parts of objects and values: fields, elements and slices.
import { LIMITS, Unmodelled, Varies } from "../limits.js";
import type { At } from "../syntax/ast.js";
import {
  and,
  constant,
  constantDifference,
  equal,
  FALSE,
  inside,
  isConstant,
  isFalse,
  ite,
  sub,
  TRUE,
} from "../terms.js";
import type { Expression, Interval } from "../tree.js";
import type { Context } from "./context.js";
import { type ArrayType, fixedRange, lengthOf, nameOf, type ScalarType, sizeOf, type Type } from "./types.js";
import type { Position, Storage, Value } from "./values.js";

/** A range whose bounds may be computed. */
export interface Bounds {
  readonly type: ScalarType;
  readonly left: Expression;
  readonly right: Expression;
  readonly descending: boolean;
}

export function wholeOf(storage: Storage, type: Type): Value {
  return { type, cells: storage.cells, home: { storage, positions: [{ when: TRUE, offset: 0 }] } };
}

/** So many cells, from whichever start holds. Without a start an index check always fails, and any will do. */
export function select(
  cells: readonly Expression[],
  starts: readonly Position[],
  size: number,
): Expression[] {
  const last = starts.at(-1)?.offset ?? 0;
  if (starts.length === 1) return cells.slice(last, last + size);
  return Array.from({ length: size }, (_, cell) =>
    starts.reduceRight(
      (rest, { when, offset }) => ite(when, cells[offset + cell], rest),
      cells[last + cell] ?? FALSE,
    ),
  );
}

function partOf(context: Context, whole: Value, type: Type, starts: readonly Position[], at: At): Value {
  if (whole.untracked) return { ...whole, type };
  const size = sizeOf(type, at);
  context.spend(starts.length * (whole.home?.positions.length ?? 1), at);
  const home = whole.home && {
    storage: whole.home.storage,
    positions: whole.home.positions.flatMap((first) =>
      starts.map(({ when, offset }) => ({ when: and([first.when, when]), offset: first.offset + offset })),
    ),
  };

  // The target of an assignment is never read, and a selection from a memory is large.
  let cells: Expression[] | undefined;
  return {
    type,
    home,
    get cells() {
      if (!cells) context.spend(starts.length === 1 ? size / 16 : (starts.length || 1) * size, at);
      return (cells ??= select(whole.cells, starts, size));
    },
  };
}

export function fieldOf(context: Context, record: Value, name: string, at: At): Value {
  let offset = 0;
  for (const field of record.type.kind === "record" ? record.type.fields : []) {
    if (field.name === name) return partOf(context, record, field.type, [{ when: TRUE, offset }], at);
    offset += sizeOf(field.type, at);
  }
  throw new Unmodelled(`a value of type ${nameOf(record.type)} has no field ${name}`, at);
}

export function arrayTypeOf({ type }: Value, at: At): ArrayType {
  if (type.kind !== "array") throw new Unmodelled(`expected an array, but found ${nameOf(type)}`, at);
  return type;
}

/** Where a run of `length` elements that starts at `index` may lie. */
function startsOf(context: Context, array: Value, index: Expression, length: number, at: At): Position[] {
  const type = arrayTypeOf(array, at);
  const range = fixedRange(type, at);
  const slack = BigInt(length - 1);
  const allowed = range.descending
    ? { ...range, min: range.min + slack }
    : { ...range, max: range.max - slack };
  const holds = allowed.min > allowed.max ? FALSE : inside(index, allowed);
  context.check(holds, `the index is within ${range.min} to ${range.max}`, at);
  if (isFalse(holds) || array.untracked) return [];

  const stride = sizeOf(type.element, at);
  const offsetOf = (value: bigint): number =>
    Number(range.descending ? range.max - value : value - range.min) * stride;
  if (isConstant(index)) return [{ when: TRUE, offset: offsetOf(index.min) }];

  const reach: Interval = {
    min: index.min > allowed.min ? index.min : allowed.min,
    max: index.max < allowed.max ? index.max : allowed.max,
  };
  context.spend(lengthOf(reach), at);
  const step = strideOf(index);
  const values = Array.from({ length: lengthOf(reach) }, (_, position) => reach.min + BigInt(position));
  return values
    .filter((value) => (value - index.min) % step === 0n)
    .map((value) => ({ when: equal(index, constant(value)), offset: offsetOf(value) }));
}

/** A number that divides the difference of any two values of the term, as 8 does for `8 * i + 7`. */
function strideOf(term: Expression): bigint {
  if (term.op !== "add" && term.op !== "sub" && term.op !== "mul") return 1n;
  const [fixed, other] = isConstant(term.operands[0]) ? term.operands : term.operands.toReversed();
  if (!isConstant(fixed)) return 1n;
  return strideOf(other) * (term.op === "mul" && fixed.min > 0n ? fixed.min : 1n);
}

export function elementOf(context: Context, array: Value, index: Expression, at: At): Value {
  const isTable = !isConstant(index) && !array.home && array.cells.length > LIMITS.elements;
  const whole = isTable
    ? { ...array, cells: [], untracked: `this table has over ${LIMITS.elements} scalars` }
    : array;
  return partOf(context, whole, arrayTypeOf(array, at).element, startsOf(context, whole, index, 1, at), at);
}

export function sliceOf(context: Context, array: Value, { left, right, descending }: Bounds, at: At): Value {
  const type = arrayTypeOf(array, at);
  const [low, high] = descending ? [right, left] : [left, right];
  const span = constantDifference(high, low);
  if (span === undefined) throw new Varies(sub(high, low), at);
  if (span >= 0n && descending !== fixedRange(type, at).descending)
    throw new Unmodelled("the slice runs against its array", at);

  const starts = span < 0n ? [] : startsOf(context, array, left, Number(span) + 1, at);
  const range = { min: low.min, max: low.min + span, descending };
  return partOf(
    context,
    array,
    { ...type, range, moving: isConstant(low) ? undefined : { term: low } },
    starts,
    at,
  );
}
