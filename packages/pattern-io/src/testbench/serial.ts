// A scan program cycle by cycle, on nothing but the design's ports.
import { X } from "@atspeed/circuit";
import { concatenate } from "../bytes.js";
import type { AppliedTest } from "../tester/applied-tests.js";
import { awayFromRest, type ClockLevels, type Pins } from "../tester/pins.js";
import type { Procedure } from "../tester/procedures.js";
import type { ScanProgram } from "../tester/scan-program.js";
import { SLOW_EDGES_AT, SLOW_STROBE_AT, type Speed } from "../tester/timing.js";
import type { Access } from "./frame.js";
import { literal, maskedResponse, range, task } from "./verilog.js";

function cycle(speed: Speed, inputs: string, clocks: ClockLevels, reads = "NOTHING"): string {
  return `${speed}(${inputs}, ${clocks.map(literal).join(", ")}, ${reads});`;
}

/** A task for a cycle of each speed. All their delays count from the start of the cycle, so rounding cannot add up. */
function cycleTasks({ inputs, clocks }: Pins): string[] {
  const ports = `input ${range(inputs.length)} next, input ${range(clocks.length)} first, second, input [1:0] reads`;
  const cycleTask = (speed: Speed, events: readonly string[]): string[] =>
    task(`${speed}(${ports})`, ["fork", ...events.map((event) => `  ${event}`), "join"]);

  return [
    ...cycleTask("slow", [
      "levels = next;",
      `#(${SLOW_STROBE_AT} * SLOW) if (reads == OUTPUTS) check_outputs; else if (reads == CHAINS) check_chains;`,
      `#(${SLOW_EDGES_AT[0]} * SLOW) clocks = first;`,
      `#(${SLOW_EDGES_AT[1]} * SLOW) clocks = second;`,
      "#SLOW;",
    ]),
    ...cycleTask("at_speed", [
      "clocks = first;",
      "#INPUT_DELAY levels = next;",
      "#(INPUT_DELAY < PERIOD / 2 ? PERIOD / 2 : (INPUT_DELAY + STROBE) / 2) clocks = second;",
      "#STROBE if (reads == OUTPUTS) check_outputs;",
      "#PERIOD;",
    ]),
  ];
}

function shiftTasks({ pins, shifts }: ScanProgram): string[] {
  const { inputs, outputs, scanIns, scanOuts, shifting, rests } = pins;
  const away = awayFromRest(pins);
  const [inputAt, outputAt] = [inputs, outputs].map((group) => new Map(group.map((pin, at) => [pin, at])));
  const checks = scanOuts.map(
    (pin, chain) => `check(${outputs.length + chain * shifts} + shift, out[${outputAt.get(pin)}]);`,
  );
  const body = [
    `next = ${literal(shifting)};`,
    cycle("slow", "next", [rests, rests]),
    `for (shift = 0; shift < ${shifts}; shift = shift + 1) begin`,
    ...scanIns.map((pin, chain) => `  next[${inputAt.get(pin)}] = state[${chain * shifts} + shift];`),
    `  if (stops_halfway && shift == ${shifts - 1}) ${cycle("slow", "next", [away, away], "CHAINS")}`,
    `  else ${cycle("slow", "next", [away, rests], "CHAINS")}`,
    "end",
  ];
  const head = `load_unload(input ${range(scanIns.length * shifts)} state, input stops_halfway)`;
  return [
    ...task("check_chains", checks),
    ...(shifts > 0 ? task(head, body, [`reg ${range(inputs.length)} next;`]) : []),
  ];
}

function procedureTask({ name, steps }: Procedure, { inputs }: Pins): string[] {
  const body = steps.map(
    ({ label, speed, clocks, vector, measures }) =>
      `${cycle(speed, `v${vector + 1}`, clocks, measures ? "OUTPUTS" : undefined)}  // ${label}`,
  );
  const vectors = steps.some(({ vector }) => vector === 1) ? "v1, v2" : "v1";
  return task(`${name}(input ${range(inputs.length)} ${vectors})`, body);
}

function statementsOf({ load, capture, unload }: AppliedTest, { outputs }: Pins): string[] {
  const isHalf = capture?.procedure.halfShifted ? 1 : 0;
  const loading = load.length > 0 ? [`load_unload(${literal(concatenate(load))}, ${isHalf});`] : [];
  const measured = capture?.outputs ?? new Uint8Array(outputs.length).fill(X);
  const response = maskedResponse(concatenate([measured, ...unload]));
  if (!capture) return [...loading, `await_response(${response});  // chain test`];

  const { name, steps } = capture.procedure;
  const vectors = capture.inputs.filter((_, vector) => steps.some((step) => step.vector === vector));
  return [...loading, `begin_test(${response});`, `${name}(${vectors.map(literal).join(", ")});`];
}

export function serialAccess(program: ScanProgram): Access {
  const { pins, chains, shifts } = program;
  return {
    pins,
    summary:
      chains.length > 0
        ? ["Each test is shifted in through the scan chains, while the response to the one before comes out."]
        : [],
    names: chains.flatMap(({ cells }) =>
      Array.from(
        { length: shifts },
        (_, shift) => `scan cell ${cells[cells.length - 1 - shift]?.name ?? ""}`,
      ),
    ),
    tasks: [
      "localparam NOTHING = 0, OUTPUTS = 1, CHAINS = 2;  // what a cycle reads",
      "integer shift;",
      "",
      ...cycleTasks(pins),
      ...shiftTasks(program),
      ...program.procedures.flatMap((procedure) => procedureTask(procedure, pins)),
    ],
    *statements() {
      for (const { inputs, clocks } of program.setup)
        yield `${cycle("slow", literal(inputs), clocks)}  // set-up`;
      for (const test of program.tests()) yield* statementsOf(test, pins);
      if (chains.length > 0) yield "load_unload(0, 0);";
    },
  };
}
