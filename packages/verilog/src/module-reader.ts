import { InputError } from "@atspeed/circuit";
import type { Module } from "@atspeed/design";
import { readAlways } from "./always.js";
import { readAssignments } from "./assignments.js";
import { Declarations } from "./declarations.js";
import { Expressions } from "./expressions/expressions.js";
import type { Overrides } from "./expressions/parameters.js";
import { isPrimitive, readPrimitives } from "./gates.js";
import { readInstances, type Setting } from "./instances.js";
import { KeptText } from "./kept-text.js";
import { ASSERTIONS, readSpecify, skipStatement } from "./no-logic.js";
import { PlainStatements } from "./plain.js";
import { Signals } from "./signals.js";
import { keywords, type Lexer, type Mark } from "./text/lexer.js";

const ALWAYS = keywords("always always_ff always_latch always_comb");
const IGNORED = keywords("specparam timeunit timeprecision genvar");
const NOT_STRUCTURAL = keywords(
  "function task generate for if case integer real time event alias bind import typedef",
);

/** `defparam u.WIDTH = 8`, whose value starts at the mark. */
interface Defparam {
  readonly path: readonly string[];
  readonly mark: Mark;
}

/** Reads one module, from after its name up to its `endmodule`. */
export class ModuleReader {
  readonly expressions: Expressions;
  /** What it gives to the parameters of other modules, to be worked out once all are read. */
  readonly settings: Setting[] = [];
  readonly defparams: Defparam[] = [];
  readonly start: Mark;
  /** Of its text. */
  length = 0;
  readonly #signals: Signals;
  readonly #kept: KeptText;
  readonly #declarations: Declarations;

  constructor(
    readonly lexer: Lexer,
    readonly module: Module,
    overrides?: Overrides,
  ) {
    this.start = lexer.mark();
    this.#signals = new Signals(lexer, module);
    this.expressions = new Expressions(this.#signals, overrides);
    this.#kept = new KeptText(lexer, module);
    this.#declarations = new Declarations(this.expressions, this.#kept);
  }

  /** What cannot be read becomes the module's `failure`: it does no harm if a cell or a black box takes its place. */
  read(): void {
    const { lexer, module } = this;
    lexer.directiveLine = lexer.lostAttributeLine = undefined;
    try {
      this.#readWhole();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#giveUp(error);
    }

    const { portNames } = this.#declarations;
    this.length = lexer.start - this.start.start;
    module.isPortless = portNames?.length === 0;
    module.isIscasDff =
      /^(CK,)?Q,D$/.test(portNames?.join() ?? "") &&
      (!module.failure || ["trireg", "nmos", "pmos"].some((word) => module.mentions?.has(word)));
    module.wireTable.dropIndex();
  }

  #readWhole(): void {
    const { lexer, module } = this;
    const { start } = lexer;
    if (lexer.accept("#")) {
      lexer.expect("(");
      if (!lexer.is(")")) this.expressions.parameters.declare();
      lexer.expect(")");
      module.text.parameters = lexer.textFrom(start);
    }
    this.#declarations.readHeader();

    const plain = new PlainStatements(this.#signals);
    for (plain.read(); !lexer.is("endmodule"); plain.read()) {
      if (this.#declarations.accept()) continue;
      this.#kept.begin();
      if (!this.#statement()) this.#kept.keepStatement();
    }

    for (const port of this.#declarations.ports()) module.ports.push(port);
    this.#kept.finish();
    this.#noteWhatIsLost();
  }

  /** Returns whether the module's instances and assignments say all that the statement says. */
  #statement(): boolean {
    const { lexer, expressions } = this;
    const word = lexer.kind === "word" ? lexer.text : "";
    if (isPrimitive(word)) return readPrimitives(expressions);
    if (word === "assign") return readAssignments(expressions);
    if (word === "trireg")
      throw lexer.error("a trireg stores charge, which gates cannot", "Write it as a latch");
    if (NOT_STRUCTURAL.has(word))
      throw lexer.error(
        `"${word}" has no place in a gate-level netlist`,
        "Synthesise the design first, for example with Yosys",
      );

    if (ALWAYS.has(word)) readAlways(expressions);
    else if (lexer.accept("specify")) readSpecify(expressions);
    else if (lexer.accept("initial") || lexer.accept("final") || ASSERTIONS.has(word)) skipStatement(lexer);
    else if (word === "parameter" || word === "localparam") {
      expressions.parameters.declare();
      lexer.expect(";");
    } else if (lexer.accept("defparam")) this.#defparams();
    else if (IGNORED.has(word)) lexer.skipPast(";");
    else {
      if (lexer.isName() && word !== "module") readInstances(expressions, this.settings);
      else if (!lexer.accept(";")) throw lexer.unexpected('a declaration, an instance or "endmodule"');
      return true;
    }
    return false;
  }

  #defparams(): void {
    const { lexer } = this;
    do {
      const path: string[] = [];
      do path.push(lexer.name());
      while (lexer.accept("."));
      lexer.expect("=");
      this.defparams.push({ path, mark: lexer.mark() });
      lexer.skipItem();
    } while (lexer.accept(","));
    lexer.expect(";");
  }

  #noteWhatIsLost(): void {
    const { lexer, start } = this;
    const { source, directiveLine, lostAttributeLine } = lexer;
    const choice = source.choiceWithin(start.start - 1, lexer.start);
    if (choice !== undefined) {
      const line = start.line + source.text.slice(start.start, choice).split("\n").length - 1;
      const remedy = "Choose its branch with `defines`, or run the file through iverilog -E first";
      this.#signals.cannotWrite("a conditional directive inside a module", remedy, line);
    }
    if (directiveLine) this.#signals.cannotWrite("a directive inside a module", "Move it out", directiveLine);
    if (lostAttributeLine)
      this.#signals.cannotWrite("an attribute in this place", "Move or remove it", lostAttributeLine);
  }

  /** Moves to the end of the module, and keeps what is still of use: its ports, and the names in it. */
  #giveUp(failure: InputError): void {
    const { lexer, module } = this;
    const mentions = new Set<string>();
    module.failure = failure;
    module.mentions = mentions;
    for (lexer.resumeAt(this.start); !lexer.is("endmodule"); lexer.next()) {
      if (lexer.atEnd() || lexer.is("module")) throw failure;
      if (lexer.isName()) mentions.add(module.netlist.typeName(lexer.text));
    }

    try {
      if (this.#declarations.portNames)
        for (const port of this.#declarations.ports()) module.ports.push(port);
    } catch (error) {
      // It failed before its ports were declared.
      if (!(error instanceof InputError)) throw error;
    }
  }
}
