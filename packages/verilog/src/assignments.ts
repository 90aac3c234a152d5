// Continuous assignments.
import type { Strengths } from "@atspeed/design/reader";
import { addDriver, readStrengths } from "./drivers.js";
import type { Expressions } from "./expressions/expressions.js";
import { assignedTo, Bits } from "./expressions/value.js";

/** Reads an `assign` statement, and returns whether it only joins bits. */
export function readAssignments(expressions: Expressions): boolean {
  const { lexer } = expressions.signals;
  let isPlain = !lexer.takeAttributes();
  lexer.expect("assign");
  const strengths = lexer.accept("(") ? readStrengths(lexer) : undefined;
  if (lexer.delay()) isPlain = false;

  do {
    const target = expressions.readTarget();
    lexer.expect("=");
    if (!readAssignedValue(expressions, target, strengths)) isPlain = false;
  } while (lexer.accept(","));
  lexer.expect(";");
  return isPlain;
}

/** Reads a right side, and returns whether it is plain bits. */
export function readAssignedValue(
  expressions: Expressions,
  target: readonly number[],
  strengths?: Strengths,
): boolean {
  const { lexer, module } = expressions.signals;
  const { line } = lexer;
  const gateCount = module.instanceTable.length;
  const value = expressions.read();

  if (value instanceof Bits && !strengths) {
    const isPlain = module.instanceTable.length === gateCount;
    const type = assignedTo(value, target.length);
    module.netlist.claimBits(target.length, line);
    target.forEach((bit, at) => module.join(bit, value.bitAt(at, type), line));
    return isPlain;
  }

  expressions
    .drives(value, target.length)
    .forEach((drive, at) => addDriver(module, target[at], drive, line, strengths));
  return false;
}
