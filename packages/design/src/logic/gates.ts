import { type CircuitBuilder, controllingValue, inversion, isXor, NetKind } from "@atspeed/circuit";
import { combine, type Formula, input, not, notIf } from "./formula.js";

export interface Gate {
  /** A kind of gate, or a constant with no inputs. */
  readonly kind: NetKind;
  /** The formula's input `i` is `i`; an earlier gate `g` of the list is `~g`. */
  readonly inputs: readonly number[];
}

const KINDS = {
  and: [NetKind.And, NetKind.Nand],
  or: [NetKind.Or, NetKind.Nor],
  xor: [NetKind.Xor, NetKind.Xnor],
} as const;

/** Gates for a formula, with as few inverters as De Morgan's laws allow. The last gate is the output. */
export function gatesOf(formula: Formula): Gate[] {
  const gates: Gate[] = [];
  const inverters = new Map<number, number>();
  const add = (kind: NetKind, inputs: number[]): number => ~(gates.push({ kind, inputs }) - 1);

  function signalOf(node: Formula, inverted = false): number {
    if (node.op === "not") return signalOf(node.operand, !inverted);
    if (node.op === "constant") return add(node.value === Number(inverted) ? NetKind.Zero : NetKind.One, []);
    if (node.op === "input") {
      if (!inverted) return node.index;
      const inverter = inverters.get(node.index) ?? add(NetKind.Not, [node.index]);
      inverters.set(node.index, inverter);
      return inverter;
    }
    let { op, operands } = node;
    if (op === "xor") {
      for (const operand of operands) if (operand.op === "not") inverted = !inverted;
      operands = operands.map((operand) => (operand.op === "not" ? operand.operand : operand));
    } else if (prefersDual(operands)) {
      [op, operands, inverted] = [op === "and" ? "or" : "and", operands.map(not), !inverted];
    }
    return add(
      KINDS[op][inverted ? 1 : 0],
      operands.map((operand) => signalOf(operand)),
    );
  }

  const output = signalOf(formula);
  if (output >= 0) add(NetKind.Buf, [output]);
  return gates;
}

/** The function of one gate of `count` inputs. */
export function formulaOfGate(kind: NetKind, count: number): Formula {
  const operands = Array.from({ length: count }, (_, index) => input(index));
  return notIf(
    inversion(kind),
    combine(isXor(kind) ? "xor" : controllingValue(kind) === 1 ? "or" : "and", operands),
  );
}

function prefersDual(operands: readonly Formula[]): boolean {
  const plain = operands.filter((operand) => operand.op === "input").length;
  const negated = operands.filter((operand) => operand.op === "not" && operand.operand.op === "input").length;
  return negated > plain || operands.every((operand) => operand.op === "not");
}

/** A mark that occurs nowhere in a file, so that a name made with it is none of the file's own. */
export function unusedMark(text: string): string {
  let mark = "$";
  for (let attempt = 0; text.includes(mark); attempt++) mark = `$${attempt || ""}$`;
  return mark;
}

/** Declares the gates. Their inner nets are named after the output, with `mark` and a number. */
export function declareGates(
  builder: CircuitBuilder,
  gates: readonly Gate[],
  { output, inputs, mark, line }: { output: string; inputs: readonly string[]; mark: string; line: number },
): void {
  const nameOf = (signal: number): string => {
    if (signal >= 0) return inputs[signal];
    return ~signal === gates.length - 1 ? output : `${output}${mark}${-signal}`;
  };
  gates.forEach(({ kind, inputs: signals }, index) => {
    if (kind >= NetKind.And) builder.gate(kind, nameOf(~index), signals.map(nameOf), { line });
    else builder.constant(nameOf(~index), kind === NetKind.One ? 1 : 0, { line });
  });
}
