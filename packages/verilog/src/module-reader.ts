import type { Module, Port, Range } from "@atspeed/design";
import { GATE_KEYWORDS, TRI_STATES, type WireDetails } from "@atspeed/design/reader";
import { quote } from "@atspeed/text";
import { readAlways, readLatch } from "./always.js";
import { Expressions } from "./expressions.js";
import { verilogIdentifier } from "./identifier.js";
import { readInstances, readPrimitives } from "./instances.js";
import { KeptText } from "./kept-text.js";
import type { Lexer } from "./lexer.js";
import { PlainStatements } from "./plain.js";
import { Signals } from "./signals.js";

const words = (list: string): Set<string> => new Set(list.split(" "));
const DIRECTIONS = words("input output inout");
const NET_TYPES = words("wire reg logic tri uwire supply0 supply1");
const QUALIFIERS = words("signed unsigned scalared vectored var");
const IGNORED = words("initial defparam specparam timeunit timeprecision genvar");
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
  readonly #kept: KeptText;
  readonly #header: HeaderPort[] = [];
  readonly #directions = new Map<string, { direction: Port["direction"]; line: number }>();

  constructor(
    readonly lexer: Lexer,
    readonly module: Module,
  ) {
    this.#signals = new Signals(lexer, module);
    this.#expressions = new Expressions(this.#signals);
    this.#kept = new KeptText(lexer, module);
  }

  read(): void {
    const { lexer } = this;
    this.module.text.parameters = lexer.delay();
    for (const [, name] of this.module.text.parameters?.matchAll(/\b(\w+)\s*=/g) ?? [])
      this.#signals.parameters.set(name, undefined);

    if (lexer.accept("(") && !lexer.accept(")")) {
      if (this.#isOneOf(DIRECTIONS)) this.#declarations(true);
      else this.#portList();
      lexer.expect(")");
    }
    lexer.expect(";");
    this.module.headerNames = this.#header.map((port) => port.name);
    const plain = new PlainStatements(this.#signals);
    for (plain.read(); !lexer.is("endmodule"); plain.read()) this.#item();
    this.#resolvePorts();

    this.#kept.finish();
    this.module.wireTable.dropIndex();
    if (lexer.directiveLine) {
      const remedy = "Run the file through a preprocessor first, for example iverilog -E -DUSE_POWER_PINS";
      this.#signals.cannotWrite("a directive inside a module", remedy, lexer.directiveLine);
    }
    if (lexer.lostAttributeLine)
      this.#signals.cannotWrite("an attribute in this place", "Move or remove it", lexer.lostAttributeLine);
  }

  #isOneOf(keywords: Set<string>): boolean {
    return this.lexer.kind === "word" && keywords.has(this.lexer.text);
  }

  #item(): void {
    const { lexer } = this;
    const word = lexer.kind === "word" ? lexer.text : "";
    if (NET_TYPES.has(word) || DIRECTIONS.has(word)) {
      this.#declarations(false);
      lexer.expect(";");
      return;
    }
    if (NOT_STRUCTURAL.has(word)) {
      throw lexer.error(
        `"${word}" has no place in a gate-level netlist`,
        "Synthesise the design first, for example with Yosys",
      );
    }

    this.#kept.begin();
    if (!this.#statement(word)) this.#kept.keepStatement();
  }

  /** Returns whether the module's instances and assignments say all that the statement says. */
  #statement(word: string): boolean {
    const { lexer } = this;
    const { line } = lexer;
    if (GATE_KEYWORDS.has(word) || TRI_STATES.has(word)) return readPrimitives(this.#expressions);
    if (word === "assign") return this.#assignments();

    if (lexer.accept("always") || lexer.accept("always_ff")) readAlways(this.#expressions, line);
    else if (lexer.accept("always_latch")) readLatch(this.#expressions, line);
    else if (lexer.accept("specify")) lexer.skipPast("endspecify");
    else if (lexer.accept("initial") && lexer.accept("begin")) lexer.skipPast("end", "begin");
    else if (word === "parameter" || word === "localparam") this.#parameters();
    else if (IGNORED.has(word)) lexer.skipPast(";");
    else {
      if (lexer.isName() && word !== "module") readInstances(this.#expressions);
      else if (!lexer.accept(";")) throw lexer.unexpected('a declaration, an instance or "endmodule"');
      return true;
    }
    return false;
  }

  /** Only a `localparam` has a value that no instance can override. */
  #parameters(): void {
    const { lexer } = this;
    let isPlain = lexer.next() === "localparam";
    while (!lexer.accept(";")) {
      if (lexer.atEnd() || lexer.is("endmodule")) throw lexer.unexpected('";"');
      const name = lexer.next();
      if (!lexer.accept("=")) {
        isPlain &&= name === ",";
        continue;
      }
      const value = isPlain && /^\d{1,3}'b[01]+$|^\d+$/.test(lexer.text) ? this.#signals.number() : undefined;
      this.#signals.parameters.set(name, lexer.is(";") || lexer.is(",") ? value : undefined);
    }
  }

  /** Returns whether they are plain. */
  #assignments(): boolean {
    const { lexer } = this;
    let isPlain = !lexer.takeAttributes();
    lexer.expect("assign");
    if (lexer.delay()) isPlain = false;
    do {
      const target = this.#expressions.readTarget();
      lexer.expect("=");
      if (!this.#assign(target)) isPlain = false;
    } while (lexer.accept(","));
    lexer.expect(";");
    return isPlain;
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
    let range: Range | undefined;
    let details: WireDetails = {};
    let first = true;
    do {
      if (first || (inHeader && this.#isOneOf(DIRECTIONS))) {
        const attributes = lexer.takeAttributes() || undefined;
        direction = this.#isOneOf(DIRECTIONS) ? (lexer.next() as Port["direction"]) : undefined;
        details = { attributes, type: this.#netType(), signed: this.#isSigned() };
        range = this.#signals.range();
        if (lexer.delay()) this.#signals.cannotWrite("the delay of a wire", "Give delays in SDF");
        first = false;
      }

      const { line } = lexer;
      const name = lexer.name();
      this.#signals.declare(name, range);
      if (details.attributes ?? details.type ?? details.signed) this.#signals.describe(name, details);
      if (direction) this.#directions.set(name, { direction, line });
      if (inHeader) this.#header.push({ name, wires: [{ name }], line });

      if (details.type?.startsWith("supply") && !this.#directions.has(name)) {
        this.#kept.begin();
        for (const bit of this.#signals.bitsOf(name))
          this.module.join(bit, Number(details.type === "supply1"), line);
        this.#kept.keep();
      }
      if (lexer.accept("=")) this.#declaredValue(name, details.type);
    } while (lexer.accept(","));
  }

  /** Undefined for a plain wire. */
  #netType(): string | undefined {
    const type = this.#isOneOf(NET_TYPES) ? this.lexer.next() : undefined;
    return type === "wire" ? undefined : type;
  }

  #isSigned(): true | undefined {
    let signed: true | undefined;
    while (this.#isOneOf(QUALIFIERS)) {
      const qualifier = this.lexer.next();
      if (qualifier === "signed") signed = this.#signals.hasSigned = true;
      else if (qualifier !== "unsigned") this.#signals.cannotWrite(`"${qualifier}"`, "Remove it");
    }
    return signed;
  }

  #declaredValue(name: string, type?: string): void {
    const { start } = this.lexer;
    this.#kept.begin();
    if (type === "reg" || type === "logic") {
      // Scan loads every register, so a power-up value plays no part in a test.
      this.#expressions.read();
      this.#signals.describe(name, { initial: this.lexer.textFrom(start) });
      this.#kept.keep();
    } else if (!this.#assign(this.#signals.bitsOf(name))) {
      this.#kept.keep(`assign ${verilogIdentifier(name)} = ${this.lexer.textFrom(start)} ;`);
    }
  }

  /** Reads a right side, and returns whether it is plain bits. */
  #assign(target: number[]): boolean {
    const { module } = this;
    const { line } = this.lexer;
    const gateCount = module.instanceTable.length;
    const value = this.#expressions.read();
    if (Array.isArray(value)) {
      const isPlain = module.instanceTable.length === gateCount;
      module.netlist.claimBits(target.length, line);
      this.#expressions
        .widened(value, target.length)
        .forEach((bit, at) => module.join(target[at], bit, line));
      return isPlain;
    }

    this.#expressions.formulas(value, target.length).forEach((formula, at) => {
      if (formula.op === "input") module.join(target[at], formula.index, line);
      else module.drive(target[at], formula, line);
    });
    return false;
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
      if (declared.some(({ direction }) => direction !== declared[0].direction))
        this.#signals.cannotWrite(`port ${quote(name)}, which has two directions,`, "Split it", line);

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
