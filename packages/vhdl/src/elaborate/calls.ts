// Subprograms are expanded where they are called: a procedure into statements, a function into one expression.
import { invalid, unsupported } from "../limits.js";
import type { Association, At, Body, Node } from "../syntax/ast.js";
import { isConstant, ite, not, or } from "../terms.js";
import type { Expression } from "../tree.js";
import { assign } from "./assign.js";
import type { Context } from "./context.js";
import { declareAll, defaultOf } from "./declare.js";
import { evaluate, needsHint } from "./evaluate.js";
import { FunctionFlow } from "./function-flow.js";
import { entriesOf, wholeOf } from "./names.js";
import { type Entry, type Routine, Scope } from "./scope.js";
import { runStatements } from "./statements.js";
import { compatible, INTEGER, nameOf, type Type } from "./types.js";
import type { Value } from "./values.js";

/** How many levels of the depth limit one call takes. */
const CALL_LEVELS = 4;

interface Actual {
  readonly node: Node;
  readonly formal?: string;
  /** Absent until the parameter's type is known, if the node needs it. */
  readonly value?: Value;
}

interface Call {
  readonly routine: Routine;
  /** Per parameter. */
  readonly actuals: readonly (Actual | undefined)[];
}

function actualsOf(context: Context, scope: Scope, items: readonly Association[]): Actual[] {
  return items.map(({ choices: [formal], value: node }) => {
    if (formal && formal.kind !== "name") throw unsupported("a partial or converted formal", node.at);
    return {
      node,
      formal: formal?.name,
      value: needsHint(scope, node) ? undefined : evaluate(context, scope, node),
    };
  });
}

function accepts(type: Type, { node, value }: Actual): boolean {
  if (value) return compatible(value.type, type);
  if (node.kind === "name") return type.kind === "scalar" && (type.literals?.includes(node.name) ?? false);
  return node.kind === "string" ? type.kind === "array" : node.kind === "operator" || type.kind !== "scalar";
}

export function chooseRoutine(
  entries: readonly Entry[],
  given: readonly Actual[],
  { name, isFunction, at }: { name: string; isFunction: boolean; at: At },
  hint?: Type,
): Call | undefined {
  const calls = entries.flatMap((routine): Call[] => {
    if (routine.kind !== "routine" || isFunction !== (routine.returns !== undefined)) return [];
    const { parameters } = routine.declaration;
    const actuals = parameters.map(({ name }, index) =>
      given[index] && !given[index].formal ? given[index] : given.find(({ formal }) => formal === name),
    );
    const fits = actuals.every((actual, index) =>
      actual ? accepts(routine.parameters[index], actual) : parameters[index].initial,
    );
    return fits && actuals.filter(Boolean).length === given.length ? [{ routine, actuals }] : [];
  });
  const hinted = calls.filter(({ routine }) => hint && routine.returns && compatible(routine.returns, hint));
  const [first, ...rest] = hinted.length > 0 ? hinted : calls;
  // An inner declaration hides an outer one of the same profile.
  if (
    rest.every(({ routine }) => routine.scope !== first.routine.scope && sameProfile(routine, first.routine))
  )
    return first;
  throw invalid(`several subprograms named ${name} fit this call`, at, "Qualify its arguments");
}

export function sameProfile(a: Routine, b: Routine): boolean {
  const [first, second] = [a, b].map(({ returns, parameters }) => [returns, ...parameters]);
  return first.length === second.length && first.every((type, index) => type?.base === second[index]?.base);
}

export function callFunction(
  context: Context,
  scope: Scope,
  entries: readonly Entry[],
  { name, items, at }: { name: string; items: readonly Association[]; at: At },
  hint?: Type,
): Value {
  const actuals = actualsOf(context, scope, items);
  context.flow.mark({ kind: "operation", name });
  const call = chooseRoutine(entries, actuals, { name, isFunction: true, at }, hint);
  if (call) return runFunction(context, scope, call, at);
  for (const entry of entries) {
    if (entry.kind !== "builtin" || actuals.length === 0) continue;
    if (actuals.some(({ formal }) => formal)) throw unsupported(`a named argument of ${name}`, at);
    const lent = actuals.find(({ value }) => value?.type.kind === "array")?.value?.type ?? entry.hint ?? hint;
    const values = actuals.map(({ node, value }) => value ?? evaluate(context, scope, node, lent ?? INTEGER));
    const result = entry.call(context, values, at);
    if (result) return result;
  }
  const types = actuals.map(({ value }) => (value ? nameOf(value.type) : "a literal")).join(", ");
  throw invalid(`no function ${name} takes (${types})`, at);
}

function bodyOf({ declaration }: Routine, at: At): Body {
  if (!declaration.body)
    throw invalid(`${declaration.name} has no body`, at, "Give the file of its package body too");
  return declaration.body;
}

