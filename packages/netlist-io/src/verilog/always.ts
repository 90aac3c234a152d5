// The flip-flops and latches that Yosys and ABC write as always blocks: edges, if and else, and `<=`.
import { LATCH, REGISTER } from "@atspeed/design";
import { combine, constant, type Formula, input, mux, notIf, substitute } from "@atspeed/design/logic";
import { type Expressions, formulaOfBit } from "./expressions.js";
import { skipDelay } from "./instances.js";

/** Per register bit that has been assigned, its next value. */
type Assigned = Map<number, Formula>;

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

  // An edge's signal that the block tests is an asynchronous reset. The next state is read with it inactive.
  const resets = new Set<number>();
  const withoutResets = (bit: number): Formula => {
    if (fallsOn.size === 1 || !fallsOn.has(bit)) return input(bit);
    resets.add(bit);
    return constant(fallsOn.get(bit) ?? false);
  };

  function statement(before: (bit: number) => Formula): Assigned {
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
      const test = substitute(expressions.condition(expressions.read()), withoutResets);
      lexer.expect(")");
      const ifTrue = statement(before);
      const ifFalse = lexer.accept("else") ? statement(before) : new Map<number, Formula>();
      for (const bit of new Set([...ifTrue.keys(), ...ifFalse.keys()])) {
        const next = mux(test, ifFalse.get(bit) ?? before(bit), ifTrue.get(bit) ?? before(bit));
        assigned.set(bit, formulaOfBit(module.bitOf(next, line)));
      }
    } else if (!lexer.accept(";")) {
      const target = expressions.readTarget();
      lexer.expect("<=");
      skipDelay(lexer);
      expressions
        .formulas(expressions.read(), target.length)
        .forEach((next, at) => assigned.set(target[at], next));
      lexer.expect(";");
    }
    expressions.leave();
    return assigned;
  }

  const assigned = statement(input);
  const clocks = [...fallsOn.keys()].filter((bit) => !resets.has(bit));
  if (clocks.length !== 1) {
    const remedy = "Test each asynchronous reset in an if of its own, and not the clock";
    throw module.netlist.error("this always block does not have exactly one clock", remedy, line);
  }
  const active = (bit: number): Formula => notIf(fallsOn.get(bit) ?? false, formulaOfBit(bit));
  const clock = module.bitOf(active(clocks[0]), line);
  const reset = module.bitOf(combine("or", [...resets].map(active)), line);
  for (const [bit, next] of assigned) {
    module.addCell(REGISTER, [bit, module.bitOf(next, line), clock, reset], line);
  }
}

/** Reads `if (enable) q = d;`, perhaps after branches that set or clear the latch. */
export function readLatch(expressions: Expressions, line: number): void {
  const { lexer, module } = expressions.signals;
  let latch: { target: number[]; data: Formula[]; enable: Formula };
  let first: number[] | undefined;
  do {
    lexer.expect("if");
    lexer.expect("(");
    const enable = expressions.condition(expressions.read());
    lexer.expect(")");
    const target = expressions.readTarget();
    if (String((first ??= target)) !== String(target))
      throw lexer.error("this latch has two outputs", "Assign one in each block");
    if (!lexer.accept("<=")) lexer.expect("=");
    latch = { target, data: expressions.formulas(expressions.read(), target.length), enable };
    lexer.expect(";");
  } while (lexer.accept("else"));
  const { target, data, enable } = latch;
  target.forEach((bit, at) =>
    module.addCell(LATCH, [bit, module.bitOf(data[at], line), module.bitOf(enable, line)], line),
  );
}
