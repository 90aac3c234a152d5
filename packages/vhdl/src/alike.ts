import type { Expression } from "./tree.js";

const MOST_PAIRS = 2000;

/** Whether two terms are built the same way, and so have the same value. Large ones may be missed. */
export function areAlike(first: Expression, second: Expression): boolean {
  const pending = [[first, second]];
  for (const [a, b] of pending) {
    if (a === b) continue;
    if (a.op !== b.op || a.min !== b.min || a.max !== b.max || pending.length > MOST_PAIRS) return false;
    if (a.op === "read" && b.op === "read" && a.variable !== b.variable) return false;
    if (!("operands" in a && "operands" in b)) continue;
    if (a.operands.length !== b.operands.length) return false;
    a.operands.forEach((operand, index) => pending.push([operand, b.operands[index]]));
  }
  return true;
}
