// A scan program as a plain table with a row per cycle, for whatever can set and read pins.
import { InputError } from "@atspeed/circuit";
import { Level } from "@atspeed/design";
import { gathered, spell } from "../bytes.js";
import { signalName } from "../stil/names.js";
import type { AppliedTest } from "../tester/applied-tests.js";
import { awayFromRest, type ClockLevels, type Pins, spellClocks } from "../tester/pins.js";
import { type ScanProgram, scanProgram } from "../tester/scan-program.js";
import type { TestSet } from "../tester/test-set.js";
import { formatTime, type TimingOptions } from "../tester/timing.js";
import { isChainAssumed } from "../tester/wiring.js";

const EXPLANATION = [
  "A row is one cycle, at any speed: set the inputs, compare the outputs, then move the clocks.",
  "Inputs are 0, 1 or Z (not driven). Outputs are L, H or X (not compared). A group with no pins is a dash.",
  "A clock goes to 0 or 1, or gets P: a pulse, away from its rest and back. The first row gives the rests.",
  "After `test N`, outputs belong to pattern N. After `unload N`, row K shows its cell K, counted from scan-out.",
];
const FREE_RUNNING =
  "A `free` clock runs all the time, at this period in ns. A row must last ten such periods.";

/** Values as the rows have them. Supplies are no pins of a test. */
class Columns {
  readonly #inputs: number[];
  readonly #outputs: number[];

  constructor(private readonly pins: Pins) {
    const signalsOf = (group: readonly number[]): number[] =>
      [...group.keys()].filter((at) => pins.channels[group[at]].role !== "power");
    this.#inputs = signalsOf(pins.inputs);
    this.#outputs = signalsOf(pins.outputs);
  }

  get header(): string[] {
    const { inputs, clocks, outputs } = this.pins;
    return [
      ["inputs", ...this.#inputs.map((at) => this.nameOf(inputs[at]))].join(" "),
      ["outputs", ...this.#outputs.map((at) => this.nameOf(outputs[at]))].join(" "),
      ["clocks", ...clocks.map((pin) => this.nameOf(pin))].join(" "),
    ];
  }

  nameOf(pin: number): string {
    return signalName(this.pins.channels[pin]).replaceAll(" ", "%20");
  }

  /** An input that a test leaves open is driven low. */
  row(inputs: Uint8Array, outputs: Uint8Array | undefined, clocks: ClockLevels): string {
    const expected = outputs
      ? spell(gathered(outputs, this.#outputs), "LHX")
      : "X".repeat(this.#outputs.length);
    const groups = [spell(gathered(inputs, this.#inputs), "010Z"), expected, spellClocks(this.pins, clocks)];
    return groups.map((group) => group || "-").join(" ");
  }
}

function* shiftRows(
  { pins, shifts }: ScanProgram,
  columns: Columns,
  next?: AppliedTest,
  previous?: AppliedTest,
): Generator<string, void> {
  const { rests } = pins;
  const away = awayFromRest(pins);
  const inputs = pins.shifting.slice();
  const outputs = new Uint8Array(pins.outputs.length).fill(Level.Unknown);
  const scanIns = pins.scanIns.map((pin) => pins.inputs.indexOf(pin));
  const scanOuts = pins.scanOuts.map((pin) => pins.outputs.indexOf(pin));

  yield columns.row(inputs, undefined, [rests, rests]);
  yield `unload ${previous ? numberOf(previous) : "none"}`;
  for (let shift = 0; shift < shifts; shift++) {
    next?.load.forEach((values, chain) => (inputs[scanIns[chain]] = values[shift]));
    previous?.unload.forEach((values, chain) => (outputs[scanOuts[chain]] = values[shift]));
    const stopsHalfway = shift === shifts - 1 && next?.capture?.procedure.halfShifted;
    yield columns.row(inputs, outputs, [away, stopsHalfway ? away : rests]);
  }
}

function captureRows(test: AppliedTest, columns: Columns): string[] {
  if (!test.capture) return [];
  const { procedure, inputs, outputs } = test.capture;
  return [
    `test ${numberOf(test)}`,
    ...procedure.steps.map(({ vector, clocks, measures }) =>
      columns.row(inputs[vector], measures ? outputs : undefined, clocks),
    ),
  ];
}

function numberOf({ label, capture }: AppliedTest): string {
  return capture ? label.replace("pattern ", "") : "chain";
}

function* piecesOf(program: ScanProgram): Generator<string, void> {
  const { pins, timing, setup, chains } = program;
  const columns = new Columns(pins);
  const text = (lines: Iterable<string>): string => `${[...lines].join("\n")}\n`;
  const period = formatTime(timing.at_speed.period);
  const free = pins.controllers.map(({ fastClock }) => `free ${columns.nameOf(fastClock)} ${period}`);

  yield text([
    "atspeed pins 1",
    ...[...EXPLANATION, ...(free.length > 0 ? [FREE_RUNNING] : [])].map((line) => `# ${line}`),
    ...columns.header,
    ...free,
    ...setup.map(({ inputs, clocks }) => columns.row(inputs, undefined, clocks)),
  ]);

  let previous: AppliedTest | undefined;
  for (const test of program.tests()) {
    const loading = chains.length > 0 ? shiftRows(program, columns, test, previous) : [];
    yield text([...loading, ...captureRows(test, columns)]);
    previous = test;
  }
  if (previous && chains.length > 0) yield text(shiftRows(program, columns, undefined, previous));
  // So that a file that was cut short cannot pass.
  yield "end\n";
}

/** The table in pieces. The call itself throws an `InputError` for tests that need a tester's timing. */
export function writePinTable(set: TestSet, options: TimingOptions = {}): Generator<string, void> {
  if (isChainAssumed(set.groups[0].capture))
    throw new InputError(
      "the design has no scan chain, so its pins cannot apply these tests",
      "Insert scan first",
    );

  const program = scanProgram(set, options);
  const isTimed = program.procedures.some(({ steps }) => steps.some(({ label }) => label === "launch"));
  if (!isTimed) return piecesOf(program);
  throw new InputError(
    "a pin table has no timing, and these tests need the tester to launch at speed",
    "Write stuck-at tests, or insert scan with `clockController`",
  );
}
