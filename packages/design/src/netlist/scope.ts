import { InputError } from "@atspeed/circuit";
import { detached, LIMITS, quote } from "@atspeed/text";

/** What the modules of one netlist share: their file, their names and their limits. */
export class NetlistScope {
  /** @internal */
  readonly pinNames: string[] = [];
  /** Some name holds `/` or `[`, or a port is renamed, so that two flattened names may come out alike. */
  namesMayClash = false;
  readonly #pinIds = new Map<string, number>();
  readonly #typeNames = new Map<string, string>();
  #busBits = 0;

  constructor(
    /** Named in errors. */
    readonly file?: string,
    /** Occurs in no name that a user gave, so that a name made with it is a new one. */
    public mark = "$",
  ) {}

  /** @internal */
  pinId(name: string): number {
    let id = this.#pinIds.get(name);
    if (id === undefined) {
      const copy = detached(name);
      this.#pinIds.set(copy, (id = this.pinNames.push(copy) - 1));
    }
    return id;
  }

  /** @internal One string for all the instances of a type. */
  typeName(name: string): string {
    const known = this.#typeNames.get(name);
    if (known !== undefined) return known;

    const copy = detached(name);
    this.#typeNames.set(copy, copy);
    return copy;
  }

  /** @internal Whether any instance is of this type. */
  knowsType(name: string): boolean {
    return this.#typeNames.has(name);
  }

  /** @internal Checks a name that an edit brings in. */
  admit(name: string): string {
    if (!/^[^\s\p{Cc}]+$/u.test(name))
      throw this.error(`${quote(name)} cannot be a name in a netlist`, "Give a name without white space");

    while (name.includes(this.mark)) this.mark += "$";
    this.namesMayClash ||= /[[/']/.test(name);
    return name;
  }

  /** @internal A few characters can stand for a million bits, so the file's size does not bound this work. */
  claimBits(width: number, line?: number): void {
    if (!(width <= LIMITS.busWidth)) {
      const problem = `a width of ${width} bits is past the limit of ${LIMITS.busWidth}`;
      throw this.error(problem, "Split the bus", line);
    }
    if (width > 1) this.spendBits(width, line);
  }

  /** @internal */
  spendBits(count: number, line?: number): void {
    if ((this.#busBits += count) > 2 * LIMITS.flattenedSize) {
      const problem = `buses are declared and used for more than ${2 * LIMITS.flattenedSize} bits, which is the limit`;
      throw this.error(problem, "Test the design block by block", line);
    }
  }

  /** An error in this netlist. What an edit added is on line 0, which is not shown. */
  error(problem: string, remedy: string, line?: number): InputError {
    return new InputError(problem, remedy, { file: this.file, line: line || undefined });
  }
}
