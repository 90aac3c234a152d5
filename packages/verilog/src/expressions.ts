// Reads an expression by precedence climbing, into one formula per bit. Widths follow IEEE 1364-2005, section 5.4.
import { CONSTANT_BITS, FLOATING_BIT, type Module, UNKNOWN_BIT } from "@atspeed/design";
import {
  combine,
  constant,
  type Formula,
  input,
  mux,
  not,
  notIf,
  type Operator,
} from "@atspeed/design/logic";
import { LIMITS } from "@atspeed/text";
import type { Lexer } from "./lexer.js";
import type { Signals } from "./signals.js";

/**
 * Plain bits, or logic. Verilog widens operands to their context before it applies an operator,
 * so logic yields its bits only once the width is known.
 */
type Expression = number[] | { readonly length: number; readonly at: (width: number) => Formula[] };

const BINARY_LEVELS = [["||"], ["&&"], ["|"], ["^", "~^", "^~"], ["&"], ["==", "!="]];
const LEVEL_OF = new Map(BINARY_LEVELS.flatMap((symbols, level) => symbols.map((symbol) => [symbol, level])));
const UNARY = new Set(["~", "!", "&", "|", "^", "~&", "~|", "~^", "^~"]);

function operatorOf(symbol: string): Operator {
  return symbol.includes("&") ? "and" : symbol.includes("^") ? "xor" : "or";
}

function widest(operands: readonly Expression[]): number {
  return operands.reduce((width, operand) => Math.max(width, operand.length), 1);
}

export function formulaOfBit(bit: number): Formula {
  if (bit === FLOATING_BIT) return input(UNKNOWN_BIT);
  return bit < UNKNOWN_BIT ? constant(bit) : input(bit);
}

export class Expressions {
  readonly #lexer: Lexer;
  readonly #module: Module;
  #depth = 0;

  constructor(readonly signals: Signals) {
    this.#lexer = signals.lexer;
    this.#module = signals.module;
  }

  read(): Expression {
    this.enter();
    let result = this.#binary(0);
    if (this.#lexer.accept("?")) {
      const select = this.condition(result);
      const ifOne = this.read();
      this.#lexer.expect(":");
      const ifZero = this.read();
      result = this.#bitwise([ifZero, ifOne], (bits) => mux(select, bits[0], bits[1]));
    }
    this.leave();
    return result;
  }

  /** Reads an expression and returns bits that carry it. */
  readBits(): number[] {
    return this.#bitsOf(this.read());
  }

  /** Reads the left side of an assignment. */
  readTarget(): number[] {
    const target = this.#primary();
    if (Array.isArray(target) && target.every((bit) => bit >= CONSTANT_BITS)) return target;
    throw this.#lexer.error("this is assigned to, but is not a wire", "Put wires on the left side");
  }

  formulas(expression: Expression, width: number): Formula[] {
    this.#module.netlist.claimBits(width, this.#lexer.line);
    if (!Array.isArray(expression)) return expression.at(Math.max(width, expression.length)).slice(0, width);

    if (this.signals.negativeNumbers.has(expression) && width > expression.length)
      throw this.#lexer.error(
        "a negative number is widened inside an expression",
        "Write the upper bits out",
      );

