// `always` blocks of `if`, `else` and assignments, as Yosys and ABC write them and as models of cells have them.
//
// The block is run symbolically: each statement gives, per bit, formulas for its next value and for when it is forced.
// An `if` on data becomes a multiplexer. In a block on edges, an `if` on a signal of the event list is an asynchronous
// reset, and the value that its branch assigns decides between clear and preset. In a block on levels, a bit that some
// way through leaves alone is a latch.
import { CONSTANT_BITS, type Module } from "@atspeed/design";
import { combine, type Formula, input, inputsOf, mux, not, notIf } from "@atspeed/design/logic";
import { LATCH, REGISTER } from "@atspeed/design/reader";
import { quote } from "@atspeed/text";
import { addDriver } from "./drivers.js";
import type { Expressions } from "./expressions/expressions.js";
import { formulaOfBit, isConstant, ONE, ZERO } from "./expressions/value.js";
import { ASSERTIONS, skipStatement } from "./no-logic.js";
import { keywords, type Lexer } from "./text/lexer.js";

/** When a stored bit is forced to 0 and to 1, whatever its clock does. Never both. */
interface Forced {
  readonly clear: Formula;
  readonly preset: Formula;
}

/** What the statements so far make of a bit. */
interface Update extends Forced {
  readonly next: Formula;
  /** When it is assigned. Only blocks on levels keep track of this. */
  readonly enable: Formula;
}

type Assigned = Map<number, Update>;
type Updates = (bit: number) => Update;

const NOT_FORCED: Forced = { clear: ZERO, preset: ZERO };
const BEHAVIOURAL = keywords("case casex casez for while repeat forever wait fork disable unique priority");

const isUnforced = ({ clear, preset }: Forced): boolean => isConstant(clear, 0) && isConstant(preset, 0);
const isAlwaysAssigned = (update: Update): boolean => isConstant(update.enable, 1) && isUnforced(update);

/** Reads a block from its keyword on. One that only prints or checks is skipped. */
export function readAlways(expressions: Expressions): void {
  const { lexer } = expressions.signals;
  const start = lexer.mark();
  lexer.next();
  if (!skipStatement(lexer)) return;

  lexer.resumeAt(start);
  new AlwaysBlock(expressions).read();
}

class AlwaysBlock {
  readonly #lexer: Lexer;
  readonly #module: Module;
  readonly #line: number;
  /** Per signal with an edge in the event list, whether that is the falling one. */
  readonly #fallsOn = new Map<number, boolean>();
  /** Those of them that the block tests. */
  readonly #resets = new Set<number>();
  /** The signals of an event list without edges. Absent for `@*`. */
  #levels?: Set<number>;
  /** Per assigned bit, whether that is with `=`. */
  readonly #isBlocking = new Map<number, boolean>();
  /** The bits that were read as their nets have them. */
  readonly #read = new Set<number>();
  readonly #resetBits = new Map<string, number>();

  constructor(readonly expressions: Expressions) {
    this.#lexer = expressions.signals.lexer;
    this.#module = expressions.signals.module;
    this.#line = this.#lexer.line;
  }

