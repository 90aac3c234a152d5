// Replays tests on the chip before they are written. The simulator knows nothing of chains, so it can judge them.
import { ChipSimulator, type Difference, type Replay } from "@atspeed/chip-sim";
import { quote } from "@atspeed/netlist-io";
import { EXAMPLES } from "../check/responses.js";
import { cyclesOf } from "../tester/cycles.js";
import { type ScanProgram, scanProgram } from "../tester/scan-program.js";
import type { TestSet } from "../tester/test-set.js";
import type { TimingOptions } from "../tester/timing.js";
import { isChainAssumed } from "../tester/wiring.js";
import { describeDifference } from "./findings.js";

export interface TestSetReplay extends Pick<Replay, "cycles" | "compared" | "mismatches" | "unconfirmed"> {
  /** The first few mismatches and unconfirmed values, in words. */
  readonly examples: readonly string[];
  /** The first strobe at which two drivers fight, in words. */
  readonly contention?: string;
}

function describe(program: ScanProgram, difference: Difference, blockStart: number): string {
  const { label, blockIndex, cycle, pin, actual, expected } = difference;
  const { pins, chains, shifts, set } = program;
  const name = `output ${pins.channels[pin].name}`;
  // A block starts with one cycle that prepares to shift.
  const shift = cycle - blockStart - 1;
  if (chains.length === 0 || shift >= shifts) return describeDifference(label, cycle, name, actual, expected);

  // Block 0 is the set-up, and a block unloads the test of the block before it.
  const pattern = blockIndex - 2 - (set.chainTest ? program.chainTest.length : 0);
  const cell = chains[pins.scanOuts.indexOf(pin)].cells.at(-1 - shift);
  const from = `${name}, from scan cell ${cell?.name},`;
  return describeDifference(pattern < 0 ? "chain test" : `pattern ${pattern}`, cycle, from, actual, expected);
}

/**
 * Replays the cycles that STIL and the testbench would hold. The tests pass on the chip only if there is neither a
 * mismatch nor an unconfirmed value. Absent if there is no chip: the design has no cells, or its chain is assumed.
 */
export function replayTestSet(
  set: TestSet,
  options: TimingOptions & { readonly signal?: { throwIfAborted(): void } } = {},
): TestSetReplay | undefined {
  const [{ capture }] = set.groups;
  if (!capture.flat || !capture.scan || isChainAssumed(capture)) return undefined;

  const program = scanProgram(set, options);
  const blockStarts: number[] = [];
  const replay = new ChipSimulator(capture.flat).replay(cyclesOf(program), {
    onRun: ({ blockIndex, firstCycle }) => (blockStarts[blockIndex] ??= firstCycle),
    signal: options.signal,
  });
  const { cycles, compared, mismatches, unconfirmed, firstMismatches, firstUnconfirmed } = replay;
  const first = [...firstMismatches, ...firstUnconfirmed]
    .sort((a, b) => a.cycle - b.cycle)
    .slice(0, EXAMPLES);
  const examples = first.map((each) => describe(program, each, blockStarts[each.blockIndex]));
  const fight = replay.firstContentions.at(0);
  const contention =
    fight &&
    `${fight.label}, cycle ${fight.cycle}: two drivers fight over ${quote(capture.flat.netName(fight.net))}`;
  return { cycles, compared, mismatches, unconfirmed, examples, contention };
}
