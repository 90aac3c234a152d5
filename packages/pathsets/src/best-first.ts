// Lawler's method for the K best solutions. Every route but the first is an earlier one up to some
// position, the next-best choice there, and best choices from then on. The bounds are exact, so each
// route costs one walk and one heap entry, however many tie with it.
import { Heap } from "@atspeed/circuit";
import type { Span } from "./timing.js";

export const FINISHED = -1;

/** A direction in which to walk a circuit. The choices at a net are the integers from `first` up to `end`. */
export interface Way {
  first(net: number): number;
  end(net: number): number;
  /** Adds a choice to the span, and returns the next net or `FINISHED`. */
  advance(net: number, choice: number, span: Span): number;
  /** The length of the longest completion. */
  bound(net: number, span: Span): number;
}

export interface Start extends Readonly<Span> {
  readonly net: number;
  /** That of its longest route. */
  readonly length: number;
}

interface Route<S> {
  readonly start: S;
  readonly choices: readonly number[];
  readonly length: number;
}

/** The routes that branch off one that has been given out. */
interface Branches<S> {
  readonly start: S;
  readonly choices: readonly number[];
  /** Per position from `from` on, the longest route with the next-best choice there, until that is taken. */
  readonly next: number[];
  readonly from: number;
  /** The greatest of `next`. */
  length: number;
}

/** The routes from all the starts, which must come longest first, in descending order of length. */
export function* bestFirst<S extends Start>(way: Way, starts: Iterator<S>): Generator<Route<S>, void> {
  const heap = new Heap<Branches<S>>((a, b) => a.length > b.length);
  const offer = (branches: Branches<S>): void => {
    branches.length = branches.next.reduce((a, b) => Math.max(a, b), -Infinity);
    if (branches.length > -Infinity) heap.push(branches);
  };
  let waiting = starts.next();
  // Sums taken in different orders round differently; this keeps the lengths from ever rising.
  let length = Infinity;
  for (;;) {
    const parent = heap.top;
    let made: Branches<S>;
    if (!waiting.done && waiting.value.length >= (parent?.length ?? -Infinity)) {
      length = Math.min(length, waiting.value.length);
      made = walk(way, waiting.value, []);
      waiting = starts.next();
    } else if (parent) {
      heap.pop();
      length = Math.min(length, parent.length);
      const at = parent.next.indexOf(parent.length);
      parent.next[at] = -Infinity;
      offer(parent);
      made = walk(way, parent.start, parent.choices.slice(0, parent.from + at + 1));
    } else return;
    offer(made);
    yield { start: made.start, choices: made.choices, length };
  }
}

/** Follows `choices` but for the last, takes the choice that ranks after that one, and then the best ones. */
function walk<S extends Start>(way: Way, start: S, choices: number[]): Branches<S> {
  let passed = choices.pop();
  const from = choices.length;
  const span = { rise: start.rise, fall: start.fall };
  const trial = { ...span };
  let { net } = start;
  for (const choice of choices) net = way.advance(net, choice, span);
  const lengthBy = (choice: number): number => {
    trial.rise = span.rise;
    trial.fall = span.fall;
    const reached = way.advance(net, choice, trial);
    return reached === FINISHED ? Math.max(trial.rise, trial.fall) : way.bound(reached, trial);
  };
  const next: number[] = [];
  for (; net !== FINISHED; passed = undefined) {
    const ceiling = passed === undefined ? Infinity : lengthBy(passed);
    let taken = 0;
    let best = -Infinity;
    let second = -Infinity;
    for (let choice = way.first(net), end = way.end(net); choice < end; choice++) {
      const length = lengthBy(choice);
      if (length > ceiling || (length === ceiling && passed !== undefined && choice <= passed)) continue;
      second = Math.max(second, Math.min(best, length));
      if (length > best) {
        best = length;
        taken = choice;
      }
    }
    choices.push(taken);
    next.push(second);
    net = way.advance(net, taken, span);
  }
  return { start, choices, next, from, length: -Infinity };
}
