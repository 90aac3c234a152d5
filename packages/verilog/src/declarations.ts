// The ports and wires of a module.
import type { Module, Port, Range } from "@atspeed/design";
import type { WireDetails } from "@atspeed/design/reader";
import { quote } from "@atspeed/text";
import { readAssignedValue } from "./assignments.js";
import { addPull } from "./drivers.js";
import type { Expressions } from "./expressions/expressions.js";
import type { KeptText } from "./kept-text.js";
import type { Signals } from "./signals.js";
import { verilogIdentifier } from "./text/identifier.js";
import { keywords, type Lexer } from "./text/lexer.js";

const DIRECTIONS = keywords("input output inout");
const NET_TYPES = keywords("wire reg logic tri uwire supply0 supply1 tri0 tri1");
const QUALIFIERS = keywords("signed unsigned scalared vectored var");
const WIRED_LOGIC = keywords("wand wor triand trior");

/** A port as the header lists it; its wires are declared later. */
interface HeaderPort {
  readonly name: string;
  readonly wires: { readonly name: string; readonly select?: Range }[];
  readonly line: number;
}

/** What a declaration says before its names. */
interface Kind {
  readonly direction?: Port["direction"];
  readonly details: WireDetails;
  readonly range?: Range;
}

export class Declarations {
  /** In the order of the header. Absent until that is read. */
  portNames?: readonly string[];
  readonly #lexer: Lexer;
  readonly #module: Module;
  readonly #signals: Signals;
  readonly #header: HeaderPort[] = [];
  readonly #directions = new Map<string, { direction: Port["direction"]; line: number }>();

  constructor(
    readonly expressions: Expressions,
    readonly kept: KeptText,
  ) {
    this.#signals = expressions.signals;
    this.#lexer = this.#signals.lexer;
    this.#module = this.#signals.module;
  }

  /** Reads the ports in a header, if it has any, and its semicolon. */
  readHeader(): void {
    const lexer = this.#lexer;
    if (lexer.accept("(") && !lexer.accept(")")) {
      if (lexer.isOneOf(DIRECTIONS)) this.#list(true);
      else this.#portList();
      lexer.expect(")");
    }
    lexer.expect(";");
    this.portNames = this.#header.map((port) => port.name);
  }

  /** Reads a declaration, if one follows. */
  accept(): boolean {
    const lexer = this.#lexer;
    if (![DIRECTIONS, NET_TYPES, WIRED_LOGIC].some((words) => lexer.isOneOf(words))) return false;

    this.#list(false);
    lexer.expect(";");
    return true;
  }

