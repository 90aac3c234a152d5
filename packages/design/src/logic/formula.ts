/** A Boolean function of numbered inputs. The constructors below fold constants and flatten. */
export type Formula =
  | { readonly op: "input"; readonly index: number }
  | { readonly op: "constant"; readonly value: 0 | 1 }
  | { readonly op: "not"; readonly operand: Formula }
  | { readonly op: Operator; readonly operands: readonly Formula[] };

export type Operator = "and" | "or" | "xor";

export function input(index: number): Formula {
  return { op: "input", index };
}

export function constant(value: boolean | number): Formula {
  return { op: "constant", value: value ? 1 : 0 };
}

export function not(operand: Formula): Formula {
  if (operand.op === "constant") return constant(!operand.value);
  return operand.op === "not" ? operand.operand : { op: "not", operand };
}

export function notIf(inverted: boolean | number, operand: Formula): Formula {
  return inverted ? not(operand) : operand;
}

export function combine(op: Operator, given: readonly Formula[]): Formula {
  const neutral = op === "and" ? 1 : 0;
  const operands: Formula[] = [];
  let inverted = false;
  for (const operand of given) {
    if (operand.op === op) for (const inner of operand.operands) operands.push(inner);
    else if (operand.op !== "constant") operands.push(operand);
    else if (operand.value === neutral) continue;
    else if (op === "xor") inverted = !inverted;
    else return operand;
  }
  return notIf(inverted, operands.length > 1 ? { op, operands } : (operands[0] ?? constant(neutral)));
}

export function mux(select: Formula, ifZero: Formula, ifOne: Formula): Formula {
  return combine("or", [combine("and", [ifZero, not(select)]), combine("and", [ifOne, select])]);
}

/** The formula with each input replaced. */
export function substitute(formula: Formula, replace: (index: number) => Formula): Formula {
  if (formula.op === "input") return replace(formula.index);
  if (formula.op === "constant") return formula;
  if (formula.op === "not") return not(substitute(formula.operand, replace));
  return combine(
    formula.op,
    formula.operands.map((operand) => substitute(operand, replace)),
  );
}

/** The inputs that a formula mentions, in ascending order. */
export function inputsOf(formula: Formula): number[] {
  if (formula.op === "constant") return [];
  if (formula.op === "input") return [formula.index];
  if (formula.op === "not") return inputsOf(formula.operand);

  const found = new Set<number>();
  const visit = (node: Formula): void => {
    if (node.op === "input") found.add(node.index);
    else if (node.op === "not") visit(node.operand);
    else if (node.op !== "constant") node.operands.forEach(visit);
  };
  visit(formula);
  return [...found].sort((a, b) => a - b);
}
