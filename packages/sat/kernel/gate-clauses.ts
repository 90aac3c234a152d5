// The clauses that tie a gate's variable to its operands (Tseitin's encoding).
import { ints, withRoom } from "./arrays";
import { FALSE, firstOperand, gateType, INPUT, operands, XOR } from "./graph";
import { addLong, addShort, PERMANENT } from "./trail";

let clause = ints(16);

export function addGateClauses(gate: i32): void {
  if (gateType[gate] == INPUT) return;
  const first = firstOperand[gate];
  const count = firstOperand[gate + 1] - first;
  const out = 2 * gate;
  const a = operands[first];
  const b = operands[first + 1];

  if (gateType[gate] == XOR) {
    addShort(out ^ 1, a, b);
    addShort(out ^ 1, a ^ 1, b ^ 1);
    addShort(out, a ^ 1, b);
    addShort(out, a, b ^ 1);
    return;
  }

  for (let at = first; at < first + count; at++) addShort(out ^ 1, operands[at], FALSE);
  if (count == 2) {
    addShort(out, a ^ 1, b ^ 1);
    return;
  }

  // The output is watched: it is unassigned, so a conflict on this clause cannot be missed.
  clause = withRoom(clause, count + 1);
  clause[0] = out;
  for (let at = 0; at < count; at++) clause[at + 1] = operands[first + at] ^ 1;
  addLong(clause, 0, count + 1, PERMANENT);
}
