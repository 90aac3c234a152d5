// Names of declarations, and of parts of objects.
import { invalid, unsupported } from "../limits.js";
import type { At, Node } from "../syntax/ast.js";
import {
  and,
  constant,
  constantDifference,
  equal,
  inside,
  isConstant,
  isFalse,
  ite,
  TRUE,
} from "../terms.js";
import type { Expression } from "../tree.js";
import type { Context } from "./context.js";
import type { Entry, Scope } from "./scope.js";
import type { Bounds } from "./subtypes.js";
import { type ArrayType, indexAt, lengthOf, nameOf, sizeOf, type Type } from "./types.js";
import type { Position, Storage, Value } from "./values.js";

/** What a simple or expanded name stands for. Any other node has no entries. */
export function entriesOf(context: Context, scope: Scope, node: Node): Entry[] {
  if (node.kind !== "name" && node.kind !== "select") return [];
  let entries: Entry[];
  if (node.kind === "name") entries = scope.find(node.name);
  else {
    const { prefix } = node;
    const root = prefix.kind === "select" ? prefix.prefix : prefix;
    if (root.kind !== "name" || !("name" in prefix) || scope.find(root.name).length > 0) return [];
    entries = context.findPackage(root.name, prefix.name, node.at)?.entries.get(node.name) ?? [];
  }
  if (entries.length === 0) {
    const remedy = "Declare it, or give the file of its package too. Not all of the IEEE library is built in";
    throw invalid(`${node.name} is not declared`, node.at, remedy);
  }
  if (entries[0].kind !== "failed") return entries;
  const { error } = entries[0];
  throw error.line === undefined ? unsupported(error.problem, node.at) : error;
}

export function wholeOf(storage: Storage, type: Type): Value {
  return { type, cells: storage.cells, home: { storage, positions: [{ when: TRUE, offset: 0 }] } };
}

function partOf(context: Context, whole: Value, type: Type, starts: readonly Position[], at: At): Value {
  const size = sizeOf(type, at);
  context.spend(starts.length * (size + (whole.home?.positions.length ?? 0)), at);
  // Without a position the index check always fails, and any value will do.
  const last = starts.at(-1)?.offset ?? 0;
  const cells = Array.from({ length: size }, (_, cell) =>
    starts.reduceRight(
      (rest, { when, offset }) => ite(when, whole.cells[offset + cell], rest),
      whole.cells[last + cell] ?? constant(0),
    ),
  );
  if (!whole.home) return { type, cells };
  const positions = whole.home.positions.flatMap((outer) =>
    starts.map(({ when, offset }) => ({ when: and([outer.when, when]), offset: outer.offset + offset })),
  );
  return { type, cells, home: { storage: whole.home.storage, positions } };
}

export function fieldOf(context: Context, record: Value, name: string, at: At): Value {
  let offset = 0;
  for (const field of record.type.kind === "record" ? record.type.fields : []) {
    if (field.name === name) return partOf(context, record, field.type, [{ when: TRUE, offset }], at);
    offset += sizeOf(field.type, at);
  }
  throw invalid(`a value of type ${nameOf(record.type)} has no field ${name}`, at);
}

export function arrayTypeOf({ type }: Value, at: At): ArrayType {
  if (type.kind !== "array") throw invalid(`expected an array, but found ${nameOf(type)}`, at);
  return type;
}

/** Where a run of `length` elements that starts at `index` may lie. */
function startsOf(context: Context, type: ArrayType, index: Expression, length: number, at: At): Position[] {
  if (type.hasMovingBounds) throw unsupported("an index into a slice with computed bounds", at);
  const range = type.range!;
  const stride = sizeOf(type.element, at);
  const slack = BigInt(length - 1);
  const allowed = range.descending
    ? { ...range, min: range.min + slack }
    : { ...range, max: range.max - slack };
  const holds = inside(index, allowed);
  context.check(holds, `the index is within ${range.min} to ${range.max}`, at);
  if (isFalse(holds)) return [];
  if (isConstant(index)) {
    const position = range.descending ? range.max - index.min : index.min - range.min;
    return [{ when: TRUE, offset: Number(position) * stride }];
  }
  return Array.from({ length: lengthOf(allowed) }, (_, position) => ({
    when: equal(index, constant(indexAt(range, position))),
    offset: position * stride,
  })).filter(({ when }) => !isFalse(when));
}

export function elementOf(context: Context, array: Value, index: Expression, at: At): Value {
  const type = arrayTypeOf(array, at);
  return partOf(context, array, type.element, startsOf(context, type, index, 1, at), at);
}

export function sliceOf(context: Context, array: Value, { left, right, descending }: Bounds, at: At): Value {
  const type = arrayTypeOf(array, at);
  const [low, high] = descending ? [right, left] : [left, right];
  const span = constantDifference(high, low);
  if (span === undefined) throw unsupported("a slice whose length varies", at);
  if (span >= 0n && descending !== type.range!.descending)
    throw invalid("the slice runs against its array", at);
  const starts = span < 0n ? [] : startsOf(context, type, left, Number(span) + 1, at);
  const range = { min: low.min, max: low.min + span, descending };
  return partOf(context, array, { ...type, range, hasMovingBounds: !isConstant(low) }, starts, at);
}
