import { InputError, type Pair } from "@atspeed/circuit";
import { verilogIdentifier } from "@atspeed/netlist-io";
import { withResponses } from "../check/settle.js";
import { checkSerialAccess, formatTime, STROBE_AT, type TesterOptions, timingOf } from "../tester/program.js";
import { actualWiring, type Channel, type TestedDesign } from "../tester/wiring.js";
import { type Access, mask } from "./access.js";
import { parallelAccess } from "./parallel.js";
import { serialAccess } from "./serial.js";
import { indent, literal, range, stringLiteral, task } from "./verilog.js";

const MISMATCHES_SHOWN = 20;

function instance(top: string, channels: readonly Channel[]): string[] {
  const bitsOf = new Map<string, string[]>(channels.map(({ port }) => [port, []]));
  const next = { in: 0, out: 0 };
  for (const { port, driven } of channels) {
    const side = driven ? "in" : "out";
    bitsOf.get(port)?.push(`${side}[${next[side]++}]`);
  }
  const connections = [...bitsOf].map(([port, bits], at) => {
    const wires = bits.length === 1 ? bits[0] : `{${bits.join(", ")}}`;
    return `.${verilogIdentifier(port)}(${wires})${at < bitsOf.size - 1 ? "," : ""}`;
  });
  return [`${verilogIdentifier(top)} dut (`, ...indent(connections), ");", ""];
}

function checking(outputs: readonly Channel[], access: Access): string[] {
  const names = [...outputs.map(({ name }) => `output ${name}`), ...access.names];
  const write = (name: string, bit: number): string => `  ${bit}: $write("%0s", ${stringLiteral(name)});`;
  return [
    `reg ${range(names.length)} expected;  // x is not compared`,
    "integer tests = 0, mismatches = 0;",
    "",
    ...task("write_name(input integer which)", [
      "case (which)",
      ...names.map(write),
      "  default: ;",
      "endcase",
    ]),
    ...task("check(input integer which, input actual)", [
      "if (expected[which] !== 1'bx && actual !== expected[which]) begin",
      "  mismatches = mismatches + 1;",
      `  if (mismatches <= ${MISMATCHES_SHOWN}) begin`,
      '    $write("pattern %0d: ", tests - 1);',
      "    write_name(which);",
      '    $display(" gives %b, expected %b", actual, expected[which]);',
      "  end",
      "end",
    ]),
    ...task(
      "check_outputs",
      [`for (at = 0; at < ${outputs.length}; at = at + 1) check(at, out[at]);`],
      ["integer at;"],
    ),
    ...task(`begin_test(input ${range(names.length)} response)`, [
      "tests = tests + 1;",
      "expected = response;",
    ]),
  ];
}

function declarations(
  top: string,
  channels: readonly Channel[],
  access: Access,
  options: TesterOptions,
): string[] {
  const { period, inputDelay, slowPeriod } = timingOf(options);
  const inputs = channels.filter(({ driven }) => driven);
  const outputs = channels.filter(({ driven }) => !driven);
  const [state, levels, response] = [
    access.stateWidth,
    inputs.length,
    outputs.length + access.names.length,
  ].map(range);
  return [
    `parameter real PERIOD = ${formatTime(period)};  // from launch to capture, in ns`,
    `parameter real INPUT_DELAY = ${formatTime(inputDelay)};  // from launch until the inputs change`,
    `parameter real SLOW = ${formatTime(slowPeriod)};  // for shifting and settling`,
    `localparam real STROBE = ${STROBE_AT} * PERIOD;`,
    "",
    `reg ${levels} levels = ${mask(inputs, ({ value }) => value === 1)};`,
    `reg ${levels} pulses = 0;  // a 1 takes a clock off its resting level`,
    `wire ${levels} in = levels ^ pulses;`,
    `wire ${range(outputs.length)} out;`,
    "",
    ...instance(top, channels),
    ...checking(outputs, access),
    ...access.tasks,
    ...task(
      `test(input ${state} state, input ${levels} first, second, input ${response} response)`,
      access.test,
    ),
  ];
}

/**
 * Prepares a self-checking Verilog testbench for a design, or throws an `InputError` if it could not apply such
 * tests. The function that it returns gives the file in pieces, for pairs that obey the test mode.
 */
export function testbenchWriter(
  design: TestedDesign,
  options: TesterOptions = {},
): (pairs: readonly Pair[]) => Generator<string, void> {
  const { circuit, scan } = design;
  if (!scan)
    throw new InputError(
      "a testbench needs a Verilog netlist",
      "Convert the netlist to Verilog, and give that file",
    );
  const wiring = actualWiring(circuit, scan);
  checkSerialAccess(design, wiring, options);
  const access =
    wiring.chains.length > 0
      ? serialAccess(circuit, wiring, options)
      : parallelAccess(circuit, scan, wiring, options);
  const head = [
    "// A self-checking testbench, written by atspeed. It prints PASS, or FAIL and ends with an error.",
    `// ${access.summary}`,
    "`timescale 1ns / 1ps",
    "module atspeed_testbench;",
    // Directives come before every name: a quote in an escaped identifier hides them from some preprocessors.
    "`ifdef ATSPEED_SDF",
    "  initial $sdf_annotate(`ATSPEED_SDF, dut);",
    "`endif",
    ...indent(declarations(scan.top, wiring.channels, access, options)),
    "  initial begin",
    "    #SLOW;",
  ];
  const verdict = [
    ...access.ending,
    'if (mismatches == 0) $display("PASS: %0d patterns", tests);',
    'else $fatal(1, "FAIL: %0d mismatches in %0d patterns", mismatches, tests);',
    "$finish(0);",
  ];
  return function* (pairs) {
    yield `${head.join("\n")}\n`;
    for (const [pair, settled] of withResponses(access.observed, pairs, ({ v2 }) => v2)) {
      const { state, first, second, response } = access.layOut(pair, settled);
      // A test holds for either value of an `X`, and a driven x would make cell models more pessimistic than that.
      yield `    test(${[state, first, second].map((values) => literal(values, "0")).join(", ")}, ${literal(response, "x")});\n`;
    }
    yield `${indent(indent(verdict)).join("\n")}\n  end\nendmodule\n`;
  };
}
