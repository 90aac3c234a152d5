// Reads expressions by precedence climbing, and turns them into bits of the module.
import { FLOATING_BIT, type Module, type Range, UNKNOWN_BIT } from "@atspeed/design";
import type { Formula } from "@atspeed/design/logic";
import { LIMITS, quote } from "@atspeed/text";
import { addDriver } from "../drivers.js";
import type { Signals } from "../signals.js";
import type { Lexer } from "../text/lexer.js";
import { INTEGER_WIDTH, readNumber, readString } from "./literals.js";
import { binary, choice, logic, readsWire, reduce, type Refusal, unary } from "./operators.js";
import { type Overrides, Parameters } from "./parameters.js";
import {
  assignedTo,
  Bits,
  bitsOfNumber,
  commonType,
  type Drive,
  drivesOf,
  type Expression,
  formulaOfBit,
  formulasOf,
  isConstant,
  numberOf,
} from "./value.js";

const LOGIC_LEVELS = ["||", "&&", "|", "^ ~^ ^~", "&"];
const BINARY_LEVELS = [...LOGIC_LEVELS, "== != === !==", "< <= > >=", "<< >> <<< >>>", "+ -", "* / %", "**"];
const LEVEL_OF = new Map(
  BINARY_LEVELS.flatMap((symbols, level) => symbols.split(" ").map((symbol) => [symbol, level])),
);
const UNARY = new Set(["~", "!", "&", "|", "^", "~&", "~|", "~^", "^~", "+", "-"]);
const SYNTHESISE = "Make gates of it: synthesise the design first, for example with Yosys";

export class Expressions {
  readonly parameters: Parameters;
  /** Inside an `always` block: the bit that holds what a wire reads as at this point. */
  currentBit?: (bit: number) => number;
  readonly #lexer: Lexer;
  readonly #module: Module;
  /** A netlist says 1'b0 many times. */
  readonly #literals = new Map<string, Bits>();
  #depth = 0;
  /** Of the expression that is being read, the operators that nest by being chained, as in `a - b - c`. */
  #chained = 0;
  #wantsConstant = false;

  constructor(
    readonly signals: Signals,
    overrides?: Overrides,
  ) {
    this.#lexer = signals.lexer;
    this.#module = signals.module;
    this.parameters = new Parameters(signals.lexer, this, overrides);
  }

  read(): Expression {
    this.#chained = 0;
    return this.#expression();
  }

