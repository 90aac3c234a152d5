// Tests as cycles on the chip's pins. Each writer refuses at once, before any text, what a tester could not apply and
// what fails when it is replayed on the chip.
import { InputError } from "@atspeed/circuit";
import { counted } from "@atspeed/netlist-io";
import * as patternIo from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import { LISTENERS, type Listeners } from "../job/job.js";
import { checkOptions } from "../job/options.js";
import { defaultInputDelay, maskedTests } from "../timing/masks.js";
import { appliedTests } from "./captures.js";
import type { TestSet } from "./test-set.js";

interface TesterFileOptions extends Listeners {
  /** From the launch edge until the inputs change, in ns. Default: the clock's latency and a hundredth of its period. */
  readonly inputDelay?: number;
}

type Writer = (set: patternIo.TestSet, timing: patternIo.TimingOptions) => Iterable<string>;

const OPTIONS = ["inputDelay", ...LISTENERS] as const;

/** Both files spell the same cycles, so one replay serves both. */
const passed = new WeakMap<TestSet, { readonly chip: Chip; readonly inputDelay?: number }>();

function checkReplay(
  applied: patternIo.TestSet,
  timing: patternIo.TimingOptions,
  { onWarning }: Listeners,
): void {
  const replay = patternIo.replayTestSet(applied, timing);
  if (!replay) return;

  const { mismatches, unconfirmed, examples, contention } = replay;
  if (mismatches + unconfirmed > 0) {
    const wrong = counted(mismatches + unconfirmed, "expected value");
    throw new InputError(
      `the tests fail on the good chip, where a replay does not give ${wrong}. The first is in ${examples[0]}`,
      "Run `checkChip` to see which scan rule the chip breaks",
    );
  }
  if (contention) onWarning?.(`${contention}. Check that the chip can bear this.`);
}

function written(write: Writer, chip: Chip, tests: TestSet, options: TesterFileOptions): Iterable<string> {
  const { inputDelay = defaultInputDelay(chip) } = options;
  const applied = maskedTests(chip, appliedTests(chip, tests), inputDelay);
  if (chip.scan?.status === "broken" && !chip.assumesFullScan) {
    throw new InputError(
      "no scan chain of this design works, so a tester could not apply its tests",
      "Run `checkChip` to see why, or give `assumeFullScan` for tests that assume a chain",
    );
  }

  const hasDelays = !!chip.timing?.testerDelays;
  if (hasDelays && !tests.isStatic && inputDelay !== defaultInputDelay(chip))
    options.onWarning?.(
      "`inputDelay` may mask values that the coverage counts on. Leave it out, or grade the written file.",
    );
  const timing = {
    period: chip.period,
    inputDelay,
    latency: hasDelays ? chip.timing.latency.latest : undefined,
  };
  const pieces = write(applied, timing);
  const last = passed.get(tests);
  if (last?.chip !== chip || last.inputDelay !== inputDelay) checkReplay(applied, timing, options);
  passed.set(tests, { chip, inputDelay });
  return pieces;
}

/** The tests as STIL, piece by piece. */
export function writeStil(chip: Chip, tests: TestSet, options: TesterFileOptions = {}): Iterable<string> {
  checkOptions("writeStil", options, OPTIONS);
  const pieces = written(patternIo.writeStil, chip, tests, options);

  if (patternIo.isChainAssumed(chip)) {
    options.onNote?.(
      "the design has no scan chain, so the STIL assumes one through all flip-flops, in their order in the netlist.",
    );
  }
  return pieces;
}

/** The tests as a self-checking Verilog testbench, piece by piece. */
export function writeTestbench(
  chip: Chip,
  tests: TestSet,
  options: TesterFileOptions = {},
): Iterable<string> {
  checkOptions("writeTestbench", options, OPTIONS);
  return written(patternIo.writeTestbench, chip, tests, options);
}

/** The tests as a table of pin values with a row per cycle, piece by piece. It has no timing. */
export function writePinTable(chip: Chip, tests: TestSet, options: TesterFileOptions = {}): Iterable<string> {
  checkOptions("writePinTable", options, OPTIONS);
  return written(patternIo.writePinTable, chip, tests, options);
}
