import { type Bus, type Module, UNKNOWN_BIT } from "@atspeed/design";
import { quote } from "@atspeed/text";
import type { Lexer } from "./lexer.js";

export type Range = Pick<Bus, "left" | "right">;

/** The wires of one module by name. A name that is used without a declaration is a single wire. */
export class Signals {
  /** Some declaration says `signed`, so widening by zeros may be wrong. */
  hasSigned = false;

  constructor(
    readonly lexer: Lexer,
    readonly module: Module,
  ) {}

  declare(name: string, range?: Range): void {
    const known = this.module.wire(name);
    if (known === undefined) {
      if (!range) return void this.module.addWire(name);
      this.module.netlist.claimBits(Math.abs(range.left - range.right) + 1, this.lexer.line);
      this.module.addBus(name, range.left, range.right);
    } else if (
      range &&
      (typeof known === "number" || known.left !== range.left || known.right !== range.right)
    ) {
      const problem = `${quote(name)} is declared with another width than it had before`;
      throw this.lexer.error(problem, "Declare a bus before its first use, and with one range throughout");
    }
  }

  rangeOf(name: string): Range | undefined {
    const signal = this.module.wire(name);
    return typeof signal === "object" ? signal : undefined;
  }

  bitsOf(name: string, select?: Range): number[] {
    const signal = this.module.wire(name);
    if (typeof signal !== "object") {
      if (!select) return [signal ?? this.module.addWire(name)];
      throw this.lexer.error(
        `${quote(name)} is indexed, but is no bus`,
        "Declare it with a range before this line",
      );
    }
    const { left, right } = select ?? signal;
    const step = signal.left >= signal.right ? 1 : -1;
    const [low, high] = [(right - signal.right) * step, (left - signal.right) * step];
    if (low < 0 || high < low || high > Math.abs(signal.left - signal.right)) {
      throw this.lexer.error(
        `[${left === right ? left : `${left}:${right}`}] does not lie in ${name}[${signal.left}:${signal.right}]`,
        "Correct the index or the declaration",
      );
    }
    this.module.netlist.claimBits(high - low + 1, this.lexer.line);
    const bits = [];
    for (let offset = low; offset <= high; offset++) bits.push(signal.first + offset);
    return bits;
  }

  /** Reads `[3:0]` or `[3]`, if one follows. */
  range(): Range | undefined {
    if (!this.lexer.accept("[")) return undefined;
    const left = this.#integer();
    const right = this.lexer.accept(":") ? this.#integer() : left;
    this.lexer.expect("]");
    return { left, right };
  }

  /** Reads a number as constant bits. */
  number(): number[] {
    const { lexer } = this;
    const written = lexer.text.toLowerCase().replace(/[\s_]/g, "");
    const [, size, base = "d", digits] = /^(?:(\d*)'s?([bodh]))?([\da-fxz?]+)$/.exec(written) ?? [];
    const valid = { b: /^[01xz?]+$/, o: /^[0-7xz?]+$/, d: /^(\d{1,999}|[xz?])$/, h: /./ }[base];
    if (lexer.accept("'0")) return [0];
    if (!digits || !valid?.test(digits) || (size && Number(size) === 0))
      throw lexer.unexpected("a number such as 4'b0101");

    const width = size ? Number(size) : Math.max(32, digits.length * 4);
    this.module.netlist.claimBits(width, lexer.line);
    const isUnknown = (digit: string): boolean => "xz?".includes(digit);
    const text = base === "d" && !isUnknown(digits) ? BigInt(digits).toString(2) : digits;
    const perDigit = base === "h" ? 4 : base === "o" ? 3 : 1;
    lexer.next();
    return Array.from({ length: width }, (_, bit) => {
      const digit = text[text.length - 1 - Math.floor(bit / perDigit)] ?? (isUnknown(text[0]) ? "x" : "0");
      return isUnknown(digit) ? UNKNOWN_BIT : (parseInt(digit, 16) >> (bit % perDigit)) & 1;
    });
  }

  #integer(): number {
    const sign = this.lexer.accept("-") ? -1 : 1;
    if (this.lexer.kind !== "number" || !/^\d{1,15}$/.test(this.lexer.text))
      throw this.lexer.unexpected("a plain index");
    return sign * Number(this.lexer.next());
  }
}
