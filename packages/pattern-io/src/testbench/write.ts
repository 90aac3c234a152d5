import { InputError, type Pair } from "@atspeed/circuit";
import { checkAllChained, oneGroup, type TesterOptions } from "../tester/one-capture.js";
import { scanProgram } from "../tester/scan-program.js";
import type { TestSet } from "../tester/test-set.js";
import { timingOf, type TimingOptions } from "../tester/timing.js";
import { isChainAssumed, type TestedDesign } from "../tester/wiring.js";
import { framed } from "./frame.js";
import { parallelAccess } from "./parallel.js";
import { serialAccess } from "./serial.js";

/**
 * A self-checking Verilog testbench in pieces. It applies the set's `scanProgram` to the ports, or, where the chain
 * is only assumed, sets and reads the flip-flops by name. The call itself throws an `InputError` if it could not
 * apply such tests.
 */
export function writeTestbench(set: TestSet, options: TimingOptions = {}): Generator<string, void> {
  const [{ capture }] = set.groups;
  const { circuit, scan } = capture;
  if (!scan) {
    throw new InputError(
      "a testbench needs a Verilog netlist",
      "Convert the netlist to Verilog, and give that file",
    );
  }
  if (!isChainAssumed(capture))
    return framed(scan.top, timingOf(options), serialAccess(scanProgram(set, options)));

  if (set.resetTests?.length || set.groups.some((group) => group.capture !== capture))
    throw new RangeError("a design with an assumed chain has one capture, and no reset tests");
  return framed(scan.top, timingOf(options), parallelAccess(circuit, scan, set.groups, options.latency));
}

/**
 * Prepares a testbench for one capture of a design, or throws an `InputError` if it could not apply such tests.
 * The function that it returns gives the file in pieces, for pairs that obey the test mode.
 */
export function testbenchWriter(
  design: TestedDesign,
  options: TesterOptions = {},
): (pairs: readonly Pair[]) => Generator<string, void> {
  const write = (pairs: readonly Pair[]): Generator<string, void> =>
    writeTestbench(oneGroup(design, options, pairs), options);
  write([]);
  checkAllChained(design);
  return write;
}
