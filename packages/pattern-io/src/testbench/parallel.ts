import { type Circuit, X } from "@atspeed/circuit";
import { verilogIdentifier } from "@atspeed/netlist-io";
import type { DesignFlipFlop, ScanDesign } from "@atspeed/scan";
import { concatenate } from "../bytes.js";
import { withResponses } from "../check/settle.js";
import { Layout } from "../tester/layout.js";
import { type Pins, pinsOf } from "../tester/pins.js";
import type { TestGroup } from "../tester/test-set.js";
import { formatTime } from "../tester/timing.js";
import { actualWiring, ASSUMED_CHAIN } from "../tester/wiring.js";
import type { Access } from "./frame.js";
import { literal, maskedResponse, range, task } from "./verilog.js";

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

function testTasks(
  { flipFlopCount }: Circuit,
  scan: ScanDesign,
  pins: Pins,
  probes: readonly Probe[],
  latency: number,
): string[] {
  const edgeOf = ({ clock }: Probe): string | undefined => clock && `${clock.edge} ${clock.port}`;
  const checks = (edge?: string): string[] =>
    probes.flatMap((probe, at) =>
      edgeOf(probe) === edge ? [`check(${pins.outputs.length + at}, ${probe.reference});`] : [],
    );
  const setClock = (port: string, level: number): string => {
    const levels = pins.rests.map((rest, at) =>
      pins.channels[pins.clocks[at]].name === port ? level : rest,
    );
    return `clocks = ${literal(levels)};`;
  };

  const half = (which: number): string => `state[${which * flipFlopCount} +: ${flipFlopCount}]`;
  const apply = [
    "levels = first;",
    `#SLOW set_state(${half(0)});`,
    `#SLOW set_state(${half(1)});`,
    "#INPUT_DELAY levels = second;",
    "#(STROBE - INPUT_DELAY) check_outputs;",
    // The state is set as the edge leaves its port, and the capture edge takes this long to come after it.
    ...(latency > 0 ? [`#${formatTime(latency)};  // the clock's latency`] : []),
    "check_data_pins;",
    "#(PERIOD - STROBE);",
  ];
  // One edge would change what the next captures, so the test is applied afresh for each.
  const clockings = new Map(
    probes.flatMap((probe) => (probe.clock ? [[edgeOf(probe), probe.clock] as const] : [])),
  );
  const passes = [...clockings].flatMap(([key, { port, edge }]) => [
    setClock(port, Number(edge === "fall")),
    ...apply,
    setClock(port, Number(edge === "rise")),
    "#SLOW;",
    ...checks(key),
  ]);

  const head = `test(input ${range(2 * flipFlopCount)} state, input ${range(pins.inputs.length)} first, second)`;
  return [
    ...task(`set_state(input ${range(flipFlopCount)} state)`, scan.flipFlops.flatMap(setters)),
    ...task("check_data_pins", checks()),
    ...task(head, passes.length > 0 ? passes : apply),
  ];
}

/** By hierarchical names, for flip-flops with no scan chain. It can apply any pair. The groups share one capture. */
export function parallelAccess(
  circuit: Circuit,
  scan: ScanDesign,
  groups: readonly TestGroup[],
  latency = 0,
): Access {
  const wiring = actualWiring(circuit, scan);
  const pins = pinsOf([wiring]);
  const layout = new Layout(circuit, wiring, pins, 0);
  const byFlipFlop = scan.flipFlops.map((flipFlop, index) => probesOf(circuit, flipFlop, index));
  const probes = byFlipFlop.flat();
  const probedEndpoints = byFlipFlop.flatMap((own, index) => own.map(() => circuit.outputCount + index));
  const firstProbe = circuit.endpoints.length;
  const observed = {
    ...circuit,
    endpoints: Int32Array.from([...circuit.endpoints, ...probes.map(({ net }) => net)]),
  };

  function* statementsOf({ pairs, launch, maskOutputs, maskOf }: TestGroup): Generator<string, void> {
    for (const [pair, response] of withResponses(observed, pairs, ({ v2 }) => v2)) {
      for (const endpoint of maskOf?.(pair) ?? []) response[endpoint] = X;
      probedEndpoints.forEach((endpoint, at) => {
        if (maskOf && response[endpoint] === X) response[firstProbe + at] = X;
      });

      const { v2 } = pair;
      const v1 = launch === "static" ? v2 : pair.v1;
      const state = concatenate([v1, v2].map((vector) => vector.subarray(circuit.inputCount)));
      const expected = concatenate([
        layout.outputs(v2, response, maskOutputs),
        response.subarray(firstProbe),
      ]);

      yield `begin_test(${maskedResponse(expected)});`;
      yield `test(${[state, layout.inputs(v1), layout.inputs(v2)].map(literal).join(", ")});`;
    }
  }

  return {
    pins,
    summary: [ASSUMED_CHAIN, "The flip-flops are set and read by their hierarchical names."],
    names: probes.map(({ name, clock }) => `${clock ? "reg" : "pin"} ${name}`),
    tasks: testTasks(circuit, scan, pins, probes, latency),
    *statements() {
      yield "#SLOW;";
      for (const group of groups) yield* statementsOf(group);
    },
  };
}
