// The operands of predefined operators. What the operators compute is in library/predefined.ts.
import { predefinedOperator } from "../library/predefined.js";
import type { At, Node } from "../syntax/ast.js";
import { isFalse, not } from "../terms.js";
import type { Context } from "./context.js";
import { evaluate } from "./evaluate.js";
import { canBe, type Meaning } from "./resolve.js";
import type { Scope } from "./scope.js";
import {
  type ArrayType,
  isConstrained,
  isTwoValued,
  lengthOf,
  type Type,
  wholeType,
  withLength,
} from "./types.js";
import type { Value } from "./values.js";

const SHORT_CIRCUIT = ["and", "nand", "or", "nor"];

export function operate(
  context: Context,
  scope: Scope,
  operator: string,
  meaning: Meaning & { type: Type },
  at: At,
): Value {
  const { type, operands } = meaning;
  const nodes = meaning.actuals as readonly Node[];
  if (!operands) return concatenate(context, scope, nodes, type as ArrayType, at);

  const operand = (index: number): Value => evaluate(context, scope, nodes[index], operands[index]);
  const values = [operand(0)];
  if (nodes.length === 2 && SHORT_CIRCUIT.includes(operator) && operands.every(isTwoValued)) {
    // The right operand is not evaluated, and so cannot fail, where the left one decides.
    const [left] = values[0].cells;
    const goesOn = operator.endsWith("and") ? left : not(left);
    values.push(context.guarded(goesOn, () => (isFalse(context.flow.guard) ? values[0] : operand(1))));
  } else if (nodes.length === 2) values.push(operand(1));

  context.spend(values[0].cells.length, at);
  context.flow.operation(operator);
  return predefinedOperator(values, type, { context, name: operator, at });
}

function concatenate(
  context: Context,
  scope: Scope,
  nodes: readonly Node[],
  expected: ArrayType,
  at: At,
): Value {
  const open = { ...wholeType(expected), element: expected.element };
  const parts = nodes.map((node) => {
    // An aggregate could be either. With `others` only an element has the bounds that it needs.
    const hasOthers = node.kind === "aggregate" && node.items.at(-1)!.choices[0]?.kind === "others";
    const isElement =
      canBe(context, scope, node, open.element) && (hasOthers || !isArray(context, scope, node, open));
    const value = evaluate(context, scope, node, isElement ? open.element : open);
    if (isElement)
      return { length: 1, element: value.type, cells: context.fit(value, open.element, at).cells };
    const { range, element } = value.type as ArrayType;
    return { length: lengthOf(range!), element, cells: value.cells };
  });

  const [left, right] = parts;
  context.spend((left.cells.length + right.cells.length) / 16, at);
  context.flow.operation("&");
  const element = isConstrained(open.element) ? open.element : (left.length > 0 ? left : right).element;
  return {
    type: withLength({ ...open, element }, left.length + right.length),
    cells: left.cells.concat(right.cells),
  };
}

/** An aggregate is taken for the array if its first item can be an element. */
function isArray(context: Context, scope: Scope, node: Node, type: ArrayType): boolean {
  return node.kind === "aggregate"
    ? canBe(context, scope, node.items[0].value, type.element)
    : canBe(context, scope, node, type);
}
