import { FALSE, not, TRUE } from "@atspeed/sat";
import type { Expression, Operator, Variable } from "@atspeed/vhdl";
import type { Work } from "../pace.js";
import type { Gates } from "./gates.js";
import * as words from "./words.js";
import type { Word } from "./words.js";

const TERMS_BETWEEN_YIELDS = 256;

type Compound = Extract<Expression, { op: Operator }>;

/** A translator of expressions in one state of the variables. Terms may be deep, so it does not recurse. */
export function translator(
  gates: Gates,
  read: (variable: Variable) => Word,
): (root: Expression) => Work<Word> {
  const done = new Map<Expression, Word>();
  return function* (root) {
    const stack = [root];
    while (stack.length > 0) {
      const term = stack[stack.length - 1];
      if (done.has(term)) stack.pop();
      else if (term.op === "constant") done.set(term, words.constantWord(term.min));
      else if (term.op === "read") done.set(term, read(term.variable));
      else if (term.op === "ite" && (done.get(term.operands[0])?.[0] ?? FALSE) <= TRUE) {
        // In an unrolled loop most selections are decided, and then only one side is needed.
        const [condition, then, otherwise] = term.operands;
        const needed = done.has(condition)
          ? done.get(condition)![0] === TRUE
            ? then
            : otherwise
          : condition;
        if (done.has(needed)) done.set(term, words.narrow(done.get(needed)!, term));
        else stack.push(needed);
      } else {
        const { length } = stack;
        for (const operand of term.operands) if (!done.has(operand)) stack.push(operand);
        if (stack.length > length) continue;
        gates.spend(0.2);
        if (done.size % TERMS_BETWEEN_YIELDS === 0 || term.op === "mul" || term.op === "div") yield;
        const operands = term.operands.map((operand) => done.get(operand)!);
        done.set(term, words.narrow(apply(gates, term, operands), term));
      }
    }
    return done.get(root)!;
  };
}

function apply(gates: Gates, term: Compound, operands: readonly Word[]): Word {
  const [a, b, c] = operands;
  const truths = operands.map(([lowest]) => lowest);
  switch (term.op) {
    case "add":
      return words.add(gates, a, b);
    case "sub":
      return words.subtract(gates, a, b);
    case "mul":
      return words.multiply(gates, a, b);
    case "div":
      return words.divide(gates, a, b).quotient;
    case "rem":
      return words.divide(gates, a, b).remainder;
    case "mod":
      return words.modulo(gates, a, b);
    case "equal":
      return [words.equal(gates, a, b), FALSE];
    case "less":
      return [words.less(gates, a, b), FALSE];
    case "not":
      return [not(a[0]), FALSE];
    case "and":
      return [gates.and(truths), FALSE];
    case "or":
      return [gates.or(truths), FALSE];
    case "xor":
      return [gates.xor(a[0], b[0]), FALSE];
    case "ite":
      return words.choose(gates, a[0], b, c);
    case "bit":
      return [words.bitOf(a, Number(term.operands[1].min)), FALSE];
    case "pack":
      return [...truths, FALSE];
    case "within":
      return a;
  }
}
