import { invalid, unsupported } from "../limits.js";
import type { At, Node } from "../syntax/ast.js";
import { ite, read } from "../terms.js";
import type { Expression } from "../tree.js";
import { anonymousArray } from "./aggregates.js";
import type { Context } from "./context.js";
import { evaluate } from "./evaluate.js";
import type { Scope } from "./scope.js";
import { withLength } from "./types.js";
import type { Value } from "./values.js";

export function assign(context: Context, target: Value, value: Value, at: At): void {
  if (!target.home) throw invalid("only a variable or a signal can be assigned", at);
  const { storage, positions } = target.home;
  const { cells } = context.fit(value, target.type, at);
  context.spend(positions.length * cells.length, at);
  const updates = new Map<number, Expression>();
  for (const { when, offset } of positions) {
    cells.forEach((cell, index) => {
      const slot = offset + index;
      const old = updates.get(slot) ?? (storage.drivers ? read(storage.drivers[slot]) : storage.cells[slot]);
      updates.set(slot, ite(when, cell, old));
    });
  }
  context.flow.store(storage, updates, at);
}

export function runAssignment(
  context: Context,
  scope: Scope,
  node: Node,
  source: Node,
  isSignal: boolean,
): void {
  const { at } = node;
  const parts = node.kind === "aggregate" ? node.items : [{ choices: [], value: node }];
  const targets = parts.map(({ value }) => evaluate(context, scope, value));
  if (targets.some(({ home }) => home && home.storage.isSignal !== isSignal)) {
    throw invalid(
      `the target is not a ${isSignal ? "signal" : "variable"}`,
      at,
      "Use <= for signals and := for variables",
    );
  }
  context.flow.mark({ kind: "operation", name: isSignal ? "drive" : "assign" });
  if (node.kind !== "aggregate")
    return assign(context, targets[0], evaluate(context, scope, source, targets[0].type), at);
  if (!isSignal || parts.some(({ choices }) => choices.length > 0)) {
    throw unsupported("an aggregate target with names or variables", at);
  }
  const type = withLength(anonymousArray(targets[0].type), targets.length);
  const { cells } = context.fit(evaluate(context, scope, source, type), type, at);
  const size = targets[0].cells.length;
  targets.forEach((target, index) => {
    assign(context, target, { type: type.element, cells: cells.slice(index * size, (index + 1) * size) }, at);
  });
}
