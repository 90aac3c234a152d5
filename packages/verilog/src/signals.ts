import { type Module, type Range, widthOf } from "@atspeed/design";
import type { WireDetails } from "@atspeed/design/reader";
import { quote } from "@atspeed/text";
import type { Lexer } from "./text/lexer.js";

/** The wires of one module by name. A name that is used without a declaration is a single wire. */
export class Signals {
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

  /** Of the wire that starts at this bit. */
  isSigned(first: number): boolean {
    return this.module.wireTable.details.get(first)?.signed ?? false;
  }

  /** The level of a constant or a supply net. */
  levelOf(bit: number): 0 | 1 | undefined {
    if (bit === 0 || bit === 1) return bit;
    const type = this.module.wireTable.details.get(bit)?.type;
    return type === "supply0" ? 0 : type === "supply1" ? 1 : undefined;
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
      if (!select) return [signal ?? this.module.wireTable.add(name)];
      throw this.lexer.error(
        `${quote(name)} is indexed, but is no bus`,
        "Declare it with a range before this line",
      );
    }

    const [start, end] = this.offsetsOf(name, signal, select ?? signal);
    const bits = [];
    for (let offset = start; offset < end; offset++) bits.push(signal.first + offset);
    return bits;
  }

  /** Where a select starts and ends, counted from the right end of a bus. */
  offsetsOf(name: string, bus: Range, { left, right }: Range): [start: number, end: number] {
    const step = bus.left >= bus.right ? 1 : -1;
    const [low, high] = [(right - bus.right) * step, (left - bus.right) * step];
    if (low < 0 || high < low || high >= widthOf(bus)) {
      throw this.lexer.error(
        `[${left === right ? left : `${left}:${right}`}] does not lie in ${name}[${bus.left}:${bus.right}]`,
        "Correct the index or the declaration",
      );
    }

    this.module.netlist.claimBits(high - low + 1, this.lexer.line);
    return [low, high + 1];
  }
}
