import { lastValueOf } from "../library/logic.js";
import { STRING } from "../library/standard.js";
import { Unmodelled, unsupported } from "../limits.js";
import type { Node, NodeOf } from "../syntax/ast.js";
import { add, constant, not, or } from "../terms.js";
import { stringOf } from "./aggregates.js";
import type { Context } from "./context.js";
import { evaluate, scalarOf } from "./evaluate.js";
import type { Scope } from "./scope.js";
import { extentOf, prefixType } from "./subtypes.js";
import {
  BOOLEAN,
  isInteger,
  leftOf,
  lengthOf,
  rightOf,
  type ScalarType,
  UNIVERSAL_INTEGER,
  wholeType,
} from "./types.js";
import { constantOf, type Value } from "./values.js";

const ENDS = new Map<string, (type: ScalarType) => bigint>([
  ["left", leftOf],
  ["right", rightOf],
  ["low", ({ min }) => min],
  ["high", ({ max }) => max],
]);
const STEPS = new Map<string, (type: ScalarType) => number>([
  ["val", () => 0],
  ["succ", () => 1],
  ["pred", () => -1],
  ["rightof", ({ descending }) => (descending ? -1 : 1)],
  ["leftof", ({ descending }) => (descending ? 1 : -1)],
]);

export function attributeOf(
  context: Context,
  scope: Scope,
  node: NodeOf<"attribute">,
  argument?: Node,
): Value {
  const { name, prefix, at } = node;
  const end = ENDS.get(name);
  if (end || name === "length" || name === "ascending") {
    const type = extentOf(context, scope, prefix, argument, name === "length");
    if (end) return { type: wholeType(type), cells: [constant(end(type))] };
    if (name === "length") return { type: UNIVERSAL_INTEGER, cells: [constant(lengthOf(type))] };
    return { type: BOOLEAN, cells: [constant(!type.descending)] };
  }
  if (argument && (STEPS.has(name) || name === "pos" || name === "image"))
    return functionOfType(context, scope, node, argument);
  if (argument || !["event", "stable", "last_value"].includes(name))
    throw unsupported(`the attribute '${name}`, at);

  const signal = evaluate(context, scope, prefix);
  if (name === "last_value") return { type: signal.type, cells: lastValueOf(context, signal, at) };
  const event = or(context.historyOf(signal, "event", at));
  return { type: BOOLEAN, cells: [name === "event" ? event : not(event)] };
}

function functionOfType(
  context: Context,
  scope: Scope,
  { name, prefix, at }: NodeOf<"attribute">,
  argument: Node,
): Value {
  const type = prefixType(context, scope, prefix);
  if (type.kind !== "scalar") throw new Unmodelled(`'${name} needs a scalar type`, at);
  const operand = scalarOf(evaluate(context, scope, argument, name === "val" ? undefined : type), at);
  if (name === "pos") return { type: UNIVERSAL_INTEGER, cells: [operand] };
  if (name === "image") {
    if (!isInteger(type) && !type.literals) throw unsupported("'image of this type", at);
    const position = constantOf(operand, at);
    return stringOf(
      { kind: "string", value: type.literals?.[Number(position)] ?? String(position), at },
      STRING,
    );
  }
  return context.fit({ type, cells: [add(operand, constant(STEPS.get(name)!(type)))] }, wholeType(type), at);
}
