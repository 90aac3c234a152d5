import { numericOperator } from "../library/numeric.js";
import { predefinedOperator } from "../library/predefined.js";
import { invalid } from "../limits.js";
import type { NodeOf } from "../syntax/ast.js";
import { and, not } from "../terms.js";
import { anonymousArray } from "./aggregates.js";
import { chooseRoutine, runFunction } from "./calls.js";
import type { Context } from "./context.js";
import { asOperand, evaluate, evaluatePair, needsHint } from "./evaluate.js";
import { type Entry, type Scope, VECTOR_ARITHMETIC } from "./scope.js";
import { BIT, BOOLEAN, compatible, nameOf, sizeOf, type Type, withLength } from "./types.js";
import type { Value } from "./values.js";

const RELATIONS = ["=", "/=", "<", "<=", ">", ">="];
const SHORT_CIRCUIT = ["and", "nand", "or", "nor"];

export function operate(context: Context, scope: Scope, node: NodeOf<"operator">, hint?: Type): Value {
  const { operator, at } = node;
  const values = operandsOf(context, scope, node, RELATIONS.includes(operator) ? undefined : asOperand(hint));
  context.spend(values[0].cells.length, at);
  context.flow.mark({ kind: "operation", name: operator });
  const actuals = values.map((value, index) => ({ value, node: node.operands[index] }));
  const call = chooseRoutine(
    scope.find(`"${operator}"`),
    actuals,
    { name: operator, isFunction: true, at },
    hint,
  );
  if (call) return runFunction(context, scope, call, at);
  const [arithmetic] = scope.find(VECTOR_ARITHMETIC);
  const vectorsAs = arithmetic?.kind === "numeric" ? arithmetic.numeric : undefined;
  const result =
    operator === "&"
      ? concatenate(context, values, node, hint)
      : (numericOperator(context, operator, values, { vectorsAs, hint, at }) ??
        predefinedOperator(context, operator, values, at));
  if (result) return result;
  const types = values.map(({ type }) => nameOf(type)).join(" and ");
  throw invalid(`no operator "${operator}" is known for ${types}`, at, "Give the package that defines it");
}

function operandsOf(context: Context, scope: Scope, node: NodeOf<"operator">, hint?: Type): Value[] {
  const { operator, operands } = node;
  if (operands.length === 1) return [evaluate(context, scope, operands[0], hint)];
  if (operator === "&" && hint?.kind === "array") {
    const open = { ...hint, range: undefined };
    const isElement = (kind: string): boolean =>
      hint.element.kind !== "scalar" && ["string", "aggregate"].includes(kind);
    return operands.map((operand) =>
      evaluate(context, scope, operand, isElement(operand.kind) ? hint.element : open),
    );
  }
  if (!SHORT_CIRCUIT.includes(operator) || needsHint(scope, operands[0])) {
    return evaluatePair(context, scope, operands, hint);
  }
  const left = evaluate(context, scope, operands[0], hint);
  const { flow } = context;
  const { guard } = flow;
  const takesLeft = (entry: Entry): boolean =>
    entry.kind === "routine" && entry.parameters[0]?.base === left.type.base;
  // The right operand of these is not evaluated, and so cannot fail, where the left one decides.
  if ([BIT.base, BOOLEAN.base].includes(left.type.base!) && !scope.find(`"${operator}"`).some(takesLeft)) {
    flow.guard = and([guard, operator.endsWith("and") ? left.cells[0] : not(left.cells[0])]);
  }
  const right = evaluate(context, scope, operands[1], asOperand(left.type));
  flow.guard = guard;
  return [left, right];
}

function concatenate(
  context: Context,
  values: Value[],
  { at }: NodeOf<"operator">,
  hint?: Type,
): Value | undefined {
  const types = values.map(({ type }) => type);
  const holds = (array: Type | undefined): boolean =>
    array?.kind === "array" &&
    types.every((type) => compatible(type, array) || compatible(type, array.element));
  const type = [...types.filter(({ base }) => base), hint, ...types, anonymousArray(types[0])].find(holds);
  if (type?.kind !== "array") return undefined;
  const cells = values.flatMap((value) => value.cells);
  const result = withLength(type, cells.length / Math.max(1, sizeOf(type.element, at)));
  context.spend(sizeOf(result, at), at);
  return { type: result, cells };
}
