import { matches } from "../library/logic.js";
import { equalValues } from "../library/predefined.js";
import { invalid, Unmodelled, unsupported, Varies } from "../limits.js";
import type { At, Condition, Iteration, Node, Sequential } from "../syntax/ast.js";
import { add, between, constant, FALSE, isConstant, isFalse, less, not, or, TRUE, within } from "../terms.js";
import type { Expression, Origin } from "../tree.js";
import { runAssignment } from "./assign.js";
import { attempt, attemptConditions, forget, forgetAll, giveUp } from "./attempt.js";
import { callProcedure } from "./calls.js";
import type { Context } from "./context.js";
import { conditionOf, evaluate, scalarOf } from "./evaluate.js";
import type { Branch } from "./flow.js";
import { FunctionFlow } from "./function-flow.js";
import { isRange } from "./resolve.js";
import { Scope } from "./scope.js";
import { requireBounds } from "./subtypes.js";
import { BOOLEAN, INTEGER, lengthOf, wholeType } from "./types.js";
import type { Value } from "./values.js";

type Of<Kind extends Sequential["kind"]> = Sequential & { kind: Kind };

/** What `exit`, `next` and `return` can reach. */
interface Surroundings {
  readonly loops: readonly { readonly label?: string; readonly exit: number; readonly next: number }[];
  readonly routine?: { readonly id: number; readonly give?: (node: Node, scope: Scope) => void };
  /** The wait at which each activation starts. */
  readonly opening?: Sequential;
  /** Inside a pure function, where a statement that is not modelled can change nothing but the result. */
  readonly isPure?: boolean;
}

const originOf = ({ at: { file, line }, text }: Pick<Condition, "at" | "text">): Origin => ({
  file,
  line,
  text,
});

export function runStatements(
  context: Context,
  scope: Scope,
  statements: readonly Sequential[],
  around: Surroundings,
): void {
  const { flow } = context;
  for (const statement of statements) {
    if (isFalse(flow.guard)) return;
    flow.statement(statement.at);
    try {
      context.deeper(2, () => run(context, scope, statement, around));
    } catch (error) {
      if (!(error instanceof Unmodelled)) throw error;
      // A compound statement deals with its own parts, and one that fails halfway leaves the flow in no fit state.
      const isSimple =
        statement.kind === "assign" || statement.kind === "return" || statement.kind === "null";
      if (flow instanceof FunctionFlow) {
        if (!isSimple || !around.isPure || error instanceof Varies || context.isSpent) throw error;
        flow.abandon(error.message, statement.at);
      } else if (statement.kind === "call") {
        giveUp(context, statement, error, statement.at);
        forgetAll(context);
      } else throw error;
    }
  }
}

function branchOn(context: Context, scope: Scope, condition: Condition, body: () => void): Branch {
  return { origin: originOf(condition), condition: () => truthOf(context, scope, condition), body };
}

function truthOf(context: Context, scope: Scope, { node, at }: Condition): Expression {
  return attemptConditions(context, node, at, 1, () => [conditionOf(context, scope, node)])[0];
}

/** For what has no bearing on a path, unless it calls a function that writes to a variable. */
function skip(context: Context, syntax: object | undefined, at: At): void {
  if (!syntax) return;
  if (!context.isRuledOut) context.liveness.skip(syntax);
  if (!context.liveness.mayWrite(syntax)) return;
  const error = unsupported("the effect of an impure function here", at);
  if (context.flow instanceof FunctionFlow) throw error;
  giveUp(context, syntax, error, at);
}

function run(context: Context, scope: Scope, statement: Sequential, around: Surroundings): void {
  const { flow } = context;
  const { at } = statement;
  const runs = (body: readonly Sequential[]) => (): void => runStatements(context, scope, body, around);
  switch (statement.kind) {
    case "assign":
      for (const value of statement.values)
        runAssignment(context, scope, statement.target, value, statement.signal);
      return skip(context, statement.delays, at);
    case "if": {
      const branches = statement.arms.map(({ condition, body }) =>
        branchOn(context, scope, condition, runs(body)),
      );
      return flow.if(branches, runs(statement.otherwise));
    }
    case "case": {
      const { selector, alternatives } = statement;
      const syntax = [selector.node, alternatives.map(({ choices }) => choices)];
      const conditions = attemptConditions(context, syntax, at, alternatives.length, () =>
        caseConditions(context, scope, statement),
      );
      const branches = statement.alternatives.map(({ text, at, body }, index) => ({
        origin: originOf({ at, text: `${statement.selector.text} is ${text}` }),
        condition: () => conditions[index],
        body: runs(body),
      }));
      return flow.case(branches);
    }
    case "loop":
      return flow.block(() => runLoop(context, scope, statement, around));
    case "exit":
    case "next": {
      const { kind, label, condition } = statement;
      const loop = around.loops.findLast((loop) => label === undefined || loop.label === label);
      if (!loop) throw invalid(`this ${kind} is not inside a loop${label ? ` named ${label}` : ""}`, at);
      const leave = (): void => flow.leave(loop[kind]);
      return condition ? flow.if([branchOn(context, scope, condition, leave)], () => {}) : leave();
    }
    case "return":
      if (!around.routine || !statement.value !== !around.routine.give)
        throw invalid("this return does not fit here", at);
      if (statement.value) around.routine.give?.(statement.value, scope);
      return flow.leave(around.routine.id);
    case "wait":
      return runWait(context, scope, statement, statement === around.opening);
    case "call":
      return callProcedure(context, scope, statement.call, around.isPure);
    case "null":
      return skip(context, statement.mentions, at);
  }
}

