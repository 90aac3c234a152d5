import type { Pair } from "@atspeed/circuit";
import { spell } from "../bytes.js";
import type { AppliedTest } from "../tester/applied-tests.js";
import { checkAllChained, oneGroup, type TesterOptions } from "../tester/one-capture.js";
import { type ScanProgram, scanProgram } from "../tester/scan-program.js";
import type { TestSet } from "../tester/test-set.js";
import type { TimingOptions } from "../tester/timing.js";
import type { TestedDesign } from "../tester/wiring.js";
import { Groups } from "./groups.js";
import { quoted } from "./names.js";
import { changesInputs, loadName, preamble } from "./preamble.js";

function captureCall(
  { procedure, inputs, outputs }: NonNullable<AppliedTest["capture"]>,
  groups: Groups,
): string {
  const { name, steps } = procedure;
  const forced = steps.filter(changesInputs).map(({ vector }) => groups.spellInputs(inputs[vector]));
  const twoWay = steps.map(({ vector, measures }) =>
    groups.spellTwoWay(inputs[vector], measures ? outputs : undefined),
  );

  const data = [
    groups.inputs.assign(forced.join(" ")),
    groups.twoWay.assign(twoWay.join(" ")),
    steps.some(({ measures }) => measures) ? groups.outputs.assign(groups.spellOutputs(outputs)) : "",
  ];
  return `Call "${name}" { ${data.join("")}}`;
}

function* piecesOf(program: ScanProgram): Generator<string, void> {
  const { chains, shifts, procedures } = program;
  const groups = new Groups(program.pins);

  // STIL pads the data of a short chain by itself, but not where a vector after the Shift block takes the last value.
  const isPadded =
    procedures.some(({ halfShifted }) => halfShifted) || chains.every(({ cells }) => cells.length < shifts);
  const lengths = chains.map(({ cells }) => (isPadded ? shifts : cells.length));
  const loadCall = (unload: readonly Uint8Array[], load: readonly Uint8Array[], isHalf?: boolean): string => {
    const data = [
      ...unload.map(
        (values, at) => `${quoted(chains[at].scanOut)}=${spell(values.subarray(0, lengths[at]), "LHX")}`,
      ),
      ...load.map(
        (values, at) => `${quoted(chains[at].scanIn)}=${spell(values.subarray(-lengths[at]), "01N")}`,
      ),
    ];
    return `Call ${loadName(isHalf)} {\n${data.map((line) => `    ${line};\n`).join("")}  }`;
  };

  yield `${preamble(program, groups).join("\n")}\nPattern "tests" {\n  W "slow";\n  Macro "test_setup";\n`;
  let previous: AppliedTest | undefined;
  for (const test of program.tests()) {
    const { label, load, capture } = test;
    const calls = [
      ...(chains.length > 0 ? [loadCall(previous?.unload ?? [], load, capture?.procedure.halfShifted)] : []),
      ...(capture ? [captureCall(capture, groups)] : []),
    ];
    // No two labels may be alike.
    yield `  ${label === previous?.label ? "" : `"${label}": `}${calls.join("\n  ")}\n`;
    previous = test;
  }
  if (previous && chains.length > 0) yield `  "last unload": ${loadCall(previous.unload, [])}\n`;
  yield "}\n";
}

/** A STIL file in pieces. The call itself throws an `InputError` if a tester could not apply such tests. */
export function writeStil(set: TestSet, options: TimingOptions = {}): Generator<string, void> {
  return piecesOf(scanProgram(set, options));
}

/**
 * Prepares STIL for one capture of a design, or throws an `InputError` if a tester could not apply such tests to it.
 * The function that it returns gives the file in pieces, for pairs that obey the test mode.
 */
export function stilWriter(
  design: TestedDesign,
  options: TesterOptions = {},
): (pairs: readonly Pair[]) => Generator<string, void> {
  const write = (pairs: readonly Pair[]): Generator<string, void> =>
    writeStil(oneGroup(design, options, pairs), options);
  write([]);
  checkAllChained(design);
  return write;
}
