import { invalid, Unmodelled, unsupported } from "../limits.js";
import type { At, Node, NodeOf } from "../syntax/ast.js";
import { and, ite, read, TRUE } from "../terms.js";
import type { Expression, Variable } from "../tree.js";
import { elementsOf, fieldItems } from "./aggregates.js";
import { attempt, forget } from "./attempt.js";
import type { Context } from "./context.js";
import { evaluate, evaluateAs, locate } from "./evaluate.js";
import { fieldOf } from "./parts.js";
import { possibleTypes } from "./resolve.js";
import type { Scope } from "./scope.js";
import { type ArrayType, compatible, lengthOf, sizeOf, vectorType, withLength } from "./types.js";
import type { Storage, Value } from "./values.js";

/** A target, and a value that has been fitted to it. */
interface Transfer {
  readonly target: Value;
  readonly value: Value;
}

/** Stores all values at once, each where its condition holds. */
function store(context: Context, transfers: readonly (Transfer & { when: Expression })[], at: At): void {
  const updates = new Map<Storage, Map<number, Expression>>();
  for (const { target, value, when } of transfers.filter(({ target }) => !target.untracked)) {
    const { storage, positions } = target.home!;
    const cells = updates.get(storage) ?? new Map<number, Expression>();
    updates.set(storage, cells);
    for (const position of positions) {
      const holds = and([when, position.when]);
      value.cells.forEach((cell, index) => {
        const slot = position.offset + index;
        const old = cells.get(slot) ?? (storage.drivers ? read(storage.drivers[slot]) : storage.cells[slot]);
        cells.set(slot, ite(holds, cell, old));
      });
    }
  }
  context.flow.store(updates, at);
}

export function assign(context: Context, target: Value, value: Value, at: At): void {
  store(context, [{ target, value: context.fit(value, target.type, at), when: TRUE }], at);
}

function targetOf(context: Context, scope: Scope, node: Node, isSignal: boolean): Value {
  const target = locate(context, scope, node);
  if (!target.home) throw new Unmodelled("only a variable or a signal can be assigned", node.at);
  const { storage, positions } = target.home;
  if (storage.isSignal !== isSignal)
    throw invalid(
      `the target is not a ${isSignal ? "signal" : "variable"}`,
      node.at,
      "Use <= for signals and := for variables",
    );
  context.activation.driven.add(storage);
  context.spend((positions.length * sizeOf(target.type, node.at)) / 4, node.at);
  return target;
}

/** Whether the expression only copies or repeats values, so that nothing in it can fail or has any cost. */
function isInert(node: Node): boolean {
  return node.kind === "aggregate"
    ? node.items.every(({ value }) => isInert(value))
    : node.kind === "name" || node.kind === "string";
}

function transfersOf(
  context: Context,
  scope: Scope,
  node: Node,
  source: Node,
  isSignal: boolean,
): Transfer[] {
  if (node.kind === "aggregate") return spread(context, scope, node, source, isSignal);
  const target = targetOf(context, scope, node, isSignal);
  if (!target.untracked || !isInert(source) || context.liveness.mayWrite(source))
    return [{ target, value: evaluateAs(context, scope, source, target.type) }];
  if (target.type.kind === "scalar") evaluateAs(context, scope, source, target.type);
  context.liveness.skip(source);
  return [];
}

/** For a target such as `(carry, sum)`. */
function spread(
  context: Context,
  scope: Scope,
  node: NodeOf<"aggregate">,
  source: Node,
  isSignal: boolean,
): Transfer[] {
  const { items, at } = node;
  const [type] = possibleTypes(context, scope, source);
  const transfer = (target: Value, value: Value): Transfer => ({
    target,
    value: context.fit(value, target.type, at),
  });
  if (type?.kind === "record") {
    const record = evaluate(context, scope, source);
    return fieldItems(node, type).map((item, index) =>
      transfer(
        targetOf(context, scope, item, isSignal),
        fieldOf(context, record, type.fields[index].name, at),
      ),
    );
  }
  if (items.some(({ choices }) => choices.length > 0))
    throw unsupported("an array target with named choices", at);

  const targets = items.map(({ value }) => targetOf(context, scope, value, isSignal));
  const value = evaluate(
    context,
    scope,
    source,
    type ? undefined : withLength(vectorType("array", targets[0].type), targets.length),
  );
  const array = value.type as ArrayType;
  const elements = array.kind === "array" ? elementsOf(value, at) : [];
  const lengths = targets.map(({ type }) =>
    type.kind === "array" && compatible(type, array) ? lengthOf(type.range!) : undefined,
  );
  if (lengths.reduce((sum: number, length) => sum + (length ?? 1), 0) !== elements.length)
    throw new Unmodelled("the target and the value differ in length", at);

  return targets.map((target, index) => {
    const taken = elements.splice(0, lengths[index] ?? 1);
    const run = { type: withLength(array, taken.length), cells: taken.flatMap(({ cells }) => cells) };
    return transfer(target, lengths[index] === undefined ? taken[0] : run);
  });
}

/** What an assignment to this name can change, as far as that is plain without evaluating it. */
function variablesUnder(context: Context, scope: Scope, node: Node): readonly Variable[] {
  let root = node;
  while (root.kind === "apply" || root.kind === "select") root = root.prefix;
  const [entry] = root.kind === "name" ? scope.find(root.name) : [];
  return (entry?.kind === "value" && entry.get().home?.storage.variables) || context.activation.variables;
}

export function runAssignment(
  context: Context,
  scope: Scope,
  node: Node,
  source: Node,
  isSignal: boolean,
): void {
  const { at } = node;
  context.flow.operation(isSignal ? "drive" : "assign");
  const outcomes = attempt(context, [node, source], at, () =>
    transfersOf(context, scope, node, source, isSignal),
  );
  store(
    context,
    outcomes.flatMap(({ when, result = [] }) => result.map((transfer) => ({ ...transfer, when }))),
    at,
  );
  if (outcomes.some(({ result }) => !result))
    forget(context, isSignal ? [] : variablesUnder(context, scope, node));
}