  /** Reads an expression of numbers and parameters. */
  constant(): Expression {
    const [wanted, chained] = [this.#wantsConstant, this.#chained];
    [this.#wantsConstant, this.#chained] = [true, 0];
    try {
      return this.#expression();
    } finally {
      [this.#wantsConstant, this.#chained] = [wanted, chained];
    }
  }

  /** Reads the left side of an assignment. */
  readTarget(): readonly number[] {
    const lexer = this.#lexer;
    if (!lexer.accept("{")) {
      if (lexer.isName() && !this.parameters.valueOf(lexer.text)) return this.#wire(lexer.next()).bits;
      throw lexer.isName() || lexer.kind === "number"
        ? lexer.error("this is assigned to, but is not a wire", "Put wires on the left side")
        : lexer.unexpected("a wire");
    }

    const parts: (readonly number[])[] = [];
    this.enter();
    do parts.push(this.readTarget());
    while (lexer.accept(","));
    this.leave();
    lexer.expect("}");
    return parts.reverse().flat();
  }

  /** Reads `[3:0]` or `[3]`, if one follows. For a select from `bus`, also `[2 +: 2]` and `[3 -: 2]`. */
  range(bus?: Range): Range | undefined {
    const lexer = this.#lexer;
    if (!lexer.accept("[")) return undefined;

    const first = this.#integer();
    let range = { left: first, right: first };
    if (lexer.accept(":")) range.right = this.#integer();
    else if (bus && (lexer.is("+:") || lexer.is("-:"))) {
      const isUpward = lexer.next() === "+:";
      const reach = this.#integer() - 1;
      const [low, high] = isUpward ? [first, first + reach] : [first - reach, first];
      range = bus.left >= bus.right ? { left: high, right: low } : { left: low, right: high };
    }
    lexer.expect("]");
    return range;
  }

  /** What an expression puts on each of this many bits. */
  drives(expression: Expression, width: number): Drive[] {
    const type = assignedTo(expression, width);
    this.#claim({ width: type.width, operands: expression.operands });
    const driveOf = drivesOf(expression, type);
    return Array.from({ length: width }, (_, bit) => driveOf(bit));
  }

  /** Bits that carry an expression, with the gates that this takes. */
  bitsOf(expression: Expression): readonly number[] {
    return expression.bits ?? this.drives(expression, expression.width).map((drive) => this.#carrier(drive));
  }

  constantBits(expression: Expression, width: number, isSigned: boolean): Bits {
    this.#module.netlist.claimBits(width, this.#lexer.line);
    const bits = this.drives(expression, width).map((drive) => this.#carrier(drive));
    return new Bits(bits, isSigned);
  }

  /** Whether any bit is set, as a formula that is cheap to use many times. */
  condition(expression: Expression): Formula {
    this.#claim(expression);
    const truth = reduce("or", expression);
    if (truth.op === "not" && truth.operand.op === "input") return truth;
    return formulaOfBit(this.#bitOf(truth));
  }

  enter(): void {
    if (++this.#depth > LIMITS.nesting) throw this.#tooDeep();
  }

  leave(): void {
    this.#depth--;
  }

  #tooDeep(): Error {
    const problem = `this is nested more than ${LIMITS.nesting} deep, which is the limit`;
    return this.#lexer.error(problem, "Split it with wires, and check that no parameter depends on itself");
  }

  /** Every operand is widened to the whole, so that is what the work grows with. */
  #claim({ width, operands = 1 }: Pick<Expression, "width" | "operands">): void {
    const { netlist } = this.#module;
    netlist.claimBits(width, this.#lexer.line);
    if (width > 1) netlist.spendBits(width * (operands - 1), this.#lexer.line);
  }

  #bitOf(formula: Formula): number {
    if (formula.op !== "constant" && formula.op !== "input" && !readsWire(formula)) return UNKNOWN_BIT;
    return this.#module.bitOf(formula, this.#lexer.line);
  }

  #carrier(drive: Drive): number {
    if (isConstant(drive.floats, 0)) return this.#bitOf(drive.value);
    if (isConstant(drive.floats, 1)) return FLOATING_BIT;
    if (!readsWire(drive.floats) && !readsWire(drive.value)) return UNKNOWN_BIT;

    const bit = this.#module.wireTable.addInner("n");
    addDriver(this.#module, bit, drive, this.#lexer.line);
    return bit;
  }

  #expression(): Expression {
    this.enter();
    try {
      const result = this.#binary(0);
      if (!this.#lexer.accept("?")) return result;

      const select = this.condition(result);
      const ifOne = this.#expression();
      this.#lexer.expect(":");
      return choice(select, this.#expression(), ifOne);
    } finally {
      this.leave();
    }
  }

  #binary(lowest: number): Expression {
    const lexer = this.#lexer;
    let left = this.#unary();
    for (let level = this.#level(); level >= lowest; level = this.#level()) {
      if (level >= LOGIC_LEVELS.length) {
        if (++this.#chained > LIMITS.nesting) throw this.#tooDeep();
        const refuse = this.#refusal();
        const [symbol, right] = [lexer.next(), this.#binary(level + 1)];
        if (Math.max(left.width, right.width) > INTEGER_WIDTH) this.#claim(commonType([left, right]));
        left = binary(symbol, left, right, refuse);
        // A long sum of comparisons is no chain.
        if (/^[=!]/.test(symbol) && this.#level() !== level) this.#chained--;
        continue;
      }

      const operands = [left];
      const symbols: string[] = [];
      do {
        symbols.push(lexer.next());
        operands.push(this.#binary(level + 1));
      } while (this.#level() === level);
      if (symbols[0] === "&&" || symbols[0] === "||") for (const operand of operands) this.#claim(operand);
      left = logic(symbols, operands);
    }
    return left;
  }

  #level(): number {
    return this.#lexer.kind === "symbol" ? (LEVEL_OF.get(this.#lexer.text) ?? -1) : -1;
  }

  #refusal(): Refusal {
    const mark = this.#lexer.mark();
    return (problem) => this.#lexer.error(problem, SYNTHESISE, mark);
  }

  #unary(): Expression {
    if (this.#lexer.kind !== "symbol" || !UNARY.has(this.#lexer.text)) return this.#primary();

    const refuse = this.#refusal();
    const symbol = this.#lexer.next();
    this.enter();
    const operand = this.#unary();
    this.leave();
    if (operand.width > INTEGER_WIDTH) this.#claim(operand);
    return unary(symbol, operand, refuse);
  }

  #primary(): Expression {
    const lexer = this.#lexer;
    if (lexer.isName()) return this.#named();
    if (lexer.kind === "number") return this.#number();
    if (lexer.accept("{")) return this.#concatenation();
    if (/^".*"$/.test(lexer.text)) return readString(lexer);
    if (/^\$(signed|unsigned|clog2)$/.test(lexer.text)) return this.#systemFunction();

    if (!lexer.accept("(")) throw lexer.unexpected("a wire, a number or an expression");
    const inner = this.#expression();
    lexer.expect(")");
    return inner;
  }

  #number(): Bits {
    const { text } = this.#lexer;
    const known = this.#literals.get(text);
    if (known) {
      this.#lexer.next();
      return known;
    }

    const literal = readNumber(this.#lexer);
    this.#literals.set(text, literal);
    return literal;
  }

  #named(): Bits {
    const lexer = this.#lexer;
    const parameter = this.parameters.valueOf(lexer.text);
    if (!parameter && this.#wantsConstant)
      throw lexer.error(`${quote(lexer.text)} is no parameter, and a constant must stand here`, SYNTHESISE);

    const name = lexer.next();
    if (lexer.is("(")) throw lexer.error(`the call of function ${quote(name)} is not gates`, SYNTHESISE);
    if (!parameter) {
      const wire = this.#wire(name);
      return this.currentBit ? new Bits(wire.bits.map(this.currentBit), wire.isSigned) : wire;
    }

    const { value, range } = parameter;
    const select = this.range(range);
    return select ? new Bits(value.bits.slice(...this.signals.offsetsOf(name, range, select))) : value;
  }

  /** A select is unsigned, even of a signed bus. */
  #wire(name: string): Bits {
    const { signals } = this;
    const select = this.#lexer.is("[") ? this.range(signals.rangeOf(name)) : undefined;
    if (this.#lexer.is("."))
      throw this.#lexer.error(
        `${quote(name)} starts a name inside another module`,
        "Bring the signal out on a port",
      );

    const bits = signals.bitsOf(name, select);
    return new Bits(bits, !select && signals.isSigned(bits[0]));
  }

  #systemFunction(): Bits {
    const lexer = this.#lexer;
    const name = lexer.next();
    lexer.expect("(");
    const result =
      name === "$clog2"
        ? new Bits(
            bitsOfNumber(BigInt(Math.ceil(Math.log2(Math.max(1, this.#integer())))), INTEGER_WIDTH),
            true,
          )
        : new Bits(this.bitsOf(this.#expression()), name === "$signed");
    lexer.expect(")");
    return result;
  }

  #concatenation(): Bits {
    const lexer = this.#lexer;
    const first = this.#part();
    const isRepeat = lexer.is("{");
    const copies = isRepeat ? this.#integerOf(new Bits(first), "this repeat count") : 1;
    const parts = [isRepeat ? this.#part() : first];
    while (lexer.accept(",")) parts.push(this.#part());

    const width = copies * parts.reduce((sum, part) => sum + part.length, 0);
    this.#module.netlist.claimBits(width, lexer.line);
    lexer.expect("}");
    const once = width > 0 ? parts.reverse().flat() : [];
    return new Bits(copies === 1 ? once : Array.from({ length: width }, (_, bit) => once[bit % once.length]));
  }

  #part(): readonly number[] {
    return this.bitsOf(this.#expression());
  }

  #integer(): number {
    const lexer = this.#lexer;
    const isPlain =
      lexer.kind === "number" && "]:".includes(lexer.following()) && /^\d{1,15}$/.test(lexer.text);
    return isPlain ? Number(lexer.next()) : this.#integerOf(this.constant(), "this index");
  }

  #integerOf(expression: Expression, what: string): number {
    if (expression.width > INTEGER_WIDTH) this.#claim(expression);
    const value = Number(numberOf(formulasOf(expression), expression.isSigned));
    if (Number.isSafeInteger(value)) return value;
    throw this.#lexer.error(`${what} is not a plain number`, "Write one");
  }
}
