// Where code that is not modelled stops being an error and becomes "unknown": at each simple statement and each
// condition of a process. Code that only needs a bound to be constant, as in v(k downto 0), is split into one case
// for each value.
import { areAlike } from "../alike.js";
import { LIMITS, Unmodelled, Varies } from "../limits.js";
import type { At } from "../syntax/ast.js";
import { and, constant, equal, isConstant, ite, TRUE } from "../terms.js";
import type { Expression, Statement, Variable } from "../tree.js";
import type { Context } from "./context.js";
import { ARITHMETIC, rebuilt } from "./definitions.js";
import { ProcessFlow } from "./process-flow.js";
import { Trace } from "./trace.js";
import { BOOLEAN, indexAt, lengthOf } from "./types.js";
import type { Value } from "./values.js";

/** Exactly one outcome of an attempt holds. It has no result where the code is not modelled. */
interface Outcome<T> {
  readonly when: Expression;
  readonly result?: T;
}

/** The first term below the arithmetic that is not a constant. */
function causeOf(term: Expression): Expression {
  let cause = term;
  while ("operands" in cause && (ARITHMETIC[cause.op] || cause.op === "within"))
    cause = cause.operands.find((operand) => !isConstant(operand)) ?? TRUE;
  return cause;
}

/** A bound of a range, in terms of what its variables were set to. */
export function expanded({ flow }: Context, term: Expression): Expression {
  return flow instanceof ProcessFlow ? flow.definitions.expand(term) : term;
}

/** The value as a constant, if the case at hand makes it one. */
export function pinned(context: Context, value: Value): Value {
  if (context.pins.length === 0 || value.type.kind !== "scalar" || value.untracked) return value;
  const valueOf = (leaf: Expression): Expression | undefined =>
    context.pins.find(({ term }) => areAlike(term, leaf))?.value;
  const cell = rebuilt(expanded(context, value.cells[0]), valueOf);
  return isConstant(cell) ? { ...value, cells: [cell] } : value;
}

/** Leaves the paths through here unknown, and lets the variables take any values. */
export function forget(context: Context, variables: readonly Variable[]): void {
  context.flow.emit({ kind: "havoc", variables, when: TRUE });
}

/** Allows for a procedure that is not modelled, which may write to any variable, and may wait. */
export function forgetAll(context: Context): void {
  const { variables, inputs, outputs } = context.activation;
  for (const list of [variables, inputs, outputs]) forget(context, list);
}

/** Reports that the syntax is skipped, and allows for whatever its function calls could do. */
export function giveUp(context: Context, syntax: object, error: Unmodelled, at: At): void {
  if (context.isRuledOut) return;
  context.warn(`${error.message}, which leaves the paths that depend on it unknown`, error.place ?? at);
  context.liveness.skip(syntax);
  if (context.liveness.mayWrite(syntax)) forget(context, context.activation.variables);
}

/** Runs `work`, which must not branch. Inside a function it fails as a whole, and the caller's attempt deals with it. */
export function attempt<T>(
  context: Context,
  syntax: object,
  at: At,
  work: () => T,
  mostCases: number = LIMITS.cases,
): Outcome<T>[] {
  const { flow } = context;
  if (!(flow instanceof ProcessFlow)) return [{ when: TRUE, result: work() }];

  const tryCases = (when: Expression, room: number): Outcome<T>[] => {
    const ends = flow.trace?.ends;
    try {
      let result: T | undefined;
      const statements: Statement[] = flow.record(() => (result = context.guarded(when, work)));
      for (const statement of statements) flow.emit(statement);
      return [{ when, result }];
    } catch (error) {
      if (!(error instanceof Unmodelled)) throw error;
      if (flow.trace) flow.trace.ends = ends!;
      const outcomes =
        error instanceof Varies ? split(causeOf(expanded(context, error.term)), when, room) : undefined;
      if (!outcomes) giveUp(context, syntax, error, at);
      return outcomes ?? [{ when }];
    }
  };

  const split = (term: Expression, when: Expression, room: number): Outcome<T>[] | undefined => {
    const { min, max } = context.counterRanges.get(term) ?? term;
    const count = lengthOf({ min, max });
    const { pins } = context;
    const isKnown = isConstant(term) || pins.some((pin) => areAlike(pin.term, term));
    if (count === 0 || count > room || isKnown || flow.isRuledOut || readsArbitrary(term)) return undefined;

    const trace = (flow.trace ??= new Trace());
    const [start, ends] = [trace.ends, new Set<number>()];
    const outcomes = Array.from({ length: count }, (_, position) => {
      const value = constant(indexAt({ min, max, descending: false }, position));
      context.pins = [...pins, { term, value }];
      trace.ends = start;
      const inner = tryCases(and([when, equal(term, value)]), room / count);
      for (const end of trace.ends) ends.add(end);
      return inner;
    });
    context.pins = pins;
    trace.ends = [...ends];
    return outcomes.flat();
  };

  const outcomes = tryCases(TRUE, mostCases);
  const call = flow.trace?.finish([]);
  flow.trace = undefined;
  if (call) flow.operation("", call);
  return outcomes;
}

/** Such a term belongs to a failed try, and means nothing in the next. */
function readsArbitrary(root: Expression): boolean {
  const terms = new Set([root]);
  for (const term of terms) {
    if (term.op === "read" && term.variable.role === "temporary" && /^arbitrary\b/.test(term.variable.name))
      return true;
    if ("operands" in term) for (const operand of term.operands) terms.add(operand);
  }
  return false;
}

/** So many conditions, each arbitrary where it is not modelled. */
export function attemptConditions(
  context: Context,
  syntax: object,
  at: At,
  count: number,
  work: () => Expression[],
): Expression[] {
  const cases = attempt(context, syntax, at, work).map(({ when, result }) => ({
    when,
    conditions: result ?? Array.from({ length: count }, () => context.arbitrary(BOOLEAN, when, at).cells[0]),
  }));
  return cases[0].conditions.map((first, index) =>
    cases.slice(1).reduce((rest, { when, conditions }) => ite(when, conditions[index], rest), first),
  );
}
