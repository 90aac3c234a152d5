// The flip-flops and latches that Yosys and ABC write as always blocks: edges, if and else, and `<=`.
// The block is run symbolically: each statement gives, per bit, formulas for its next value and for when it is forced.
// An `if` on data becomes a multiplexer. An `if` on a signal of the event list is an asynchronous reset, and the value
// that its branch assigns decides between clear and preset.
import type { Module } from "@atspeed/design";
import { combine, constant, type Formula, input, inputsOf, mux, not, notIf } from "@atspeed/design/logic";
import { LATCH, REGISTER } from "@atspeed/design/reader";
import { LIMITS } from "@atspeed/text";
import { type Expressions, formulaOfBit } from "./expressions.js";

/** When a stored bit is forced to 0 and to 1, whatever its clock does. Never both. */
interface Forced {
  readonly clear: Formula;
  readonly preset: Formula;
}

/** What a statement makes of a register bit. */
interface Update extends Forced {
  readonly next: Formula;
}

type Assigned = Map<number, Update>;

const NOT_FORCED: Forced = { clear: constant(0), preset: constant(0) };

/** `if (active) q = value; else …` */
function forcedTo(value: Formula, active: Formula, otherwise: Forced): Forced {
  return { clear: mux(active, otherwise.clear, not(value)), preset: mux(active, otherwise.preset, value) };
}

/** Gives the bits for pins R and S. Equal formulas share their gates. */
function resetBits(module: Module, line: number): (forced: Forced) => number[] {
  const known = new Map<string, number>();
  return ({ clear, preset }) =>
    [clear, preset].map((formula) => {
      const key = JSON.stringify(formula);
      const bit = known.get(key) ?? module.bitOf(formula, line);
      known.set(key, bit);
      return bit;
    });
}

/** Reads what follows the keyword `always`. */
export function readAlways(expressions: Expressions, line: number): void {
  const { lexer, module } = expressions.signals;
  const fallsOn = new Map<number, boolean>();
  lexer.expect("@");
  if (lexer.accept("*")) return readLatch(expressions, line);
  lexer.expect("(");
  do {
    if (!lexer.is("posedge") && !lexer.is("negedge")) throw lexer.unexpected("posedge or negedge");
    const falling = lexer.next() === "negedge";
    fallsOn.set(expressions.readBits()[0], falling);
  } while (lexer.accept("or") || lexer.accept(","));
  lexer.expect(")");

  // An edge's signal that the block tests is an asynchronous reset.
  const resets = new Set<number>();
  const active = (bit: number): Formula => notIf(fallsOn.get(bit) ?? false, formulaOfBit(bit));
  const wire = (formula: Formula): Formula =>
    formula.op === "not" && formula.operand.op === "input"
      ? formula
      : formulaOfBit(module.bitOf(formula, line));

  function choose(test: Formula, ifFalse: Update, ifTrue: Update, bit: number): Update {
    const [tested] = inputsOf(test);
    const either = (part: keyof Update): Formula => mux(test, ifFalse[part], ifTrue[part]);
    const plain = (): Update => ({
      next: formulaOfBit(module.bitOf(either("next"), line)),
      clear: wire(either("clear")),
      preset: wire(either("preset")),
    });
    if (!resets.has(tested)) return plain();

    const [idle, reset] = (test.op === "not") === fallsOn.get(tested) ? [ifFalse, ifTrue] : [ifTrue, ifFalse];
    // A bit that the reset's branch leaves alone only misses the clock.
    if (reset.next.op === "input" && reset.next.index === bit) return plain();

    const value = combine("or", [reset.preset, combine("and", [reset.next, not(reset.clear)])]);
    const { clear, preset } = forcedTo(wire(value), active(tested), idle);
    return { next: formulaOfBit(module.bitOf(idle.next, line)), clear: wire(clear), preset: wire(preset) };
  }

  function statement(before: (bit: number) => Update): Assigned {
    const assigned: Assigned = new Map();
    expressions.enter();
    if (lexer.accept("begin")) {
      if (lexer.accept(":")) lexer.name();
      while (!lexer.accept("end")) {
        for (const [bit, next] of statement((bit) => assigned.get(bit) ?? before(bit)))
          assigned.set(bit, next);
      }
    } else if (lexer.accept("if")) {
      lexer.expect("(");
      const test = expressions.condition(expressions.read());
      lexer.expect(")");
      for (const bit of inputsOf(test)) if (fallsOn.size > 1 && fallsOn.has(bit)) resets.add(bit);
      const ifTrue = statement(before);
      const ifFalse = lexer.accept("else") ? statement(before) : new Map<number, Update>();
      for (const bit of new Set([...ifTrue.keys(), ...ifFalse.keys()])) {
        assigned.set(bit, choose(test, ifFalse.get(bit) ?? before(bit), ifTrue.get(bit) ?? before(bit), bit));
      }
    } else if (!lexer.accept(";")) {
      const target = expressions.readTarget();
      lexer.expect("<=");
      lexer.delay();
      expressions
        .formulas(expressions.read(), target.length)
        .forEach((next, at) => assigned.set(target[at], { ...NOT_FORCED, next }));
      lexer.expect(";");
    }
    expressions.leave();
    return assigned;
  }

  const assigned = statement((bit) => ({ ...NOT_FORCED, next: input(bit) }));
  const clocks = [...fallsOn.keys()].filter((bit) => !resets.has(bit));
  if (clocks.length !== 1) {
    const remedy = "Test each asynchronous reset in an if of its own, and not the clock";
    throw module.netlist.error("this always block does not have exactly one clock", remedy, line);
  }
  const clock = module.bitOf(active(clocks[0]), line);
  const bitsOf = resetBits(module, line);
  for (const [bit, update] of assigned) {
    const forced = bitsOf(update);
    module.instanceTable.addPrimitive(
      REGISTER,
      [bit, module.bitOf(update.next, line), clock, ...forced],
      line,
    );
  }
}

/** Reads `if (enable) q = d;`, perhaps after branches that set or clear the latch. */
export function readLatch(expressions: Expressions, line: number): void {
  const { lexer, module } = expressions.signals;
  const branches: { data: Formula[]; enable: Formula }[] = [];
  let stored: number[] | undefined;
  do {
    if (branches.length >= LIMITS.nesting)
      throw lexer.error(
        `this latch has more than ${LIMITS.nesting} branches, which is the limit`,
        "Split it",
      );
    lexer.expect("if");
    lexer.expect("(");
    const enable = expressions.condition(expressions.read());
    lexer.expect(")");
    const target = expressions.readTarget();
    if (String((stored ??= target)) !== String(target))
      throw lexer.error("this latch has two outputs", "Assign one in each block");
    if (!lexer.accept("<=")) lexer.expect("=");
    branches.unshift({ data: expressions.formulas(expressions.read(), target.length), enable });
    lexer.expect(";");
  } while (lexer.accept("else"));

  const [last, ...earlier] = branches;
  const bitsOf = resetBits(module, line);
  stored.forEach((bit, at) => {
    const forced = earlier.reduce((rest, { data, enable }) => forcedTo(data[at], enable, rest), NOT_FORCED);
    const [data, enable] = [module.bitOf(last.data[at], line), module.bitOf(last.enable, line)];
    module.instanceTable.addPrimitive(LATCH, [bit, data, enable, ...bitsOf(forced)], line);
  });
}
