import { FLOATING_BIT, type Module, type Range, UNKNOWN_BIT, widthOf } from "@atspeed/design";
import type { WireDetails } from "@atspeed/design/reader";
import { quote } from "@atspeed/text";
import type { Lexer } from "./lexer.js";

/** The wires of one module by name. A name that is used without a declaration is a single wire. */
export class Signals {
  /** Some declaration says `signed`, so widening by zeros may be wrong. */
  hasSigned = false;
  /** Counts the values whose gates say less than their text, which is so for a z inside logic. */
  lostValues = 0;
  /** Those of the numbers read that are signed, with their top bit set. */
  readonly negativeNumbers = new Set<readonly number[]>();
  /** Per parameter, its bits if it is a `localparam` with a plain number. */
  readonly parameters = new Map<string, number[] | undefined>();

  constructor(
    readonly lexer: Lexer,
    readonly module: Module,
  ) {}

  declare(name: string, range?: Range): void {
    const known = this.module.wireTable.find(name);
    if (known === undefined) {
      if (range) this.module.netlist.claimBits(widthOf(range), this.lexer.line);
      this.module.wireTable.add(name, range);
    } else if (
      range &&
      (typeof known === "number" || known.left !== range.left || known.right !== range.right)
    ) {
      const problem = `${quote(name)} is declared with another width than it had before`;
      throw this.lexer.error(problem, "Declare a bus before its first use, and with one range throughout");
    }
  }

  /** A port may be declared twice, for its direction and for its type. */
  describe(name: string, added: WireDetails): void {
    const { details } = this.module.wireTable;
    const [first] = this.bitsOf(name);
    const known = details.get(first) ?? {};
    const attributes = new Set([known.attributes, added.attributes]);
    details.set(first, {
      type: added.type ?? known.type,
      signed: added.signed ?? known.signed,
      initial: added.initial ?? known.initial,
      attributes: [...attributes].join("") || undefined,
    });
  }

  /** Notes something that the module does not keep, so that it is not written back without it. */
  cannotWrite(what: string, remedy: string, line = this.lexer.line): void {
    this.module.text.obstacle ??= this.module.netlist.error(`${what} cannot be written back`, remedy, line);
  }

  rangeOf(name: string): Range | undefined {
    const signal = this.module.wireTable.find(name);
    return typeof signal === "object" ? signal : undefined;
  }

  bitsOf(name: string, select?: Range): number[] {
    const signal = this.module.wireTable.find(name);
    if (typeof signal !== "object") {
      if (!select) return signal === undefined ? this.#undeclared(name) : [signal];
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
    const bits = Array.from({ length: width }, (_, bit) => {
      const digit =
        text[text.length - 1 - Math.floor(bit / perDigit)] ?? (isUnknown(text[0]) ? text[0] : "0");
      if (isUnknown(digit)) return digit === "x" ? UNKNOWN_BIT : FLOATING_BIT;
      return (parseInt(digit, 16) >> (bit % perDigit)) & 1;
    });
    if (written.includes("s") && bits.at(-1) !== 0) this.negativeNumbers.add(bits);
    return bits;
  }

  #undeclared(name: string): number[] {
    const value = this.parameters.get(name);
    if (value) return [...value];
    if (this.parameters.has(name)) this.cannotWrite(`the use of parameter ${quote(name)}`, "Write its value");
    return [this.module.wireTable.add(name)];
  }

  #integer(): number {
    const sign = this.lexer.accept("-") ? -1 : 1;
    if (this.lexer.kind !== "number" || !/^\d{1,15}$/.test(this.lexer.text))
      throw this.lexer.unexpected("a plain index");
    return sign * Number(this.lexer.next());
  }
}
