import { type Circuit, X } from "@atspeed/circuit";
import { concatenate } from "../bytes.js";
import { testLayout, type TesterOptions } from "../tester/program.js";
import { isClock, type Wiring } from "../tester/wiring.js";
import { type Access, mask } from "./access.js";
import { range, task } from "./verilog.js";

/** Through the scan chains, using nothing but the design's ports. */
export function serialAccess(circuit: Circuit, wiring: Wiring, options: TesterOptions): Access {
  const { channels, chains } = wiring;
  const inputs = channels.filter(({ driven }) => driven);
  const outputs = channels.filter(({ driven }) => !driven);
  const length = chains.reduce((longest, { cells }) => Math.max(longest, cells.length), 0);
  const layOut = testLayout(circuit, wiring, options);

  const shifting = mask(inputs, ({ role, value }) => (role === "scan-enable" ? !value : value === 1));
  const oneShift = [
    ...chains.map(
      ({ scanIn }, chain) => `  levels[${inputs.indexOf(scanIn)}] = state[${chain * length} + step];`,
    ),
    "  #(SLOW / 2);",
    ...chains.map(
      ({ scanOut }, chain) =>
        `  check(${outputs.length + chain * length} + step, out[${outputs.indexOf(scanOut)}]);`,
    ),
    `  pulses = ${mask(inputs, isClock)};`,
    "  #(SLOW / 4) pulses = 0;",
    "  #(SLOW / 4);",
  ];
  const shift = task(
    `shift(input ${range(chains.length * length)} state)`,
    [`levels = ${shifting};`, `for (step = 0; step < ${length}; step = step + 1) begin`, ...oneShift, "end"],
    ["integer step;"],
  );
  const pulse = task("pulse", [
    `pulses = ${mask(inputs, ({ role }) => role === "clock")};`,
    "#(PERIOD / 2) pulses = 0;",
    "#(PERIOD / 2);",
  ]);
  const atSpeed = [
    "fork",
    "  begin pulse; pulse; end  // launch, then capture",
    "  #INPUT_DELAY levels = second;",
    "  #STROBE check_outputs;",
    "join",
  ];
  return {
    summary:
      "Each test is shifted in through the scan chains, while the response to the one before comes out.",
    observed: circuit,
    names: chains.flatMap(({ cells }) =>
      Array.from({ length }, (_, step) => `scan cell ${cells.at(-1 - step)?.name ?? ""}`),
    ),
    stateWidth: chains.length * length,
    tasks: [...shift, ...pulse],
    test: [
      "shift(state);",
      "begin_test(response);",
      "levels = first;",
      "#SLOW;",
      ...(options.static ? ["check_outputs;", "pulse;"] : atSpeed),
      "#SLOW;",
    ],
    ending: ["shift(0);"],
    layOut(pair, response) {
      const { load, first, second, outputs, unload } = layOut(pair, response);
      const padding = (data: Uint8Array): Uint8Array => new Uint8Array(length - data.length).fill(X);
      const state = concatenate(load.flatMap((data) => [padding(data), data]));
      return {
        state,
        first,
        second,
        response: concatenate([outputs, ...unload.flatMap((data) => [data, padding(data)])]),
      };
    },
  };
}
