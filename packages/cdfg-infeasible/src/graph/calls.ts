import type { Action, Call, Expression, Span } from "@atspeed/vhdl";

/** What an operation holds, through all the calls inside it. */
interface Inside {
  /** Per statement of a function, the conditions on which it starts. None if it never does. */
  readonly starts: ReadonlyMap<Span, ReadonlySet<Expression>>;
  /** The conditions of all steps, and of the operation itself. */
  readonly guards: ReadonlySet<Expression>;
}

const NOTHING: Inside = { starts: new Map(), guards: new Set() };
const known = new WeakMap<Action, Inside>();

export function insideOf(action: Action): Inside {
  if (action.kind !== "operation" || !(action.call ?? action.when)) return NOTHING;
  let inside = known.get(action);
  if (inside) return inside;

  const starts = new Map<Span, Set<Expression>>();
  const guards = new Set(action.when ? [action.when] : []);
  const listed = new Set<readonly Span[]>();
  const calls: Call[] = action.call ? [action.call] : [];
  for (const { statements, steps } of calls) {
    if (!listed.has(statements))
      for (const span of statements) starts.set(span, starts.get(span) ?? new Set());
    listed.add(statements);
    for (const { when, span, call } of steps) {
      guards.add(when);
      if (span) starts.set(span, (starts.get(span) ?? new Set<Expression>()).add(when));
      if (call) calls.push(call);
    }
  }
  known.set(action, (inside = { starts, guards }));
  return inside;
}