    // As a formula, z is unknown.
    if (expression.includes(FLOATING_BIT)) this.signals.lostValues++;
    return this.widened(expression, width).map(formulaOfBit);
  }

  /** Plain bits, cut or filled up to a width. */
  widened(bits: readonly number[], width: number): number[] {
    const isNegative = this.signals.negativeNumbers.has(bits);
    if (this.signals.hasSigned && width > bits.length) {
      throw this.#lexer.error("a value is widened in a module with signed wires", "Write the upper bits out");
    }
    return Array.from({ length: width }, (_, bit) => bits[bit] ?? (isNegative ? bits[bits.length - 1] : 0));
  }

  /** Whether any bit is set, as a formula that is cheap to use many times. */
  condition(expression: Expression): Formula {
    const truth = this.#reduce("or", expression);
    if (truth.op === "not" && truth.operand.op === "input") return truth;
    return formulaOfBit(this.#module.bitOf(truth, this.#lexer.line));
  }

  enter(): void {
    if (++this.#depth <= LIMITS.nesting) return;
    throw this.#lexer.error(
      `this is nested more than ${LIMITS.nesting} deep, which is the limit`,
      "Split it with wires",
    );
  }

  leave(): void {
    this.#depth--;
  }

  #binary(lowest: number): Expression {
    const lexer = this.#lexer;
    const levelHere = (): number => (lexer.kind === "symbol" ? (LEVEL_OF.get(lexer.text) ?? -1) : -1);
    let left = this.#unary();
    for (let level = levelHere(); level >= lowest; level = levelHere()) {
      const operands = [left];
      const symbols: string[] = [];
      do {
        symbols.push(lexer.next());
        operands.push(this.#binary(level + 1));
      } while (levelHere() === level);
      left = this.#apply(symbols, operands);
    }
    return left;
  }

  #apply(symbols: string[], operands: Expression[]): Expression {
    const [symbol] = symbols;
    if (symbol.endsWith("=")) {
      if (symbols.length > 1) throw this.#lexer.error("comparisons are chained", "Add brackets");
      const differences = this.#bitwise(operands, (bits) => combine("xor", bits));
      return this.#oneBit(notIf(symbol === "==", this.#reduce("or", differences)));
    }
    const operator = operatorOf(symbol);
    if (symbol === "&&" || symbol === "||") {
      return this.#oneBit(
        combine(
          operator,
          operands.map((operand) => this.#reduce("or", operand)),
        ),
      );
    }
    const inverted = symbols.filter((each) => each.includes("~")).length % 2;
    return this.#bitwise(operands, (bits) => notIf(inverted, combine(operator, bits)));
  }

  #unary(): Expression {
    if (this.#lexer.kind !== "symbol" || !UNARY.has(this.#lexer.text)) return this.#primary();
    const symbol = this.#lexer.next();
    this.enter();
    const operand = this.#unary();
    this.leave();
    if (symbol === "~") return this.#bitwise([operand], (bits) => not(bits[0]));
    return this.#oneBit(notIf(/[~!]/.test(symbol), this.#reduce(operatorOf(symbol), operand)));
  }

  #primary(): Expression {
    const lexer = this.#lexer;
    if (lexer.isName()) return this.signals.bitsOf(lexer.next(), this.signals.range());
    if (lexer.kind === "number") return this.signals.number();
    if (lexer.accept("{")) return this.#concatenation();
    if (!lexer.accept("(")) throw lexer.unexpected("a wire, a number or an expression");
    const inner = this.read();
    lexer.expect(")");
    return inner;
  }

  #concatenation(): number[] {
    const lexer = this.#lexer;
    const parts = [this.readBits()];
    let copies = 1;
    if (lexer.is("{")) {
      if (parts[0].some((bit) => bit !== 0 && bit !== 1))
        throw lexer.error("this repeat count is not a number", "Write a number");
      copies = parseInt([...parts[0]].reverse().join(""), 2);
      parts[0] = this.readBits();
    }
    while (lexer.accept(",")) parts.push(this.readBits());
    const once = parts.reverse().flat();
    this.#module.netlist.claimBits(once.length * copies, lexer.line);
    lexer.expect("}");
    return Array.from({ length: once.length * copies }, (_, bit) => once[bit % once.length]);
  }

  #bitsOf(expression: Expression): number[] {
    if (Array.isArray(expression)) return expression;
    return expression.at(expression.length).map((formula) => this.#module.bitOf(formula, this.#lexer.line));
  }

  #bitwise(operands: Expression[], operate: (bits: Formula[]) => Formula): Expression {
    // A wire makes the whole expression unsigned, and a copy of a number's bits is no longer known as negative.
    const hasWire = operands.some(
      (operand) => Array.isArray(operand) && operand.some((bit) => bit >= CONSTANT_BITS),
    );
    const typed = operands.map((operand) => (hasWire && Array.isArray(operand) ? [...operand] : operand));

    const at = (width: number): Formula[] => {
      const columns = typed.map((operand) => this.formulas(operand, width));
      return columns[0].map((_, bit) => operate(columns.map((column) => column[bit])));
    };
    return { length: widest(operands), at };
  }

  #reduce(operator: Operator, operand: Expression): Formula {
    return combine(operator, this.formulas(operand, operand.length));
  }

  #oneBit(formula: Formula): Expression {
    return {
      length: 1,
      at: (width) => Array.from({ length: width }, (_, bit) => (bit ? constant(0) : formula)),
    };
  }
}
