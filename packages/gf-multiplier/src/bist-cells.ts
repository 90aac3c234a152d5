// The self-test wrapper in library cells. At its ports it behaves as `bistVerilog` does, cycle for cycle.
//
// A counter numbers the vectors. Over the whole test, the inputs go through only a few different sequences, and so do
// the outputs. Each input sequence has one register, which rests at 1 outside the test, and each output sequence is
// decoded from the counter.
import { InputError } from "@atspeed/circuit";
import type { Module, Netlist } from "@atspeed/design";
import { combine, type Formula, formulaOfTable, input, mux, not, substitute } from "@atspeed/design/logic";
import { type CellChooser, CellWriter, treeOf } from "@atspeed/design/mapping";
import { checkCells, KEEP } from "./cells.js";
import type { Multiplier } from "./multiplier.js";
import type { MultiplierTests } from "./vectors.js";

const and = (...operands: Formula[]): Formula => combine("and", operands);
const or = (...operands: Formula[]): Formula => combine("or", operands);
const xor = (...operands: Formula[]): Formula => combine("xor", operands);

/** Gates and registers from formulas whose inputs are bits of the module. */
class Logic {
  readonly #writer: CellWriter;

  constructor(
    readonly module: Module,
    private readonly chooser: CellChooser,
    private readonly clock: number,
  ) {
    this.#writer = new CellWriter(module);
  }

  wire(name: string): number {
    return this.module.addWire(this.module.freshName(name)).bits[0];
  }

  drive(bit: number, formula: Formula): number {
    if (formula.op === "constant") this.module.assign(bit, formula.value);
    else if (formula.op === "input") this.module.assign(bit, formula.index);
    else this.#writer.drive(bit, treeOf(formula)!, { chooser: this.chooser, attributes: KEEP });
    checkCells(this.#writer);
    return bit;
  }

  /** A formula that is built once, however often it is used. */
  signal(name: string, formula: Formula): Formula {
    return formula.op === "constant" || formula.op === "input" ? formula : input(this.drive(this.wire(name), formula));
  }

  register(bit: number, next: Formula): void {
    const flipFlop = this.chooser.flipFlop();
    if (!flipFlop) throw new InputError("the library has no flip-flop for the rising edge", "Give a library that has one");

    const { cell, data, clock, output, ties } = flipFlop;
    const name = this.module.bitName(bit);
    const pins = { [data]: this.drive(this.wire(`${name}_next`), next), [clock]: this.clock, [output]: bit };
    this.module.addInstance(cell.name, `${name}_reg`, { ...pins, ...Object.fromEntries(ties) }).attributes = KEEP;
  }
}

/** Makes each sequence once. Bit t of one is its value under vector t. */
function bySequence(rows: readonly Uint8Array[], make: (sequence: bigint) => Formula): Formula[] {
  const made = new Map<bigint, Formula>();
  return Array.from(rows[0], (_, column) => {
    const sequence = rows.reduce((bits, row, at) => bits | (BigInt(row[column]) << BigInt(at)), 0n);
    if (!made.has(sequence)) made.set(sequence, make(sequence));
    return made.get(sequence)!;
  });
}

/** Adds the wrapper's module, which names the multiplier's own but does not define it. */
export function addBistCells(
  netlist: Netlist,
  { circuit, field: { m } }: Multiplier,
  { vectors, responses }: MultiplierTests,
  chooser: CellChooser,
): Module {
  const module = netlist.addModule(`${circuit.name}_bist`);
  const [clock, reset, start] = ["clock", "reset", "start"].map((name) => module.addPort(name, "input").bits[0]);
  const bus = { left: m - 1, right: 0 };
  const operands = ["a", "b"].flatMap((name) => module.addPort(name, "input", bus).bits);
  const product = module.addPort("c", "output", bus).bits;
  const [busy, done, pass] = ["busy", "done", "pass"].map((name) => module.addPort(name, "output").bits[0]);

  // The counter is 0 at rest, and t + 1 while vector t is applied.
  const logic = new Logic(module, chooser, clock);
  const width = vectors.length.toString(2).length;
  const step = Array.from({ length: width }, (_, bit) => logic.wire(`step${bit}`));
  const atSteps = (steps: bigint): Formula => substitute(formulaOfTable(steps, width), (bit) => input(step[bit]));
  const isLast = logic.signal("last", atSteps(1n << BigInt(vectors.length)));
  const goesOn = logic.signal("goes_on", and(not(input(reset)), or(input(busy), input(start)), not(isLast)));
  logic.register(busy, goesOn);
  step.forEach((bit, at) => logic.register(bit, and(goesOn, xor(input(bit), and(...step.slice(0, at).map(input))))));

  const stimuli = bySequence(vectors, (sequence) => {
    const bit = logic.wire("stimulus");
    logic.register(bit, or(not(goesOn), atSteps(sequence)));
    return input(bit);
  });
  const inputs = stimuli.map((stimulus, at) => {
    const name = circuit.netNames[at];
    const gated = at < operands.length ? and(or(input(operands[at]), input(busy)), stimulus) : stimulus;
    return [name, logic.drive(logic.wire(`in_${name}`), gated)] as const;
  });
  const outputs = circuit.outputNames.map((name, at) => [name, product[at]] as const);
  module.addInstance(circuit.name, "multiplier", Object.fromEntries([...inputs, ...outputs]));

  const expected = bySequence(responses, (sequence) => logic.signal("expected", atSteps(sequence << 1n)));
  const isWrong = logic.signal("wrong", or(...product.map((bit, at) => xor(input(bit), expected[at]))));
  const failed = logic.wire("failed");
  const latched = (bit: number, sets: Formula): Formula =>
    and(not(input(reset)), mux(input(busy), and(input(bit), not(input(start))), sets));
  logic.register(failed, latched(failed, or(input(failed), isWrong)));
  logic.register(done, latched(done, isLast));
  logic.drive(pass, and(input(done), not(input(failed))));
  return module;
}
