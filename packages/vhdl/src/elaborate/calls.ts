// Subprograms are expanded where they are called: a procedure into statements, a function into one expression.
import { beyond, LIMITS, Unmodelled, unsupported } from "../limits.js";
import type { At, Body, Node, Subprogram } from "../syntax/ast.js";
import { mentionsOf } from "../syntax/mentions.js";
import { isConstant, isTrue, ite, not, or, TRUE } from "../terms.js";
import type { Expression } from "../tree.js";
import { assign } from "./assign.js";
import { attempt, forgetAll } from "./attempt.js";
import type { Context } from "./context.js";
import { declareAll, defaultOf } from "./declare.js";
import { evaluate, locate } from "./evaluate.js";
import { FunctionFlow } from "./function-flow.js";
import { entriesOf, simpleName } from "./lookup.js";
import { select, wholeOf } from "./parts.js";
import { resolveProcedure } from "./resolve.js";
import { type Routine, Scope } from "./scope.js";
import { runStatements } from "./statements.js";
import { BOOLEAN, constrained, sizeOf, type Type } from "./types.js";
import type { Value } from "./values.js";

/** How many levels of the depth limit one call takes. */
const CALL_LEVELS = 4;
/** Setting up a call takes about as long as this many operators. */
const CALL_WORK = 20;

type Actuals = readonly (Node | undefined)[];

/** A subprogram with its body, and the scope of one call. */
interface Frame extends Subprogram {
  readonly body: Body;
  readonly inner: Scope;
}

function frameOf({ name, source, isForeign }: Routine, at: At): Frame {
  const { declaration, scope } = source!;
  const { body } = declaration;
  if (isForeign) throw unsupported(`the foreign subprogram ${name}`, at);
  if (!body) throw new Unmodelled(`the body of ${name} is not given`, at);
  // Calls can share what is resolved, unless each has types or subprograms of its own.
  const isPlain = body.declarations.every(
    ({ kind }) => kind === "object" || kind === "subtype" || kind === "alias",
  );
  return { ...declaration, body, inner: new Scope(scope, isPlain).label(name) };
}

function argumentOf(
  context: Context,
  scope: Scope,
  { formals, source }: Routine,
  actuals: Actuals,
  index: number,
): Value {
  const { type } = formals[index];
  const actual = actuals[index];
  const parameter = source?.declaration.parameters[index];
  if (!actual) return evaluate(context, source!.scope, parameter!.initial!, type);
  return (parameter && parameter.mode !== "in" ? locate : evaluate)(context, scope, actual, type);
}

export function callFunction(
  context: Context,
  scope: Scope,
  routine: Routine,
  actuals: Actuals,
  at: At,
): Value {
  const { native, formals } = routine;
  const name = routine.name.replaceAll('"', "");
  const values = formals.flatMap(({ type }, index): Value[] => {
    if (native && !actuals[index]) return [];
    const given = argumentOf(context, scope, routine, actuals, index);
    const isSignal = native || routine.source!.declaration.parameters[index].class === "signal";
    return [{ ...context.fit(given, type, at), home: isSignal ? given.home : undefined }];
  });
  if (!native) return runFunction(context, routine, values, at);

  context.spend(values[0].cells.length, at);
  context.flow.operation(name);
  return native(values, { context, name, at });
}

function runFunction(context: Context, routine: Routine, values: readonly Value[], at: At): Value {
  const { name, parameters, body, inner, isImpure } = frameOf(routine, at);
  context.spend(CALL_WORK, at);
  values.forEach((value, index) =>
    inner.define(parameters[index].name, { kind: "value", type: value.type, get: () => value }),
  );

  const flow = new FunctionFlow(
    context.flow,
    (span) => context.liveness.spans.add(span),
    (work) => context.spend(work, at),
  );
  const results: { guard: Expression; value: Value }[] = [];
  const run = (id: number): void => {
    declareAll(context, inner, body.declarations, "call");
    const give = (node: Node, where: Scope): void => {
      const value = context.fit(evaluate(context, where, node, routine.returns), routine.returns!, node.at);
      results.push({ guard: flow.guard, value });
    };
    runStatements(context, inner, body.statements, { loops: [], routine: { id, give }, isPure: !isImpure });
    context.check(not(flow.guard), `${name} reaches a return statement`, at);
  };
  context.nested(at, () => context.inFlow(flow, () => flow.block(run)), CALL_LEVELS);

  const [givenUp] = flow.abandoned;
  if (givenUp) context.liveness.skip(body);
  if (givenUp && (results.length === 0 || flow.isStatic || isImpure))
    throw new Unmodelled(givenUp.why, givenUp.at);
  context.flow.operation(name.replaceAll('"', ""), flow.trace.finish(mentionsOf(body.statements).spans));

  let result = results.at(-1)?.value ?? defaultOf(context, routine.returns!, at);
  for (const { guard, value } of results.slice(0, -1)) {
    context.spend(value.cells.length, at);
    const cells = result.cells.map((cell, index) => ite(guard, value.cells[index] ?? cell, cell));
    result = { type: commonType(value.type, result.type, at), cells };
  }
  if (!givenUp) return result;
  // A run that is given up could have had other bounds too.
  if (routine.returns!.kind === "array" && !routine.returns!.range)
    throw new Unmodelled(givenUp.why, givenUp.at);
  const declared = { ...result, type: constrained(routine.returns!, result.type, at) };
  return context.approximate(
    declared,
    or(flow.abandoned.map(({ guard }) => guard)),
    givenUp.why,
    givenUp.at,
    false,
  );
}

