import { InputError, type Place } from "@atspeed/circuit";
import type { Expression } from "./tree.js";

/** What keeps any input from exhausting the stack or the memory. The README states each. */
export const LIMITS = {
  /** Parentheses, statements and declarations inside one another. */
  nesting: 100,
  /** The same, counted through calls and along chains of operators. */
  depth: 400,
  /** Scalars of an object whose contents are followed, and copies of one generate statement. */
  elements: 65_536,
  /** Bits of one number. */
  bits: 1024,
  /** Statements run and elements computed for one process or one declaration. */
  work: 2_000_000,
  /** The same for the whole design. */
  designWork: 100_000_000,
  /** Copies of one architecture that differ in their generics or the bounds of their ports. */
  copies: 1000,
  /** Calls of a procedure from inside itself. */
  recursion: 8,
  /** Cases into which a statement is split, so that its slices have fixed bounds in each. */
  cases: 256,
  /** Iterations of a function's loop that depend on data, after which its result is arbitrary. */
  functionIterations: 256,
} as const;

export function invalid(problem: string, place: Place, remedy = "Correct the source"): InputError {
  return new InputError(problem, remedy, place);
}

/** Code whose meaning is not worked out. It never reaches the caller: the paths that it touches become unknown. */
export class Unmodelled extends Error {
  constructor(
    message: string,
    readonly place?: Place,
  ) {
    super(message);
  }
}

/** Code that could be modelled if this term were a constant. */
export class Varies extends Unmodelled {
  constructor(
    readonly term: Expression,
    place: Place,
  ) {
    super("a bound or a length is not known before the process runs", place);
  }
}

export function unsupported(construct: string, place?: Place): Unmodelled {
  return new Unmodelled(`${construct} is not modelled`, place);
}

export function beyond(what: string, limit: number, place: Place): Unmodelled {
  return new Unmodelled(`${what} passes the limit of ${limit}`, place);
}

export function tooLarge(what: string, limit: number, place: Place): InputError {
  return invalid(`${what} passes the limit of ${limit}`, place, "Make it smaller or split it");
}
