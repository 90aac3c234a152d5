// What every testbench has: the design on its wires, the comparison of values, and the verdict.
import { verilogIdentifier } from "@atspeed/netlist-io";
import type { Pins } from "../tester/pins.js";
import { formatTime, STROBE_AT, type Timing } from "../tester/timing.js";
import { indent, literal, range, stringLiteral, task } from "./verilog.js";

/** A way to apply tests: the part of a testbench that differs with and without scan chains. */
export interface Access {
  readonly pins: Pins;
  /** Comments for the top of the file. */
  readonly summary: readonly string[];
  /** What each bit of a response is, after those of the outputs. */
  readonly names: readonly string[];
  /** Further declarations and tasks. They set `levels` and `clocks`. */
  readonly tasks: readonly string[];
  /** The statements that apply the tests. */
  statements(): Iterable<string>;
}

const MISMATCHES_SHOWN = 20;
/** In nanoseconds. A shorter input delay could be rounded to nothing at a precision of 1 ps. */
const FINE_DELAY = 0.005;

const FAST_CLOCK = [
  "// For the on-chip clock controllers. It never stops, and its phase has nothing to do with the tester's cycles.",
  "reg fast_clock = 0;",
  "initial #(0.3 * PERIOD) forever #(PERIOD / 2) fast_clock = !fast_clock;",
  "",
];

function instance(top: string, { channels, clocks, inputs, outputs, controllers }: Pins): string[] {
  const wireOf = new Map<number, string>([
    ...outputs.map((pin, at) => [pin, `out[${at}]`] as const),
    ...inputs.map((pin, at) => [pin, `in[${at}]`] as const),
    ...clocks.map((pin, at) => [pin, `clock[${at}]`] as const),
    ...controllers.map(({ fastClock }) => [fastClock, "fast_clock"] as const),
  ]);
  const twoWay = outputs.flatMap((pin, at) =>
    wireOf.get(pin) === `out[${at}]` ? [] : [`assign out[${at}] = ${wireOf.get(pin)};`],
  );

  const bitsOf = new Map<string, string[]>(channels.map(({ port }) => [port, []]));
  channels.forEach(({ port }, pin) => bitsOf.get(port)?.push(wireOf.get(pin)!));
  const connections = [...bitsOf].map(([port, bits], at) => {
    const wires = bits.length === 1 ? bits[0] : `{${bits.join(", ")}}`;
    return `.${verilogIdentifier(port)}(${wires})${at < bitsOf.size - 1 ? "," : ""}`;
  });
  return [...twoWay, `${verilogIdentifier(top)} dut (`, ...indent(connections), ");", ""];
}

function checking({ pins, names: inner }: Access): string[] {
  const names = [...pins.outputs.map((pin) => `output ${pins.channels[pin].name}`), ...inner];
  const write = (name: string, bit: number): string => `  ${bit}: $write("%0s", ${stringLiteral(name)});`;
  return [
    `reg ${range(names.length)} expected, compared = 0;`,
    "integer tests = 0, mismatches = 0;",
    "",
    // Verilator would copy this table into every check of every test, which takes gigabytes on a real chip.
    ...task(
      "write_name(input integer which)",
      ["case (which)", ...names.map(write), "  default: ;", "endcase"],
      ["/* verilator no_inline_task */"],
    ),
    ...task("check(input integer which, input actual)", [
      "if (compared[which] && actual !== expected[which]) begin",
      "  mismatches = mismatches + 1;",
      `  if (mismatches <= ${MISMATCHES_SHOWN}) begin`,
      '    if (tests == 0) $write("chain test: ");',
      '    else $write("pattern %0d: ", tests - 1);',
      "    write_name(which);",
      '    $display(" gives %b, expected %b", actual, expected[which]);',
      "  end",
      "end",
    ]),
    ...task(
      "check_outputs",
      [`for (at = 0; at < ${pins.outputs.length}; at = at + 1) check(at, out[at]);`],
      ["integer at;"],
    ),
    ...task(`await_response(input ${range(names.length)} response, mask)`, [
      "expected = response;",
      "compared = mask;",
    ]),
    ...task(`begin_test(input ${range(names.length)} response, mask)`, [
      "tests = tests + 1;",
      "await_response(response, mask);",
    ]),
  ];
}

function declarations(top: string, { slow, at_speed: atSpeed }: Timing, access: Access): string[] {
  const { inputs, clocks, outputs, rests } = access.pins;
  return [
    `parameter real PERIOD = ${formatTime(atSpeed.period)};  // from launch to capture, in ns`,
    `parameter real INPUT_DELAY = ${formatTime(atSpeed.inputs)};  // from launch until the inputs change`,
    `parameter real SLOW = ${formatTime(slow.period)};  // for shifting and settling`,
    `localparam real STROBE = ${STROBE_AT} * PERIOD;`,
    "",
    `reg ${range(inputs.length)} levels;  // z leaves a two-way pin to the chip`,
    `reg ${range(clocks.length)} clocks = ${literal(rests)};`,
    `wire ${range(inputs.length)} in = levels;`,
    `wire ${range(clocks.length)} clock = clocks;`,
    `wire ${range(outputs.length)} out;`,
    "",
    ...(access.pins.controllers.length > 0 ? FAST_CLOCK : []),
    ...instance(top, access.pins),
    ...checking(access),
    ...access.tasks,
  ];
}

/** The whole file, in pieces. */
export function* framed(top: string, timing: Timing, access: Access): Generator<string, void> {
  const head = [
    "// A self-checking testbench, written by atspeed. It prints PASS, or FAIL and ends with an error.",
    ...access.summary.map((line) => `// ${line}`),
    `\`timescale 1ns / ${timing.at_speed.inputs < FINE_DELAY ? "1fs" : "1ps"}`,
    "module atspeed_testbench;",
    // Directives come before every name: a quote in an escaped identifier hides them from some preprocessors.
    "`ifdef ATSPEED_SDF",
    "  initial $sdf_annotate(`ATSPEED_SDF, dut);",
    "`endif",
    ...indent(declarations(top, timing, access)),
    "  initial begin",
  ];
  yield `${head.join("\n")}\n`;

  for (const statement of access.statements()) yield `    ${statement}\n`;

  const verdict = [
    'if (mismatches == 0) $display("PASS: %0d patterns", tests);',
    'else $fatal(1, "FAIL: %0d mismatches in %0d patterns", mismatches, tests);',
    "$finish(0);",
  ];
  yield `${indent(indent(verdict)).join("\n")}\n  end\nendmodule\n`;
}
