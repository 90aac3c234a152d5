import { controllingValue, inversion, isXor } from "@atspeed/circuit";
import { not, type Solver, TRUE } from "@atspeed/sat";

/**
 * A gate in three-valued logic: from each input's literals for "is 0" and "is 1", those of the output.
 * `isOneIfKnown` may give an XOR's output for the case that all its inputs are known.
 */
export function gateRails(
  solver: Solver,
  kind: number,
  zeros: readonly number[],
  ones: readonly number[],
  isOneIfKnown?: number,
): [zero: number, one: number] {
  const inverts = inversion(kind);
  if (ones.length === 1) return inverts ? [ones[0], zeros[0]] : [zeros[0], ones[0]];
  let isBinary = true;
  for (let at = 0; at < ones.length; at++) isBinary &&= zeros[at] === not(ones[at]);
  if (isXor(kind)) {
    const known = isBinary ? TRUE : solver.and(ones.map((one, at) => solver.or([zeros[at], one])));
    const isOne = isOneIfKnown ?? ones.reduce((a, b) => solver.xor(a, b)) ^ inverts;
    return [solver.and([known, not(isOne)]), solver.and([known, isOne])];
  }
  const controlling = controllingValue(kind);
  const decided = solver.or(controlling ? ones : zeros);
  const open = isBinary ? not(decided) : solver.and(controlling ? zeros : ones);
  return controlling ^ inverts ? [open, decided] : [decided, open];
}