  read(): void {
    const keyword = this.#lexer.next();
    if (keyword === "always" || keyword === "always_ff") this.#events();

    const assigned = this.#statement((bit) => ({ ...NOT_FORCED, next: input(bit), enable: ZERO }));
    if (this.#fallsOn.size > 0) this.#addRegisters(assigned);
    else this.#addLevelLogic(assigned);
  }

  #events(): void {
    const lexer = this.#lexer;
    if (!lexer.accept("@"))
      throw lexer.error(
        "this always block has no event list",
        "Synthesise the design first, for example with Yosys",
      );
    if (lexer.accept("*")) return;

    const hasBrackets = lexer.accept("(");
    if (!lexer.accept("*")) {
      do {
        const edge = lexer.is("posedge") || lexer.is("negedge") ? lexer.next() : undefined;
        const bits = hasBrackets
          ? this.expressions.bitsOf(this.expressions.read())
          : this.expressions.readTarget();
        if (edge && this.#fallsOn.get(bits[0]) === (edge === "posedge"))
          throw lexer.error("this always block acts on both edges of a signal", "Give each edge a flip-flop");

        if (edge) this.#fallsOn.set(bits[0], edge === "negedge");
        else for (const bit of bits) (this.#levels ??= new Set()).add(bit);
      } while (lexer.accept("or") || lexer.accept(","));
    }
    if (this.#levels && this.#fallsOn.size > 0)
      throw lexer.error("this event list has both edges and levels", "Give every signal posedge or negedge");
    if (hasBrackets) lexer.expect(")");
  }

  #statement(before: Updates): Assigned {
    const lexer = this.#lexer;
    const assigned: Assigned = new Map();
    this.expressions.enter();
    lexer.delay();

    if (lexer.accept("begin")) {
      if (lexer.accept(":")) lexer.name();
      while (!lexer.accept("end")) {
        for (const [bit, next] of this.#statement((bit) => assigned.get(bit) ?? before(bit)))
          assigned.set(bit, next);
      }
    } else if (lexer.accept("if")) this.#branches(before, assigned);
    else if (lexer.isOneOf(BEHAVIOURAL))
      throw lexer.error(
        `"${lexer.text}" has no place in a gate-level netlist`,
        "Synthesise the design first, for example with Yosys",
      );
    else if (lexer.isOneOf(ASSERTIONS) || (lexer.kind === "symbol" && lexer.text.startsWith("$")))
      lexer.skipPast(";");
    else if (!lexer.accept(";")) this.#assignment(before, assigned);

    this.expressions.leave();
    return assigned;
  }

  #branches(before: Updates, assigned: Assigned): void {
    const lexer = this.#lexer;
    lexer.expect("(");
    const test = this.#seeing(before, () => this.expressions.condition(this.expressions.read()));
    lexer.expect(")");
    for (const bit of inputsOf(test))
      if (this.#fallsOn.size > 1 && this.#fallsOn.has(bit)) this.#resets.add(bit);

    const ifTrue = this.#statement(before);
    const ifFalse = lexer.accept("else") ? this.#statement(before) : new Map<number, Update>();
    for (const bit of new Set([...ifTrue.keys(), ...ifFalse.keys()])) {
      const sides = [ifFalse.get(bit) ?? before(bit), ifTrue.get(bit) ?? before(bit)] as const;
      assigned.set(
        bit,
        this.#fallsOn.size > 0 ? this.#onEdge(test, ...sides, bit) : this.#onLevel(test, ...sides),
      );
    }
    this.#module.netlist.spendBits(assigned.size - 1, this.#line);
  }

  #assignment(before: Updates, assigned: Assigned): void {
    const { expressions } = this;
    const lexer = this.#lexer;
    const target = expressions.readTarget();
    const isBlocking = lexer.accept("=");
    if (!isBlocking) lexer.expect("<=");
    lexer.delay();

    const drives = this.#seeing(before, () => expressions.drives(expressions.read(), target.length));
    target.forEach((bit, at) => {
      const { value, floats } = drives[at];
      if (!isConstant(floats, 0)) throw this.#errorOn(bit, "is assigned z", "Write the driver as an assign");
      if ((this.#isBlocking.get(bit) ?? isBlocking) !== isBlocking)
        throw this.#errorOn(bit, 'is assigned with both "=" and "<="', "Use one of them");
      this.#isBlocking.set(bit, isBlocking);

      const isOnLevels = this.#fallsOn.size === 0;
      const holds = isOnLevels && value.op === "input" && value.index === bit;
      if (holds && isBlocking) return;
      if (isOnLevels && isBlocking && this.#read.has(bit))
        throw this.#errorOn(bit, "is read before it is assigned", "Assign it first");
      assigned.set(bit, { ...NOT_FORCED, next: value, enable: holds ? ZERO : ONE });
    });
    lexer.expect(";");
  }

  /** Reads something in which a bit that was assigned with `=` has that value already. */
  #seeing<T>(before: Updates, read: () => T): T {
    this.expressions.currentBit = (bit) => {
      const update = this.#isBlocking.get(bit) ? before(bit) : undefined;
      if (update && this.#fallsOn.size > 0 && !isUnforced(update))
        throw this.#errorOn(bit, 'is read after "=" has reset it', 'Assign it with "<="');
      if (update && (this.#fallsOn.size > 0 || isAlwaysAssigned(update))) return this.#bitOf(update.next);

      this.#read.add(bit);
      return bit;
    };
    try {
      return read();
    } finally {
      this.expressions.currentBit = undefined;
    }
  }

  #onEdge(test: Formula, ifFalse: Update, ifTrue: Update, bit: number): Update {
    const [tested] = inputsOf(test);
    if (!this.#resets.has(tested)) return this.#either(test, ifFalse, { ...ifTrue, enable: ifFalse.enable });

    const falls = this.#fallsOn.get(tested)!;
    const [idle, reset] = (test.op === "not") === falls ? [ifFalse, ifTrue] : [ifTrue, ifFalse];
    // A bit that the reset's branch leaves alone only misses the clock.
    if (reset.next.op === "input" && reset.next.index === bit)
      return this.#either(test, ifFalse, { ...ifTrue, enable: ifFalse.enable });

    const value = combine("or", [reset.preset, combine("and", [reset.next, not(reset.clear)])]);
    return this.#forcedTo(value, notIf(falls, input(tested)), idle);
  }

  #onLevel(test: Formula, ifFalse: Update, ifTrue: Update): Update {
    // The last branch of a latch is its data, and those before it are its resets.
    if (isAlwaysAssigned(ifTrue) && ifFalse.enable.op !== "constant")
      return this.#forcedTo(ifTrue.next, test, ifFalse);

    const next = isConstant(ifFalse.enable, 0)
      ? ifTrue.next
      : isConstant(ifTrue.enable, 0)
        ? ifFalse.next
        : undefined;
    return next
      ? this.#either(test, { ...ifFalse, next }, { ...ifTrue, next })
      : this.#either(test, ifFalse, ifTrue);
  }

  #either(test: Formula, ifFalse: Update, ifTrue: Update): Update {
    const part = (name: keyof Update): Formula =>
      ifFalse[name] === ifTrue[name] ? ifTrue[name] : mux(test, ifFalse[name], ifTrue[name]);
    return {
      next: formulaOfBit(this.#bitOf(part("next"))),
      enable: this.#wire(part("enable")),
      clear: this.#wire(part("clear")),
      preset: this.#wire(part("preset")),
    };
  }

  /** `if (active) q = value; else …` */
  #forcedTo(value: Formula, active: Formula, otherwise: Update): Update {
    const level = this.#wire(value);
    return {
      next: formulaOfBit(this.#bitOf(otherwise.next)),
      enable: otherwise.enable,
      clear: this.#wire(mux(active, otherwise.clear, not(level))),
      preset: this.#wire(mux(active, otherwise.preset, level)),
    };
  }

  #addRegisters(assigned: Assigned): void {
    const clocks = [...this.#fallsOn].filter(([bit]) => !this.#resets.has(bit));
    if (clocks.length !== 1) {
      const remedy = "Test each asynchronous reset in an if of its own, and not the clock";
      throw this.#module.netlist.error(
        "this always block does not have exactly one clock",
        remedy,
        this.#line,
      );
    }

    const [[signal, falls]] = clocks;
    const clock = this.#bitOf(notIf(falls, formulaOfBit(signal)));
    for (const [bit, update] of assigned) {
      const forced = this.#forcingBits(update);
      this.#module.instanceTable.addPrimitive(
        REGISTER,
        [bit, this.#bitOf(update.next), clock, ...forced],
        this.#line,
      );
    }
  }

  #addLevelLogic(assigned: Assigned): void {
    for (const bit of this.#levels ? this.#read : []) {
      const isOwn = assigned.has(bit) && (this.#isBlocking.get(bit) || !isAlwaysAssigned(assigned.get(bit)!));
      if (bit >= CONSTANT_BITS && !this.#levels?.has(bit) && !isOwn)
        throw this.#errorOn(bit, "is read, but is not in the event list", "Add it, or write @*");
    }

    for (const [bit, update] of assigned) {
      if (isAlwaysAssigned(update)) {
        addDriver(this.#module, bit, { value: update.next, floats: ZERO }, this.#line);
        continue;
      }
      const inputs = [this.#bitOf(update.next), this.#bitOf(update.enable), ...this.#forcingBits(update)];
      this.#module.instanceTable.addPrimitive(LATCH, [bit, ...inputs], this.#line);
    }
  }

  /** For pins R and S. Equal formulas share their gates. */
  #forcingBits({ clear, preset }: Forced): number[] {
    return [clear, preset].map((formula) => {
      const key = JSON.stringify(formula);
      const bit = this.#resetBits.get(key) ?? this.#bitOf(formula);
      this.#resetBits.set(key, bit);
      return bit;
    });
  }

  /** A formula that is cheap to use many times. */
  #wire(formula: Formula): Formula {
    if (formula.op === "constant") return formula.value ? ONE : ZERO;
    return formula.op === "not" && formula.operand.op === "input"
      ? formula
      : formulaOfBit(this.#bitOf(formula));
  }

  #bitOf(formula: Formula): number {
    return this.#module.bitOf(formula, this.#line);
  }

  #errorOn(bit: number, problem: string, remedy: string): Error {
    return this.#lexer.error(`in this always block, ${quote(this.#module.bitName(bit))} ${problem}`, remedy);
  }
}
