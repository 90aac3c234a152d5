import { GATE_KEYWORDS, type Module, type Port, TRI_STATES } from "@atspeed/design";
import { quote } from "@atspeed/text";
import { readAlways, readLatch } from "./always.js";
import { Expressions } from "./expressions.js";
import { readInstances, readPrimitives, skipDelay } from "./instances.js";
import type { Lexer } from "./lexer.js";
import { type Range, Signals } from "./signals.js";

const words = (list: string): Set<string> => new Set(list.split(" "));
const DIRECTIONS = words("input output inout");
const NET_TYPES = words("wire reg logic tri uwire supply0 supply1");
const QUALIFIERS = words("signed unsigned scalared vectored var");
const IGNORED = words("parameter localparam defparam specparam timeunit timeprecision genvar");
const NOT_STRUCTURAL = words(
  "always_comb function task generate for if case integer real time event trireg wand wor triand " +
    "trior tri0 tri1 nmos pmos cmos rnmos rpmos rcmos tran tranif0 tranif1 rtran rtranif0 rtranif1 pullup pulldown",
);

/** A port as the header lists it; its wires are declared later. */
interface HeaderPort {
  readonly name: string;
  readonly wires: { readonly name: string; readonly select?: Range }[];
  readonly line: number;
}

/** Reads one module, from after its name up to its `endmodule`. */
export class ModuleReader {
  readonly #signals: Signals;
  readonly #expressions: Expressions;
  readonly #header: HeaderPort[] = [];
  readonly #directions = new Map<string, { direction: Port["direction"]; line: number }>();

  constructor(
    readonly lexer: Lexer,
    readonly module: Module,
  ) {
    this.#signals = new Signals(lexer, module);
    this.#expressions = new Expressions(this.#signals);
  }

  read(): void {
    const { lexer } = this;
    skipDelay(lexer);
    if (lexer.accept("(") && !lexer.accept(")")) {
      if (this.#isOneOf(DIRECTIONS)) this.#declarations(true);
      else this.#portList();
      lexer.expect(")");
    }
    lexer.expect(";");
    this.module.headerNames = this.#header.map((port) => port.name);
    while (!lexer.is("endmodule")) this.#item();
    this.#resolvePorts();
  }

  #isOneOf(keywords: Set<string>): boolean {
    return this.lexer.kind === "word" && keywords.has(this.lexer.text);
  }

  #item(): void {
    const { lexer } = this;
    const { line } = lexer;
    const word = lexer.kind === "word" ? lexer.text : "";
    if (GATE_KEYWORDS.has(word) || TRI_STATES.has(word)) readPrimitives(this.#expressions);
    else if (NET_TYPES.has(word) || DIRECTIONS.has(word)) {
      this.#declarations(false);
      lexer.expect(";");
    } else if (lexer.accept("assign")) {
      skipDelay(lexer);
      do {
        const target = this.#expressions.readTarget();
        lexer.expect("=");
        this.#assign(target);
      } while (lexer.accept(","));
      lexer.expect(";");
    } else if (lexer.accept("always") || lexer.accept("always_ff")) readAlways(this.#expressions, line);
    else if (lexer.accept("always_latch")) readLatch(this.#expressions, line);
    else if (lexer.accept("specify")) lexer.skipPast("endspecify");
    else if (lexer.accept("initial") && lexer.accept("begin")) lexer.skipPast("end", "begin");
    else if (word === "initial" || IGNORED.has(word)) lexer.skipPast(";");
    else if (NOT_STRUCTURAL.has(word)) {
      throw lexer.error(
        `"${word}" has no place in a gate-level netlist`,
        "Synthesise the design first, for example with Yosys",
      );
    } else if (lexer.isName() && word !== "module") readInstances(this.#expressions);
    else if (!lexer.accept(";")) throw lexer.unexpected('a declaration, an instance or "endmodule"');
  }

  #portList(): void {
    const { lexer } = this;
    const wire = (): HeaderPort["wires"][number] => ({ name: lexer.name(), select: this.#signals.range() });
    do {
      const { line } = lexer;
      if (!lexer.accept(".")) {
        const only = wire();
        this.#header.push({ name: only.name, wires: [only], line });
        continue;
      }
      const port: HeaderPort = { name: lexer.name(), wires: [], line };
      this.module.netlist.namesMayClash = true;
      lexer.expect("(");
      if (lexer.accept("{")) {
        do port.wires.push(wire());
        while (lexer.accept(","));
        lexer.expect("}");
      } else if (!lexer.is(")")) port.wires.push(wire());
      lexer.expect(")");
      this.#header.push(port);
    } while (lexer.accept(","));
  }

  /** In a header, a further direction may follow each comma. */
  #declarations(inHeader: boolean): void {
    const { lexer } = this;
    let direction: Port["direction"] | undefined;
    let netType = "";
    let range: Range | undefined;
    let first = true;
    do {
      if (first || (inHeader && this.#isOneOf(DIRECTIONS))) {
        direction = this.#isOneOf(DIRECTIONS) ? (lexer.next() as Port["direction"]) : undefined;
        netType = this.#isOneOf(NET_TYPES) ? lexer.next() : "";
        while (this.#isOneOf(QUALIFIERS)) if (lexer.next() === "signed") this.#signals.hasSigned = true;
        range = this.#signals.range();
        skipDelay(lexer);
        first = false;
      }
      const { line } = lexer;
      const name = lexer.name();
      this.#signals.declare(name, range);
      if (direction) this.#directions.set(name, { direction, line });
      if (inHeader) this.#header.push({ name, wires: [{ name }], line });
      if (netType.startsWith("supply") && !this.#directions.has(name)) {
        for (const bit of this.#signals.bitsOf(name))
          this.module.join(bit, netType === "supply1" ? 1 : 0, line);
      }
      if (!lexer.accept("=")) continue;
      // Scan loads every register, so a power-up value plays no part.
      if (netType === "reg" || netType === "logic") this.#expressions.read();
      else this.#assign(this.#signals.bitsOf(name));
    } while (lexer.accept(","));
  }

  #assign(target: number[]): void {
    const { module } = this;
    const { line } = this.lexer;
    this.#expressions.formulas(this.#expressions.read(), target.length).forEach((formula, at) => {
      if (formula.op === "input") module.join(target[at], formula.index, line);
      else module.drive(target[at], formula, line);
    });
  }

  #resolvePorts(): void {
    const { netlist } = this.module;
    const listed = new Set<string>();
    const portNames = new Set<string>();
    for (const { name, wires, line } of this.#header) {
      if (portNames.has(name))
        throw netlist.error(`port ${quote(name)} is listed twice`, "List it once", line);
      portNames.add(name);
      const declared = wires.map((wire) => {
        listed.add(wire.name);
        const found = this.#directions.get(wire.name);
        if (found) return found;
        throw netlist.error(
          `port ${quote(wire.name)} has no direction`,
          "Declare it as input or output",
          line,
        );
      });
      const bits = wires.reverse().flatMap((wire) => this.#signals.bitsOf(wire.name, wire.select));
      const whole = wires.length === 1 && !wires[0].select ? this.#signals.rangeOf(wires[0].name) : undefined;
      const range = whole ?? (bits.length > 1 ? { left: bits.length - 1, right: 0 } : undefined);
      this.module.ports.push({ name, bits, range, ...(declared[0] ?? { direction: "input", line }) });
    }
    for (const [name, { direction, line }] of this.#directions) {
      if (listed.has(name)) continue;
      throw netlist.error(
        `${direction} ${quote(name)} is not in the module's list of ports`,
        "Add it to the list",
        line,
      );
    }
  }
}
