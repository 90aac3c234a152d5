import { equalValues } from "../library/predefined.js";
import { invalid, unsupported } from "../limits.js";
import type { Condition, Iteration, Node, Sequential } from "../syntax/ast.js";
import { add, between, constant, isConstant, isFalse, less, not, or, TRUE, within } from "../terms.js";
import type { Expression, Origin } from "../tree.js";
import { runAssignment } from "./assign.js";
import { callProcedure } from "./calls.js";
import type { Context } from "./context.js";
import { conditionOf, evaluate, scalarOf } from "./evaluate.js";
import type { Branch } from "./flow.js";
import { ProcessFlow } from "./process-flow.js";
import { Scope } from "./scope.js";
import { boundsOf, requireBounds } from "./subtypes.js";
import { compatible, INTEGER, lengthOf, nameOf } from "./types.js";
import type { Value } from "./values.js";

type Of<Kind extends Sequential["kind"]> = Sequential & { kind: Kind };

/** What `exit`, `next` and `return` can reach. */
interface Surroundings {
  readonly loops: readonly { readonly label?: string; readonly exit: number; readonly next: number }[];
  readonly routine?: { readonly id: number; readonly give?: (node: Node, scope: Scope) => void };
  /** The wait at which each activation starts. */
  readonly opening?: Sequential;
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
  for (const statement of statements) {
    if (isFalse(context.flow.guard)) return;
    context.flow.mark({ kind: "statement", span: statement.at });
    context.nested(statement.at, () => run(context, scope, statement, around), 2);
  }
}

function branchOn(context: Context, scope: Scope, condition: Condition, body: () => void): Branch {
  return { origin: originOf(condition), condition: () => conditionOf(context, scope, condition.node), body };
}

function run(context: Context, scope: Scope, statement: Sequential, around: Surroundings): void {
  const { flow } = context;
  const { at } = statement;
  const runs = (body: readonly Sequential[]) => (): void => runStatements(context, scope, body, around);
  switch (statement.kind) {
    case "assign":
      for (const value of statement.values)
        runAssignment(context, scope, statement.target, value, statement.signal);
      return;
    case "if": {
      const branches = statement.arms.map(({ condition, body }) =>
        branchOn(context, scope, condition, runs(body)),
      );
      return flow.if(branches, runs(statement.otherwise));
    }
    case "case": {
      const conditions = caseConditions(context, scope, statement);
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
      return callProcedure(context, scope, statement.call);
    case "null":
  }
}

function caseConditions(
  context: Context,
  scope: Scope,
  { selector, alternatives, at }: Of<"case">,
): Expression[] {
  const subject = evaluate(context, scope, selector.node);
  context.flow.mark({ kind: "operation", name: "case" });
  const matches = (choice: Node): Expression => {
    if (choice.kind === "others") return TRUE;
    const bounds = boundsOf(context, scope, choice, subject.type);
    if (bounds) {
      const { left, right, descending } = bounds;
      return between(scalarOf(subject, at), descending ? right : left, descending ? left : right);
    }
    const value = evaluate(context, scope, choice, subject.type);
    if (!compatible(value.type, subject.type))
      throw invalid(`expected a choice of type ${nameOf(subject.type)}`, choice.at);
    return equalValues(subject, value);
  };
  const conditions = alternatives.map(({ choices }) => or(choices.map(matches)));
  context.check(or(conditions), `a choice covers ${selector.text}`, at);
  return conditions;
}

/** What a `for` loop adds to a plain one. */
interface Counter {
  readonly bound: number;
  readonly goesOn: Omit<Branch, "body">;
  step(): void;
}

function startCounter(context: Context, scope: Scope, inner: Scope, { name, range }: Iteration): Counter {
  const { flow } = context;
  const { at } = range;
  const { type, left, right, descending } = requireBounds(context, scope, range.node);
  const values = descending ? { min: right.min, max: left.max } : { min: left.min, max: right.max };
  // The counter also holds the value after the last, and a first value that is already past it.
  const ends = [left.min, left.max, descending ? right.min - 1n : right.max + 1n].sort((a, b) =>
    Number(a - b),
  );
  const held = { ...INTEGER, min: ends[0], max: ends[2] };
  const counter = flow.local(name, held, [left], at);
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
  inner.define(name, { kind: "value", get });
  return {
    bound: lengthOf(values),
    goesOn: {
      origin: originOf({ at, text: `${name} in ${range.text}` }),
      condition: () => not(descending ? less(counter.cells[0], last) : less(last, counter.cells[0])),
    },
    step: () =>
      flow.store(
        counter,
        new Map([[0, within(add(get().cells[0], constant(descending ? -1 : 1)), held)]]),
        at,
      ),
  };
}

function runLoop(context: Context, scope: Scope, statement: Of<"loop">, around: Surroundings): void {
  const { flow } = context;
  const { label, at } = statement;
  const inner = new Scope(scope);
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
  const { flow } = context;
  if (!(flow instanceof ProcessFlow)) throw unsupported("a wait in a function", at);
  if (!opens) {
    context.warn(
      "signals are taken to be arbitrary after this wait, which leaves the paths through it unknown",
      at,
    );
    flow.emit({ kind: "havoc", variables: context.volatile, when: TRUE });
  }
  if (until && !timeout)
    context.check(conditionOf(context, scope, until.node), `wait until ${until.text}`, at);
}
