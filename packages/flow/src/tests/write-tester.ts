// Tests as cycles on the chip's pins. Each writer refuses at once, before any text, what a tester could not apply.
import { stilWriter, testbenchWriter, type TesterOptions } from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import { LISTENERS, type Listeners } from "../job/job.js";
import { checkOptions } from "../job/options.js";
import { appliedPairs, type TestSet } from "./test-set.js";

interface TesterFileOptions extends Listeners {
  /** From the launch edge until the inputs change, in ns. Default: a hundredth of the chip's period. */
  readonly inputDelay?: number;
}

const OPTIONS = ["inputDelay", ...LISTENERS] as const;

function testerOptions(chip: Chip, tests: TestSet, { inputDelay }: TesterFileOptions): TesterOptions {
  return { ...tests.mode, static: tests.isStatic, period: chip.period, inputDelay };
}

/** The tests as STIL, piece by piece. */
export function writeStil(chip: Chip, tests: TestSet, options: TesterFileOptions = {}): Iterable<string> {
  checkOptions("writeStil", options, OPTIONS);
  const pairs = appliedPairs(chip, tests);
  const write = stilWriter(chip, testerOptions(chip, tests, options));

  if (chip.circuit.flipFlopCount > 0 && !chip.scan?.chains.length) {
    options.onNote?.(
      "the design has no scan chain, so the STIL assumes one through all flip-flops, in their order in the netlist.",
    );
  }
  return write(pairs);
}

/** The tests as a self-checking Verilog testbench, piece by piece. */
export function writeTestbench(
  chip: Chip,
  tests: TestSet,
  options: TesterFileOptions = {},
): Iterable<string> {
  checkOptions("writeTestbench", options, OPTIONS);
  const pairs = appliedPairs(chip, tests);
  return testbenchWriter(chip, testerOptions(chip, tests, options))(pairs);
}
