import { invalid, unsupported } from "../limits.js";
import type { At, Node, NodeOf } from "../syntax/ast.js";
import { add, and, constant, equal, not, or } from "../terms.js";
import type { Expression } from "../tree.js";
import type { Context } from "./context.js";
import { evaluate, scalarOf } from "./evaluate.js";
import type { Scope } from "./scope.js";
import { extentOf, prefixType } from "./subtypes.js";
import { BOOLEAN, INTEGER, leftOf, lengthOf, rightOf, type ScalarType } from "./types.js";
import type { Elaboration, Value } from "./values.js";

const ENDS = new Map<string, (type: ScalarType) => bigint>([
  ["left", leftOf],
  ["right", rightOf],
  ["low", ({ min }) => min],
  ["high", ({ max }) => max],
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
    if (end) return { type, cells: [constant(end(type))] };
    if (name === "length") return { type: INTEGER, cells: [constant(lengthOf(type))] };
    return { type: BOOLEAN, cells: [constant(!type.descending)] };
  }
  if (argument && ["pos", "val", "succ", "pred"].includes(name)) {
    const type = prefixType(context, scope, prefix);
    if (type.kind !== "scalar") throw invalid(`'${name} needs a scalar type`, at);
    const operand = scalarOf(evaluate(context, scope, argument, type), at);
    if (name === "pos") return { type: INTEGER, cells: [operand] };
    const base = type.literals ? { ...type, min: 0n, max: BigInt(type.literals.length - 1) } : INTEGER;
    const step = constant(name === "val" ? 0 : name === "succ" ? 1 : -1);
    return context.fit({ type, cells: [add(operand, step)] }, base, at);
  }
  if (argument || !["event", "stable", "last_value"].includes(name))
    throw unsupported(`the attribute '${name}`, at);
  const signal = evaluate(context, scope, prefix);
  if (name === "last_value") return { type: signal.type, cells: lastValueOf(context, signal, at) };
  const event = or(context.historyOf(signal, "event", at));
  return { type: BOOLEAN, cells: [name === "event" ? event : not(event)] };
}

export function lastValueOf(context: Elaboration, signal: Value, at: At): Expression[] {
  const events = context.historyOf(signal, "event", at);
  const last = context.historyOf(signal, "last_value", at);
  const unchanged = or(last.map((cell, index) => and([events[index], equal(cell, signal.cells[index])])));
  context.check(not(unchanged), "an event changes the signal", at);
  return last;
}
