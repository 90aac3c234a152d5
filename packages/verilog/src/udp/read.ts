// A user-defined primitive becomes a module, with gates for its table, and a latch or flip-flop if it stores a bit.
import { InputError } from "@atspeed/circuit";
import { type Module, type State, UNKNOWN_BIT } from "@atspeed/design";
import { combine, type Formula, formulaOfTable, input, substitute, TruthTables } from "@atspeed/design/logic";
import { LATCH, REGISTER, Standing } from "@atspeed/design/reader";
import { LIMITS, quote } from "@atspeed/text";
import { Declarations } from "../declarations.js";
import { Expressions } from "../expressions/expressions.js";
import { UNKNOWN, ZERO } from "../expressions/value.js";
import { KeptText } from "../kept-text.js";
import { Signals } from "../signals.js";
import type { Lexer } from "../text/lexer.js";
import { stateOfTable } from "./sequential.js";
import { readTable, type Row, where } from "./table.js";

/** Reads from after its name up to its `endprimitive`. As with a module, a failure matters only if it is used. */
export function readPrimitive(lexer: Lexer, module: Module): void {
  try {
    readWhole(lexer, module);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    module.failure = error;
    for (; !lexer.is("endprimitive"); lexer.next()) if (lexer.atEnd()) throw error;
  }
}

function readWhole(lexer: Lexer, module: Module): void {
  const fail = (problem: string, remedy: string): InputError =>
    module.netlist.error(`primitive ${quote(module.name)} ${problem}`, remedy, module.line);

  const declarations = new Declarations(
    new Expressions(new Signals(lexer, module)),
    new KeptText(lexer, module),
  );
  declarations.readHeader();
  while (declarations.accept());
  if (lexer.accept("initial")) lexer.skipPast(";");

  const ports = declarations.ports();
  const fits = ports.every(
    ({ direction, bits }, at) => bits.length === 1 && direction === (at ? "input" : "output"),
  );
  if (!fits || ports.length < 2)
    throw fail("does not have one output and then its inputs", "List them so, each of one bit");

  const [output, ...inputs] = ports.map(({ bits }) => bits[0]);
  const isSequential = module.wireTable.details.get(output)?.type === "reg";
  const most = isSequential ? LIMITS.sequentialInputs : LIMITS.tableInputs;
  if (inputs.length > most) throw fail(`has more than ${most} inputs, which is the limit`, "Split it");

  const rows = readTable(lexer, inputs.length, isSequential);
  if (!lexer.is("endprimitive")) throw lexer.unexpected('"endprimitive"');
  for (const port of ports) module.ports.push(port);

  const onBits = (formula: Formula): Formula =>
    substitute(formula, (column) => input(inputs.at(column) ?? output));
  if (isSequential) {
    const names = ports.slice(1).map(({ name }) => name);
    addState(module, output, stateOfTable(names, rows), onBits);
  } else addFunction(module, output, rows, inputs.length, onBits);

  module.instanceTable.standing.items.fill(Standing.InText, 0, module.instanceTable.length);
}

/** Where no row says 0 or 1, or rows disagree, the output is unknown. */
function addFunction(
  module: Module,
  output: number,
  rows: readonly Row[],
  inputCount: number,
  onBits: (formula: Formula) => Formula,
): void {
  const tables = new TruthTables(inputCount);
  const [zero, one, unknown] = ["0", "1", "x"].map((value) => {
    let set = 0n;
    for (const { inputs } of rows.filter(({ next }) => next === value))
      set |= inputs.reduce((cube, symbol, column) => cube & where(tables, column, symbol), tables.ones);
    return set;
  });

  const known = (zero ^ one) & ~unknown;
  const [isOne, isOpen] = [one & known, tables.not(known)].map((set) =>
    onBits(formulaOfTable(set, inputCount)),
  );
  module.drive(output, combine("or", [isOne, combine("and", [isOpen, UNKNOWN])]), module.line);
}

function addState(
  module: Module,
  output: number,
  state: State | undefined,
  onBits: (formula: Formula) => Formula,
): void {
  if (!state) return module.join(output, UNKNOWN_BIT, module.line);

  const { kind, data, clock = ZERO, clear, preset } = state;
  const bits = [data, clock, clear, preset].map((formula) => module.bitOf(onBits(formula), module.line));
  module.instanceTable.addPrimitive(kind === "latch" ? LATCH : REGISTER, [output, ...bits], module.line);
}