  /** Once all declarations are read. */
  ports(): Port[] {
    const { netlist } = this.#module;
    const names = new Set<string>();
    const ports = this.#header.map((port) => {
      if (names.has(port.name))
        throw netlist.error(`port ${quote(port.name)} is listed twice`, "List it once", port.line);
      names.add(port.name);
      return this.#port(port);
    });

    const listed = new Set(this.#header.flatMap(({ wires }) => wires.map((wire) => wire.name)));
    for (const [name, { direction, line }] of this.#directions) {
      if (listed.has(name)) continue;
      throw netlist.error(
        `${direction} ${quote(name)} is not in the module's list of ports`,
        "Add it to the list",
        line,
      );
    }
    return ports;
  }

  #port({ name, wires, line }: HeaderPort): Port {
    const signals = this.#signals;
    const declared = wires.map((wire) => {
      const found = this.#directions.get(wire.name);
      if (found) return found;
      throw this.#module.netlist.error(
        `port ${quote(wire.name)} has no direction`,
        "Declare it as input or output",
        line,
      );
    });
    if (declared.some(({ direction }) => direction !== declared[0].direction))
      signals.cannotWrite(`port ${quote(name)}, which has two directions,`, "Split it", line);

    const bits = [...wires].reverse().flatMap((wire) => signals.bitsOf(wire.name, wire.select));
    const whole = wires.length === 1 && !wires[0].select ? signals.rangeOf(wires[0].name) : undefined;
    const range = whole ?? (bits.length > 1 ? { left: bits.length - 1, right: 0 } : undefined);
    return { name, bits, range, ...(declared[0] ?? { direction: "input", line }) };
  }

  #portList(): void {
    const lexer = this.#lexer;
    const wire = (): HeaderPort["wires"][number] => ({
      name: lexer.name(),
      select: this.expressions.range(),
    });
    do {
      const { line } = lexer;
      // Several tools leave a comma after the last port.
      if (lexer.is(")")) return;
      if (!lexer.accept(".")) {
        const only = wire();
        this.#header.push({ name: only.name, wires: [only], line });
        continue;
      }

      const port: HeaderPort = { name: lexer.name(), wires: [], line };
      this.#module.netlist.namesMayClash = true;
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
  #list(inHeader: boolean): void {
    const lexer = this.#lexer;
    let kind = this.#kind();
    for (;;) {
      const { line } = lexer;
      const name = lexer.name();
      if (lexer.is("["))
        throw lexer.error(
          `${quote(name)} is an array, as of a memory`,
          "Synthesise the design first, or take its module as a black box",
        );

      this.#declare(name, kind, line);
      if (inHeader) this.#header.push({ name, wires: [{ name }], line });
      if (lexer.accept("=")) this.#declaredValue(name, kind.details.type);

      if (!lexer.accept(",") || (inHeader && lexer.is(")"))) return;
      if (inHeader && lexer.isOneOf(DIRECTIONS)) kind = this.#kind();
    }
  }

  #kind(): Kind {
    const lexer = this.#lexer;
    const attributes = lexer.takeAttributes() || undefined;
    const direction = lexer.isOneOf(DIRECTIONS) ? (lexer.next() as Port["direction"]) : undefined;
    if (lexer.isOneOf(WIRED_LOGIC))
      throw lexer.error(`a net of type ${lexer.text} is a gate that has no pins`, "Write it as a gate");

    const written = lexer.isOneOf(NET_TYPES) ? lexer.next() : undefined;
    const type = written === "wire" ? undefined : written;
    if (written === "wire") lexer.accept("logic");
    if (lexer.is("(")) throw lexer.error("this declaration has strengths", "Write them in an assign");

    let signed: true | undefined;
    while (lexer.isOneOf(QUALIFIERS)) {
      const qualifier = lexer.next();
      if (qualifier === "signed") signed = true;
      else if (qualifier !== "unsigned") this.#signals.cannotWrite(`"${qualifier}"`, "Remove it");
    }

    const range = this.expressions.range();
    if (lexer.delay()) this.#signals.cannotWrite("the delay of a wire", "Give delays in SDF");
    return { direction, details: { attributes, type, signed }, range };
  }

  #declare(name: string, { direction, details, range }: Kind, line: number): void {
    const { type = "" } = details;
    this.#signals.declare(name, range);
    if (details.attributes ?? details.type ?? details.signed) this.#signals.describe(name, details);
    if (direction) this.#directions.set(name, { direction, line });

    const isSupply = type.startsWith("supply") && !this.#directions.has(name);
    if (!isSupply && type !== "tri0" && type !== "tri1") return;

    this.kept.begin();
    for (const bit of this.#signals.bitsOf(name)) {
      if (isSupply) this.#module.join(bit, Number(type.at(-1)), line);
      else addPull(this.#module, bit, Number(type.at(-1)), line);
    }
    this.kept.keep();
  }

  #declaredValue(name: string, type?: string): void {
    const lexer = this.#lexer;
    const { start } = lexer;
    this.kept.begin();
    if (type === "reg" || type === "logic") {
      // Scan loads every register, so a power-up value plays no part in a test.
      lexer.skipItem();
      this.#signals.describe(name, { initial: lexer.textFrom(start) });
      this.kept.keep();
    } else if (!readAssignedValue(this.expressions, this.#signals.bitsOf(name))) {
      this.kept.keep(`assign ${verilogIdentifier(name)} = ${lexer.textFrom(start)} ;`);
    }
  }
}