function argumentsOf(context: Context, scope: Scope, { routine, actuals }: Call): Value[] {
  return routine.declaration.parameters.map(({ initial }, index) => {
    const actual = actuals[index];
    const type = routine.parameters[index];
    return actual?.value ?? evaluate(context, actual ? scope : routine.scope, actual?.node ?? initial!, type);
  });
}

export function runFunction(context: Context, scope: Scope, call: Call, at: At): Value {
  const { routine } = call;
  const { name, parameters } = routine.declaration;
  const body = bodyOf(routine, at);
  const inner = new Scope(routine.scope);
  argumentsOf(context, scope, call).forEach((given, index) => {
    const home = parameters[index].class === "signal" ? given.home : undefined;
    const value = { ...context.fit(given, routine.parameters[index], at), home };
    inner.define(parameters[index].name, { kind: "value", get: () => value });
  });
  const flow = new FunctionFlow(context.flow, (work) => context.spend(work, at));
  const results: { guard: Expression; value: Value }[] = [];
  const run = (id: number): void => {
    declareAll(context, inner, body.declarations, "call");
    const give = (node: Node, where: Scope): void => {
      const value = context.fit(evaluate(context, where, node, routine.returns), routine.returns!, node.at);
      results.push({ guard: flow.guard, value });
    };
    runStatements(context, inner, body.statements, { loops: [], routine: { id, give } });
    context.check(not(flow.guard), `${name} reaches a return statement`, at);
  };
  context.nested(at, () => context.inFlow(flow, () => flow.block(run)), CALL_LEVELS);
  let result = results.at(-1)?.value ?? defaultOf(routine.returns!, at);
  for (const { guard, value } of results.slice(0, -1)) {
    if (!sameBounds(value.type, result.type)) throw unsupported(`a result of ${name} whose bounds vary`, at);
    result = { ...result, cells: result.cells.map((cell, index) => ite(guard, value.cells[index], cell)) };
  }
  const givenUp = or(flow.abandoned.map(({ guard }) => guard));
  return context.approximate(
    result,
    givenUp,
    `a loop in ${name} may run long`,
    flow.abandoned[0]?.origin ?? at,
  );
}

function sameBounds(a: Type, b: Type): boolean {
  if (a.kind !== "array" || b.kind !== "array") return true;
  return a.range?.min === b.range?.min && a.range?.max === b.range?.max && sameBounds(a.element, b.element);
}

export function callProcedure(context: Context, scope: Scope, node: Node): void {
  const { at } = node;
  const [prefix, items] = node.kind === "apply" ? [node.prefix, node.items] : [node, []];
  const name = "name" in prefix ? prefix.name : "";
  const entries = entriesOf(context, scope, prefix);
  const call = chooseRoutine(entries, actualsOf(context, scope, items), { name, isFunction: false, at });
  if (!call) throw invalid(`no procedure ${name} takes these arguments`, at);
  const { routine } = call;
  const body = bodyOf(routine, at);
  const inner = new Scope(routine.scope);
  const run = (): void => {
    const copiesBack = argumentsOf(context, scope, call).map((given, index) =>
      bind(context, inner, routine, index, given, at),
    );
    declareAll(context, inner, body.declarations, "call");
    context.flow.block((id) =>
      runStatements(context, inner, body.statements, { loops: [], routine: { id } }),
    );
    for (const copyBack of copiesBack) copyBack?.();
  };
  context.nested(at, () => context.flow.block(run), CALL_LEVELS);
}

/** Defines a procedure's parameter. Returns what passes its value back, if it has to be. */
function bind(
  context: Context,
  inner: Scope,
  routine: Routine,
  index: number,
  given: Value,
  at: At,
): (() => void) | undefined {
  const { name, mode, class: objectClass } = routine.declaration.parameters[index];
  const formal = routine.parameters[index];
  const isSignal = objectClass === "signal";
  if ((isSignal || mode !== "in") && given.home?.positions.length !== 1) {
    throw unsupported(`an argument for ${name} that is not an object with a fixed name`, at);
  }
  const isOutput = mode === "out" && formal.kind === "scalar";
  const value = isOutput ? defaultOf(formal, at) : context.fit(given, formal, at);
  if (isSignal || (mode !== "in" && formal.kind !== "scalar")) {
    inner.define(name, { kind: "value", get: viewOf(given, value.type) });
    return undefined;
  }
  if (mode === "in" && value.cells.every(isConstant)) {
    inner.define(name, { kind: "value", get: () => value });
    return undefined;
  }
  const storage = context.flow.local(name, value.type, value.cells, at);
  const get = (): Value => wholeOf(storage, value.type);
  inner.define(name, { kind: "value", get });
  return mode === "in" ? undefined : () => assign(context, given, get(), at);
}

/** Another name for a fixed part of an object, which sees later writes to it. */
export function viewOf({ home, cells }: Value, type: Type): () => Value {
  if (!home) return () => ({ type, cells });
  const [{ offset }] = home.positions;
  return () => ({ type, home, cells: home.storage.cells.slice(offset, offset + cells.length) });
}
