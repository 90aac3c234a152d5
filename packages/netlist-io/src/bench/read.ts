import { type BuilderOptions, type Circuit, CircuitBuilder, InputError, NetKind } from "@atspeed/circuit";
import { declareGates, formulaOfTable, type Gate, gatesOf, unusedMark } from "@atspeed/design/logic";
import { LIMITS, quote } from "@atspeed/text";
import { BenchScanner } from "./scanner.js";

export const GATES = new Map<string, NetKind>([
  ["AND", NetKind.And],
  ["NAND", NetKind.Nand],
  ["OR", NetKind.Or],
  ["NOR", NetKind.Nor],
  ["XOR", NetKind.Xor],
  ["XNOR", NetKind.Xnor],
  ["NXOR", NetKind.Xnor],
  ["BUF", NetKind.Buf],
  ["BUFF", NetKind.Buf],
  ["NOT", NetKind.Not],
  ["INV", NetKind.Not],
]);

export function readBench(text: string, options: BuilderOptions): Circuit {
  return new BenchReader(text, options).read();
}

class BenchReader {
  readonly #scanner: BenchScanner;
  readonly #builder: CircuitBuilder;
  readonly #outputs = new Map<string, number>();
  readonly #tables = new Map<string, Gate[]>();
  /** Those of `gnd` and `vdd` that the file defines itself. */
  readonly #supplies = new Set<string>();
  #mark?: string;

  constructor(text: string, options: BuilderOptions) {
    this.#scanner = new BenchScanner(text, options.file);
    this.#builder = new CircuitBuilder(options);
  }

  read(): Circuit {
    const scanner = this.#scanner;
    while (scanner.peek() >= 0) {
      const { line } = scanner;
      const first = scanner.word();
      if (scanner.accept("=")) this.#definition(first, line);
      else if (/^(in|out)put$/i.test(first)) this.#ports(first.length === "input".length, line);
      else {
        const net = scanner.name(first);
        if (!scanner.accept("=")) {
          throw this.#error(
            `${quote(first)} starts no .bench statement`,
            "Write INPUT(a), OUTPUT(y) or y = GATE(a, b)",
            line,
          );
        }
        this.#definition(net, line);
      }
    }

    // ABC reads these two nets without defining them.
    for (const [name, level] of [
      ["gnd", 0],
      ["vdd", 1],
    ] as const)
      if (this.#builder.has(name) && !this.#supplies.has(name)) this.#builder.constant(name, level);
    return this.#builder.build();
  }

  #ports(areInputs: boolean, line: number): void {
    for (const name of this.#names()) {
      if (areInputs) this.#builder.input(this.#defined(name), { line });
      else this.#output(name, line);
    }
  }

  /** A repeated line is a further port on the same net, and gets a name of its own. */
  #output(net: string, line: number): void {
    const count = (this.#outputs.get(net) ?? 0) + 1;
    this.#outputs.set(net, count);
    this.#builder.output(count > 1 ? `${net}${this.#unusedMark()}out${count}` : net, { net, line });
  }

  #defined(net: string): string {
    if (net === "gnd" || net === "vdd") this.#supplies.add(net);
    return net;
  }

  #unusedMark(): string {
    return (this.#mark ??= unusedMark(this.#scanner.text));
  }

  #definition(net: string, line: number): void {
    this.#defined(net);
    const written = this.#scanner.word();
    const kind = GATES.get(written) ?? GATES.get(written.toUpperCase());
    if (kind !== undefined) {
      this.#builder.gate(kind, net, this.#names(), { line });
      return;
    }
    const type = written.toUpperCase();
    if (/^DFF([01]|RSE)?$/.test(type)) this.#builder.flipFlop(net, this.#dataNet(type, line), { line });
    else if (type === "LUT") this.#lookUpTable(net, line);
    else if (type === "MUX") {
      throw this.#error(
        "tools disagree on the order of a MUX's inputs",
        "Write s ? b : a as LUT 0xca (a, b, s)",
        line,
      );
    } else if (type === "VDD" || type === "GND" || type === "UNKNOWN") {
      if (this.#scanner.accept("(")) this.#scanner.expect(")");
      if (type === "UNKNOWN") this.#builder.unknown(net, { line });
      else this.#builder.constant(net, type === "VDD" ? 1 : 0, { line });
    } else {
      const remedy = "Use AND, NAND, OR, NOR, XOR, XNOR, NOT, BUF, LUT, DFF, vdd or gnd";
      throw this.#error(`${quote(written)} is not a kind of gate`, remedy, line);
    }
  }

  #lookUpTable(net: string, line: number): void {
    const digits = this.#scanner.word();
    const inputs = this.#names();
    if (inputs.length > LIMITS.tableInputs) {
      const problem = `this LUT has ${inputs.length} inputs; the limit is ${LIMITS.tableInputs}`;
      throw this.#error(problem, "Map the design to smaller LUTs", line);
    }
    const key = `${inputs.length} ${digits}`;
    let gates = this.#tables.get(key);
    if (!gates) {
      const rows = 2 ** inputs.length;
      if (!/^0x[0-9a-f]+$/i.test(digits) || BigInt(digits) >> BigInt(Math.max(rows, 4)) > 0n) {
        const problem = `${quote(digits)} is not a truth table of ${inputs.length} inputs`;
        throw this.#error(problem, "Write it in hexadecimal, as in LUT 0x8 (a, b)", line);
      }
      gates = gatesOf(formulaOfTable(BigInt.asUintN(rows, BigInt(digits)), inputs.length));
      this.#tables.set(key, gates);
    }
    declareGates(this.#builder, gates, { output: net, inputs, mark: this.#unusedMark(), line });
  }

  /** ABC writes `DFFRSE(d, gnd, gnd, gnd, gnd)` for a plain flip-flop, and gives the other pins no meaning. */
  #dataNet(type: string, line: number): string {
    const names = this.#names();
    const hasControls = type === "DFFRSE" && names.length === 5;
    if (names.length === 1 || (hasControls && names.slice(1).every((name) => name === "gnd")))
      return names[0];

    const problem = hasControls
      ? "this DFFRSE has controls other than gnd"
      : `this ${type} has ${names.length} inputs`;
    throw this.#error(problem, "Give it exactly one input, and write any control as gates before it", line);
  }

  #names(): string[] {
    const scanner = this.#scanner;
    const names: string[] = [];
    scanner.expect("(");
    if (scanner.accept(")")) return names;
    do names.push(scanner.name());
    while (scanner.accept(","));
    scanner.expect(")");
    return names;
  }

  #error(problem: string, remedy: string, line: number): InputError {
    return new InputError(problem, remedy, { file: this.#scanner.file, line });
  }
}
