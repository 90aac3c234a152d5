// Shifts and rotations by a computed count, as barrel shifters.
import type { Elaboration } from "../elaborate/values.js";
import type { At } from "../syntax/ast.js";
import * as term from "../terms.js";
import type { Expression } from "../tree.js";

/** What comes in when the cells move left and when they move right. A rotation has neither. */
interface Fill {
  readonly movingLeft: Expression;
  readonly movingRight: Expression;
}

/** The cells after a shift such as `sll` or `ror`. A negative count goes the other way. */
export function shifted(
  cells: readonly Expression[],
  count: Expression,
  fill: Fill,
  { context, name, at }: { context: Elaboration; name: string; at: At },
): readonly Expression[] {
  const { length } = cells;
  if (length === 0) return cells;
  const rotates = name.startsWith("ro");

  const move = (steps: Expression, toLeft: boolean): readonly Expression[] => {
    const filler = toLeft ? fill.movingLeft : fill.movingRight;
    let result = cells;
    for (let stage = 0, distance = 1; distance < length; stage++, distance *= 2) {
      const [before, moves] = [result, term.bit(steps, stage)];
      if (term.isFalse(moves)) continue;
      context.spend(length, at);
      result = before.map((cell, index) => {
        const from = toLeft ? index + distance : index - distance;
        return term.ite(moves, rotates ? before[(from + length) % length] : (before[from] ?? filler), cell);
      });
    }
    const staysInside = term.less(steps, term.constant(length));
    return result.map((cell) => term.ite(staysInside, cell, filler));
  };

  const toLeft = ["sll", "sla", "rol"].includes(name);
  if (rotates) return move(term.mod(count, term.constant(length)), toLeft);
  if (count.min >= 0n) return move(count, toLeft);
  const [forward, backward] = [move(count, toLeft), move(term.sub(term.FALSE, count), !toLeft)];
  const isNegative = term.less(count, term.FALSE);
  return forward.map((cell, index) => term.ite(isNegative, backward[index], cell));
}
