// Verilog gives an expression its width and sign in two passes (IEEE 1364-2005, 5.4 and 5.5): up from its operands, and
// then down from where it stands, to which every operand is widened before any operator acts. So an expression yields
// its bits only once it is told its final type.
import { FLOATING_BIT, UNKNOWN_BIT } from "@atspeed/design";
import { constant, type Formula, input } from "@atspeed/design/logic";

export interface Type {
  readonly width: number;
  readonly isSigned: boolean;
}

/** What one bit of an expression puts on a net. */
export interface Drive {
  readonly value: Formula;
  /** When it is z. */
  readonly floats: Formula;
}

export interface Expression extends Type {
  /** How many wires and numbers are widened with it. By default one. */
  readonly operands?: number;
  /** For wires and numbers, their bits. */
  readonly bits?: readonly number[];
  /** For an unsized x or z, or `'1`: it fills any width with its last bit. */
  readonly fills?: boolean;
  /** Gives each bit as a formula over the module's bits, in which z is unknown. */
  as(type: Type): (bit: number) => Formula;
  /** The same for an expression that can hand on a z. */
  drivesAs?(type: Type): (bit: number) => Drive;
}

export const [ZERO, ONE, UNKNOWN] = [constant(0), constant(1), input(UNKNOWN_BIT)];

export function formulaOfBit(bit: number): Formula {
  if (bit === FLOATING_BIT) return UNKNOWN;
  return bit < UNKNOWN_BIT ? constant(bit) : input(bit);
}

export function isConstant(formula: Formula, value: 0 | 1): boolean {
  return formula.op === "constant" && formula.value === value;
}

/** Wires and numbers. */
export class Bits implements Expression {
  readonly width: number;

  constructor(
    readonly bits: readonly number[],
    readonly isSigned = false,
    readonly fills = false,
  ) {
    this.width = bits.length;
  }

  /** A sign is extended only where the whole expression is signed. */
  bitAt(bit: number, { isSigned }: Type): number {
    return bit < this.width ? this.bits[bit] : isSigned || this.fills ? this.bits[this.width - 1] : 0;
  }

  as(type: Type): (bit: number) => Formula {
    return (bit) => formulaOfBit(this.bitAt(bit, type));
  }

  drivesAs(type: Type): (bit: number) => Drive {
    return (bit) => {
      const source = this.bitAt(bit, type);
      return { value: formulaOfBit(source), floats: source === FLOATING_BIT ? ONE : ZERO };
    };
  }
}

/** The type in which an expression is worked out when it is assigned to this many bits. */
export function assignedTo(expression: Type, width: number): Type {
  return { width: Math.max(width, expression.width), isSigned: expression.isSigned };
}

export function commonType(operands: readonly Expression[]): Type & { operands: number } {
  return {
    operands: operands.reduce((sum, operand) => sum + (operand.operands ?? 1), 0),
    width: operands.reduce((width, operand) => Math.max(width, operand.width), 1),
    isSigned: operands.every((operand) => operand.isSigned),
  };
}

export function drivesOf(expression: Expression, type: Type): (bit: number) => Drive {
  if (expression.drivesAs) return expression.drivesAs(type);
  const valueOf = expression.as(type);
  return (bit) => ({ value: valueOf(bit), floats: ZERO });
}

export function formulasOf(expression: Expression, type: Type = expression): Formula[] {
  const valueOf = expression.as(type);
  return Array.from({ length: type.width }, (_, bit) => valueOf(bit));
}

/** Undefined unless every bit is 0 or 1. */
export function numberOf(formulas: readonly Formula[], isSigned: boolean): bigint | undefined {
  let digits = "";
  for (let bit = formulas.length - 1; bit >= 0; bit--) {
    const formula = formulas[bit];
    if (formula.op !== "constant") return undefined;
    digits += formula.value;
  }
  const value = BigInt(`0b0${digits}`);
  return isSigned ? BigInt.asIntN(formulas.length, value) : value;
}

export function bitsOfNumber(value: bigint, width: number): number[] {
  return Array.from(BigInt.asUintN(width, value).toString(2).padStart(width, "0"), Number).reverse();
}
