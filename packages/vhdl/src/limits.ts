import { InputError, type Place } from "@atspeed/circuit";

/** What keeps any input from exhausting the stack or the memory. The README states each. */
export const LIMITS = {
  /** Parentheses, statements and declarations inside one another. */
  nesting: 100,
  /** The same, counted through calls and along chains of operators. */
  depth: 400,
  /** Scalar elements of one object or value, and copies of one generate statement. */
  elements: 65_536,
  /** Bits of one number. */
  bits: 1024,
  /** Statements run and elements computed for one architecture. */
  work: 2_000_000,
  /** Iterations of a function's loop that depend on data, after which its result is arbitrary. */
  functionIterations: 256,
} as const;

export function invalid(problem: string, place: Place, remedy = "Correct the source"): InputError {
  return new InputError(problem, remedy, place);
}

export function unsupported(construct: string, place: Place): InputError {
  return invalid(`${construct} is outside the supported subset of VHDL`, place, "Rewrite it or leave it out");
}

export function tooLarge(what: string, limit: number, place: Place): InputError {
  return invalid(`${what} passes the limit of ${limit}`, place, "Make it smaller or split it");
}