/** The type of a result that may be either of two. Their lengths must agree. */
function commonType(a: Type, b: Type, at: At): Type {
  if (a === b || a.kind === "scalar") return a;
  constrained(a, b, at);
  if (a.kind === "record" && b.kind === "record") {
    const fields = a.fields.map(({ name, type }, index) => ({
      name,
      type: commonType(type, b.fields[index].type, at),
    }));
    return { ...a, fields };
  }
  if (a.kind !== "array" || b.kind !== "array") return a;
  const agree = a.range!.min === b.range!.min && a.range!.descending === b.range!.descending;
  return {
    ...a,
    element: commonType(a.element, b.element, at),
    moving: a.moving ?? b.moving ?? (agree ? undefined : {}),
  };
}

/** What a procedure call starts from: nothing for one that changes nothing. */
function prepareCall(
  context: Context,
  scope: Scope,
  node: Node,
): { routine: Routine; frame: Frame; given: Value[] } | "harmless" {
  const { at } = node;
  const [prefix, items] = node.kind === "apply" ? [node.prefix, node.items] : [node, []];
  const entries = entriesOf(scope, prefix);
  const isHarmless =
    entries.length > 0 && entries.every((entry) => entry.kind === "opaque" && entry.isHarmless);
  if (isHarmless && !context.liveness.mayWrite(node)) {
    context.liveness.skip(node);
    return "harmless";
  }

  const { routine, actuals } = resolveProcedure(context, scope, entries, {
    name: simpleName(prefix),
    items,
    at,
  });
  const frame = frameOf(routine!, at);
  // Both arms of a branch are expanded, so no condition but a constant one ends a recursion.
  const depth = context.procedures.filter((other) => other === routine).length;
  if (depth > (context.isRuledOut ? 0 : LIMITS.recursion))
    throw beyond("the recursion of this procedure", LIMITS.recursion, at);
  context.nested(at, () => context.spend(CALL_WORK, at));

  const given = frame.parameters.map(({ name, mode, class: objectClass }, index) => {
    const value = argumentOf(context, scope, routine!, actuals!, index);
    if (value.untracked || (!value.home && (mode !== "in" || objectClass === "signal")))
      throw unsupported(`this argument for ${name}`, at);
    const { type } = routine!.formals[index];
    if (mode === "out")
      return { ...value, type: type.kind === "scalar" ? value.type : constrained(type, value.type, at) };
    const fitted = context.fit(value, type, at);
    return {
      ...value,
      cells: fitted.cells,
      type: type.kind === "scalar" && mode !== "in" ? value.type : fitted.type,
    };
  });
  return { routine: routine!, frame, given };
}

export function callProcedure(context: Context, scope: Scope, node: Node, isPure?: boolean): void {
  const { at } = node;
  const { flow } = context;
  const [{ result: call }] = attempt(context, node, at, () => prepareCall(context, scope, node), 1);
  if (call === "harmless") return;
  if (!call) return forgetAll(context);

  const { routine, frame, given } = call;
  const { body, inner } = frame;
  if (flow instanceof FunctionFlow)
    flow.operation("", { statements: mentionsOf(body.statements).spans, steps: [] });
  const run = (): void => {
    const copiesBack = given.map((value, index) =>
      bind(context, frame, index, routine.formals[index].type, value, at),
    );
    declareAll(context, inner, body.declarations, "call");
    flow.block((id) =>
      runStatements(context, inner, body.statements, { loops: [], routine: { id }, isPure }),
    );
    for (const copyBack of copiesBack) copyBack?.();
  };
  context.procedures.push(routine);
  try {
    context.deeper(CALL_LEVELS, () => flow.block(run));
  } finally {
    context.procedures.pop();
  }
}

/** Defines a procedure's parameter. Returns what passes its value back, if it has to be. */
function bind(
  context: Context,
  { parameters, inner }: Frame,
  index: number,
  formal: Type,
  given: Value,
  at: At,
): (() => void) | undefined {
  const { name, mode, class: objectClass } = parameters[index];
  const type = formal.kind === "scalar" ? formal : given.type;
  if (objectClass === "signal" || (mode !== "in" && formal.kind !== "scalar")) {
    inner.define(name, { kind: "value", type, get: viewOf(context, given, type, at) });
    return undefined;
  }
  if (mode === "in" && given.cells.every(isConstant)) {
    inner.define(name, { kind: "value", type, get: () => ({ type, cells: given.cells }) });
    return undefined;
  }

  const target = mode === "in" ? undefined : viewOf(context, given, given.type, at);
  const storage = context.flow.local(
    name,
    type,
    (mode === "out" ? defaultOf(context, type, at) : given).cells,
    at,
  );
  const get = (): Value => wholeOf(storage, type);
  inner.define(name, { kind: "value", type, get });
  if (!target) return undefined;
  context.activation.addVariables(storage);
  return () => assign(context, target(), get(), at);
}

/** Another name for a part of an object, which sees later writes to it. A computed index keeps the value it has here. */
export function viewOf(context: Context, value: Value, type: Type, at: At): () => Value {
  const { home, untracked } = value;
  if (!home || untracked) return () => ({ ...value, type });
  const { storage } = home;
  const size = sizeOf(type, at);
  const positions = home.positions.map(({ when, offset }) => {
    if (isTrue(when)) return { when: TRUE, offset };
    if (context.flow.isStatic) throw unsupported("an alias of a computed element", at);
    return { when: context.flow.local("place", BOOLEAN, [when], at).cells[0], offset };
  });
  return () => ({ type, home: { storage, positions }, cells: select(storage.cells, positions, size) });
}
