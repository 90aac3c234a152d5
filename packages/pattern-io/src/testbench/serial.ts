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
  // One more bit after these says whether the launch clock is pulsed.
  const scanBits = chains.length * length;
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
    `shift(input ${range(scanBits)} state)`,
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
    `  begin if (state[${scanBits}]) pulse; else #PERIOD; pulse; end  // launch, then capture`,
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
    stateWidth: scanBits + 1,
    tasks: [...shift, ...pulse],
    test: [
      `shift(state[0:${scanBits - 1}]);`,
      "begin_test(response);",
      "levels = first;",
      "#SLOW;",
      ...(options.static ? ["check_outputs;", "pulse;"] : atSpeed),
      "#SLOW;",
    ],
    ending: ["shift(0);"],
    layOut(pair, response) {
      const { clocked, load, first, second, outputs, unload } = layOut(pair, response);
      const padding = (data: Uint8Array): Uint8Array => new Uint8Array(length - data.length).fill(X);
      const state = concatenate([
        ...load.flatMap((data) => [padding(data), data]),
        Uint8Array.of(Number(clocked)),
      ]);
      return {
        state,
        first,
        second,
        response: concatenate([outputs, ...unload.flatMap((data) => [data, padding(data)])]),
      };
    },
  };
}
