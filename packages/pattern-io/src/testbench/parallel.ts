import type { Circuit } from "@atspeed/circuit";
import { type DesignFlipFlop, type ScanDesign, verilogIdentifier } from "@atspeed/netlist-io";
import { concatenate } from "../bytes.js";
import { testLayout, type TesterOptions } from "../tester/program.js";
import type { Wiring } from "../tester/wiring.js";
import { type Access, mask } from "./access.js";
import { range, task } from "./verilog.js";

/** Something inside the design that is compared with a net of the circuit. */
interface Probe {
  readonly reference: string;
  readonly name: string;
  readonly net: number;
  /** For a `reg`: the edge after which it shows that net. */
  readonly clock?: DesignFlipFlop["clock"];
}

type Pin = { readonly pin: string; readonly index?: number };

function locatePin({ instance }: DesignFlipFlop, { pin, index }: Pin): Pick<Probe, "reference" | "name"> {
  const bit = index === undefined ? "" : `[${index}]`;
  return {
    reference: `dut.${[...instance, pin].map(verilogIdentifier).join(".")}${bit}`,
    name: [...instance, pin].join("/") + bit,
  };
}

/** A `reg` has no data pin to read, so it is written, clocked and read back. */
const isClockedReg = ({ inputs, clock }: DesignFlipFlop): boolean =>
  inputs.length === 0 && clock !== undefined;

function probesOf(circuit: Circuit, flipFlop: DesignFlipFlop, index: number): Probe[] {
  if (!isClockedReg(flipFlop))
    return flipFlop.inputs.map((input) => ({ ...locatePin(flipFlop, input), net: input.net }));
  const net = circuit.endpoints[circuit.outputCount + index];
  return [{ ...locatePin(flipFlop, flipFlop.outputs[0]), net, clock: flipFlop.clock }];
}

function setters(flipFlop: DesignFlipFlop, index: number): string[] {
  return flipFlop.outputs.map((output) => {
    const { reference } = locatePin(flipFlop, output);
    const value = `${output.inverted ? "!" : ""}state[${index}]`;
    if (isClockedReg(flipFlop)) return `${reference} = ${value};`;
    return `if (${value}) force ${reference} = 1'b1; else force ${reference} = 1'b0;`;
  });
}

/** By hierarchical names, for a design with no scan chain. It can apply any pair. */
export function parallelAccess(
  circuit: Circuit,
  scan: ScanDesign,
  wiring: Wiring,
  options: TesterOptions,
): Access {
  const { inputCount, outputCount, flipFlopCount } = circuit;
  const inputs = wiring.channels.filter(({ driven }) => driven);
  const firstProbe = wiring.channels.length - inputs.length;
  const probes = scan.flipFlops.flatMap((flipFlop, index) => probesOf(circuit, flipFlop, index));
  const layOut = testLayout(circuit, wiring, { ...options, launch: "enhanced" });

  const edgeOf = ({ clock }: Probe): string | undefined => clock && `${clock.edge} ${clock.port}`;
  const checks = (edge?: string): string[] =>
    probes.flatMap((probe, at) =>
      edgeOf(probe) === edge ? [`check(${firstProbe + at}, ${probe.reference});`] : [],
    );
  const half = (which: number): string =>
    flipFlopCount > 0 ? `state[${which * flipFlopCount} +: ${flipFlopCount}]` : "0";
  const apply = [
    "levels = first;",
    `#SLOW set_state(${half(0)});`,
    `#SLOW set_state(${half(1)});`,
    "#INPUT_DELAY levels = second;",
    "#(STROBE - INPUT_DELAY) check_outputs;",
    "check_data_pins;",
    "#(PERIOD - STROBE);",
  ];
  // One edge would change what the next captures, so the test is applied afresh for each.
  const clockings = new Map(
    probes.flatMap((probe) => (probe.clock ? [[edgeOf(probe), probe.clock] as const] : [])),
  );
  const passes = [...clockings].flatMap(([key, { port, edge }]) => [
    `pulses = ${mask(inputs, ({ name, value = 0 }) => name === port && value === Number(edge === "rise"))};`,
    ...apply,
    `pulses = pulses ^ ${mask(inputs, ({ name }) => name === port)};`,
    "#SLOW;",
    ...checks(key),
  ]);
  return {
    summary: "The design has no scan chain, so its flip-flops are set and read by their hierarchical names.",
    observed: {
      ...circuit,
      endpoints: Int32Array.from([
        ...circuit.endpoints.subarray(0, outputCount),
        ...probes.map(({ net }) => net),
      ]),
    },
    names: probes.map(({ name, clock }) => `${clock ? "reg" : "pin"} ${name}`),
    stateWidth: 2 * flipFlopCount,
    tasks: [
      ...task(`set_state(input ${range(flipFlopCount)} state)`, scan.flipFlops.flatMap(setters)),
      ...task("check_data_pins", checks()),
    ],
    test: ["begin_test(response);", ...(passes.length > 0 ? passes : apply)],
    ending: [],
    layOut(pair, response) {
      const { first, second, outputs } = layOut(pair, response);
      const state = concatenate([pair.v1.subarray(inputCount), pair.v2.subarray(inputCount)]);
      return { state, first, second, response: concatenate([outputs, response.subarray(outputCount)]) };
    },
  };
}
