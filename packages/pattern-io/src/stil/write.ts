import type { Pair } from "@atspeed/circuit";
import { withResponses } from "../check/settle.js";
import {
  checkSerialAccess,
  spell,
  testLayout,
  type TesterOptions,
  type TestValues,
} from "../tester/program.js";
import { scanWiring, type TestedDesign } from "../tester/wiring.js";
import { assign, groupsOf, protocol, quoted } from "./protocol.js";

/**
 * Prepares STIL for a design, or throws an `InputError` if a tester could not apply such tests to it.
 * The function that it returns gives the file in pieces, for pairs that obey the test mode.
 */
export function stilWriter(
  design: TestedDesign,
  options: TesterOptions = {},
): (pairs: readonly Pair[]) => Generator<string, void> {
  const { circuit } = design;
  const wiring = scanWiring(design);
  checkSerialAccess(design, wiring, options);
  const { chains } = wiring;
  const groups = groupsOf(wiring);
  const head = protocol(circuit.name, wiring, groups, options);
  const layOut = testLayout(circuit, wiring, options);
  const scanData = (side: "scanIn" | "scanOut", values: readonly Uint8Array[]): string =>
    values
      .map(
        (data, at) => `    ${quoted(chains[at][side])}=${spell(data, side === "scanIn" ? "01N" : "LHX")};\n`,
      )
      .join("");
  const clocks = groups.inputs.members.map(({ role }) => role === "clock" && chains.length > 0);
  const launching = ({ second, clocked }: TestValues): string =>
    spell(
      second.map((value, at) => (clocked && clocks[at] ? 3 : value)),
      "01NP",
    );

  return function* (pairs) {
    yield `${head.join("\n")}\nPattern "tests" {\n  W "slow";\n`;
    let unload = "";
    for (const [pair, response, index] of withResponses(circuit, pairs, ({ v2 }) => v2)) {
      const test = layOut(pair, response);
      const load =
        chains.length > 0 ? `Call "load_unload" {\n${unload}${scanData("scanIn", test.load)}  }\n  ` : "";
      const inputs = `${spell(test.first, "01N")}${options.static ? "" : ` ${launching(test)}`}`;
      const data = assign(groups.inputs, inputs) + assign(groups.outputs, spell(test.outputs, "LHX"));
      yield `  "pattern ${index}": ${load}Call "test" { ${data}}\n`;
      unload = scanData("scanOut", test.unload);
    }
    yield `${unload && `  "last unload": Call "load_unload" {\n${unload}  }\n`}}\n`;
  };
}