/** Whether the subject is one of the choices. */
export function isChosen(
  context: Context,
  scope: Scope,
  subject: Value,
  choices: readonly Node[],
  isMatching = false,
): Expression {
  const isIt = (choice: Node): Expression => {
    if (choice.kind === "others") return TRUE;
    if (isRange(scope, choice)) {
      const { left, right, descending } = requireBounds(context, scope, choice, subject.type);
      return between(scalarOf(subject, choice.at), descending ? right : left, descending ? left : right);
    }
    const value = evaluate(context, scope, choice, subject.type);
    context.spend(value.cells.length / 4, choice.at);
    return isMatching ? matches(subject, value) : equalValues(subject, value);
  };
  return or(choices.map(isIt));
}

export function subjectOf(context: Context, scope: Scope, node: Node): Value {
  const subject = evaluate(context, scope, node);
  return subject.type.base.isUniversal ? { ...subject, type: INTEGER } : subject;
}

function caseConditions(
  context: Context,
  scope: Scope,
  { selector, alternatives, isMatching, at }: Of<"case">,
): Expression[] {
  const subject = subjectOf(context, scope, selector.node);
  context.flow.operation("case");
  const conditions = alternatives.map(({ choices }) =>
    isChosen(context, scope, subject, choices, isMatching),
  );
  context.check(or(conditions), `a choice covers ${selector.text}`, at);
  return conditions;
}

/** What a `for` loop adds to a plain one. */
interface Counter {
  readonly bound?: number;
  readonly goesOn: Omit<Branch, "body">;
  step(): void;
}

function startCounter(context: Context, scope: Scope, inner: Scope, { name, range }: Iteration): Counter {
  const { flow } = context;
  const { at } = range;
  const origin = originOf({ at, text: `${name} in ${range.text}` });
  const [{ result: bounds }] = attempt(
    context,
    range.node,
    at,
    () => requireBounds(context, scope, range.node),
    1,
  );
  if (!bounds) {
    inner.define(name, { kind: "failed", error: new Unmodelled(`the range of ${name} is not known`, at) });
    return {
      goesOn: { origin, condition: () => context.arbitrary(BOOLEAN, TRUE, at).cells[0] },
      step: () => {},
    };
  }

  const { left, right, descending } = bounds;
  const type = wholeType(bounds.type);
  const values = descending ? { min: right.min, max: left.max } : { min: left.min, max: right.max };
  // The counter also holds the value after the last, and a first value that is already past it.
  const ends = [left.min, left.max, descending ? right.min - 1n : right.max + 1n].sort((a, b) =>
    Number(a - b),
  );
  const held = { ...INTEGER, min: ends[0], max: ends[2] };
  const counter = flow.local(name, held, [left], at);
  if (counter.variables) context.counterRanges.set(counter.cells[0], values);
  const last = isConstant(right)
    ? right
    : flow.local("last", { ...INTEGER, min: right.min, max: right.max }, [right], at).cells[0];
  // Terms are compared by identity, so that all uses of the parameter must share one.
  const parameters = new Map<Expression, Value>();
  const get = (): Value => {
    const [cell] = counter.cells;
    if (!parameters.has(cell)) parameters.set(cell, { type, cells: [within(cell, values)] });
    return parameters.get(cell)!;
  };
  inner.define(name, { kind: "value", type, get });
  return {
    bound: lengthOf(values),
    goesOn: {
      origin,
      condition: () => not(descending ? less(counter.cells[0], last) : less(last, counter.cells[0])),
    },
    step: () => {
      const next = within(add(get().cells[0], constant(descending ? -1 : 1)), held);
      flow.store(new Map([[counter, new Map([[0, next]])]]), at);
    },
  };
}

function runLoop(context: Context, scope: Scope, statement: Of<"loop">, around: Surroundings): void {
  const { flow } = context;
  const { label, at } = statement;
  const inner = new Scope(scope, true).label(label);
  const counter = statement.for && startCounter(context, scope, inner, statement.for);
  flow.loop(originOf({ at, text: label ?? "loop" }), counter?.bound, (exit) => {
    const body = (): void => {
      flow.block((next) => {
        runStatements(context, inner, statement.body, {
          ...around,
          loops: [...around.loops, { label, exit, next }],
        });
      });
      counter?.step();
    };
    const test = counter
      ? { ...counter.goesOn, body }
      : statement.while && branchOn(context, scope, statement.while, body);
    if (test) flow.if([test], () => flow.leave(exit));
    else body();
  });
}

function runWait(context: Context, scope: Scope, { until, timeout, at }: Of<"wait">, opens: boolean): void {
  const { flow, activation } = context;
  if (flow instanceof FunctionFlow) throw unsupported("a wait in a function", at);

  if (!opens) {
    // Any number of events may pass before a condition holds or the time is up, but `wait on` ends at the first.
    if (until || timeout) {
      flow.emit({
        kind: "havoc",
        variables: activation.inputs,
        when: FALSE,
        asInputs: `after line ${at.line}`,
      });
      flow.emit({ kind: "havoc", variables: activation.outputs, when: TRUE, onlyValues: true });
    } else {
      context.warn(
        "signals are taken to be arbitrary after this wait, which leaves the paths through it unknown",
        at,
      );
      for (const variables of [activation.inputs, activation.outputs]) forget(context, variables);
    }
  }
  // The condition is also evaluated at each event at which it does not hold.
  skip(context, [until?.node, timeout], at);
  if (until && !timeout) context.check(truthOf(context, scope, until), `wait until ${until.text}`, at);
}
