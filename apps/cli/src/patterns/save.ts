import type { Pair, TestMode } from "@atspeed/circuit";
import { expectedResponses, stilWriter, testbenchWriter, writePatterns } from "@atspeed/pattern-io";
import type { Design } from "../design/load.js";
import { writeOutput } from "../frame/output.js";
import { note } from "../frame/terminal.js";
import type { SaveFlags } from "./flags.js";

/**
 * Returns the function that writes tests to the files that the flags name. Call it before a long run: it refuses
 * at once what a tester could not apply. With `isStatic`, a test is its `v2` alone.
 */
export function patternSaver(
  design: Design,
  mode: TestMode,
  flags: SaveFlags,
  isStatic: boolean,
): (tests: readonly Pair[]) => void {
  const { circuit } = design;
  const { output, testbench, inputDelay } = flags;
  const options = { ...mode, period: design.period, inputDelay, static: isStatic };
  const writeStil =
    output !== undefined && /\.stil(\.gz)?$/i.test(output) ? stilWriter(design, options) : undefined;
  const writeTestbench = testbench === undefined ? undefined : testbenchWriter(design, options);
  if (writeStil && circuit.flipFlopCount > 0 && !design.scan?.chains.length) {
    note(
      "the design has no scan chain, so the STIL assumes one through all flip-flops, in their order in the netlist.",
    );
  }
  return (tests) => {
    const pairs = isStatic ? tests.map(({ v2 }) => ({ v1: v2, v2 })) : tests;
    if (output !== undefined) {
      const responses =
        flags.responses && !writeStil ? expectedResponses(circuit, pairs, options) : undefined;
      writeOutput(output, writeStil?.(pairs) ?? writePatterns(circuit, { pairs, responses }));
    }
    if (testbench !== undefined && writeTestbench) writeOutput(testbench, writeTestbench(pairs));
  };
}
