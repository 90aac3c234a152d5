import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { dataPath, fuzz, needs, scratchFolder } from "@atspeed/testing";
import { parseDesign, parseLiberty } from "@atspeed/netlist-io";
import { timeDesign } from "@atspeed/timing";
import { expect, test } from "vitest";
import {
  classifyFaults,
  findLongestPaths,
  generateTests,
  gradeTests,
  loadChip,
  writePatterns,
} from "../src/index.js";

const LIBRARY = `library (l) {
  cell (BUF) { pin (A) { direction : input; } pin (Y) { direction : output; function : "A"; } }
  cell (AND) { pin (A) { direction : input; } pin (B) { direction : input; } pin (Y) { direction : output; function : "A&B"; } }
  cell (DFF) { ff (IQ, IQN) { clocked_on : "CK"; next_state : "D"; }
    pin (CK) { direction : input; clock : true; } pin (D) { direction : input; } pin (Q) { direction : output; function : "IQ"; } }
}`;

const NETLIST = `module inner (input x, z, output w); AND g (.A(x), .B(z), .Y(w)); endmodule
module top (input clk, mode, input [1:0] a, output y);
  BUF t (.A(clk), .Y(c));
  DFF f0 (.CK(clk), .D(a[0]), .Q(q0));
  DFF f1 (.CK(clk), .D(a[1]), .Q(q1));
  inner u (.x(q0), .z(q1), .w(d));
  DFF f2 (.CK(c), .D(d), .Q(q2));
  AND o (.A(q2), .B(mode), .Y(y));
endmodule`;

const arc = (type, instance, arcs) =>
  `(CELL (CELLTYPE "${type}") (INSTANCE ${instance}) (DELAY (ABSOLUTE ${Object.entries(arcs)
    .map(([pins, delay]) => `(IOPATH ${pins} (${delay}))`)
    .join(" ")})))`;
const SDF = `(DELAYFILE (DIVIDER /) ${arc("BUF", "t", { "A Y": 1 })} ${arc("DFF", "*", { "CK Q": 0.5 })}
  ${arc("AND", "u/g", { "A Y": 4, "B Y": 2 })} ${arc("AND", "o", { "A Y": 1, "B Y": 1 })})`;

const CLOCK = "create_clock -name c -period 10 [get_ports clk]\n";
const design = parseDesign(NETLIST, { libraries: [parseLiberty(LIBRARY)] });

function timed(content, warnings = []) {
  const sdc = { content, file: "t.sdc", environment: { PERIOD: "8" } };
  return timeDesign(design, { sdf: { content: SDF }, sdc, onWarning: (message) => warnings.push(message) });
}

test.for([
  ["", 6.5],
  ["set_clock_uncertainty 0.25 c; set_clock_uncertainty -hold 3 c", 6.25],
  ["set_timing_derate -late 2\nset_timing_derate -early [expr {1 / 2.0}]", 1.5],
  ["set_false_path -from [get_cells f0]", 8.5],
  ["set_false_path -through [get_pins u/x]", 8.5],
  ["set_false_path -through u/g/Y -through u/g/A", 6.5],
  ["set_multicycle_path 2 -to f2/D", 16.5],
  ["set_multicycle_path 2 -to f2/D\nset_multicycle_path 1 -from f1/CK -to f2/D", 8.5],
  ["set_max_delay 5 -from [all_registers -clock_pins]", 1.5],
  ["set_disable_timing -from A -to Y [get_cells -hier g]", 8.5],
  ["set_case_analysis 1 f0/Q", 8.5],
  ["foreach i {0 1} { if {$i == 0} { set_false_path -from f$i } else { set x 1 } }", 8.5],
  ["create_clock -name c -period [expr $::env(PERIOD) / 3 + 4] clk", 2.5],
  ["set_units -time ps\ncreate_clock -name c -period 7000 clk", 3.5],
  [
    "create_generated_clock -name d -source clk -multiply_by 2 [get_pins -of_objects c -filter direction==output]",
    1.5,
  ],
])("the slack under %j is %d", ([commands, slack]) => {
  const warnings = [];
  expect(
    timed(CLOCK + commands, warnings)
      .slacks()
      .get("f2/D"),
  ).toBeCloseTo(slack, 9);
  expect(warnings).toEqual([]);
});

test("ports take their delays by wildcard, and a path's length is the period less its slack", () => {
  const timing = timed(
    `${CLOCK}set_input_delay 3 -clock c [get_ports a[*]]\nset_output_delay -clock c 2 [all_outputs]`,
  );
  expect(Object.fromEntries(timing.slacks())).toEqual({ "f0/D": 7, "f1/D": 7, "f2/D": 6.5, y: 5.5 });
  expect(timing.latency).toEqual({ earliest: 0, latest: 1 });
  expect([...timing.delays.endpoints.rise]).toEqual([2, 0, 0, -1]);
});

test("what is not understood is reported by line and never run, and is refused in an exception", () => {
  const warnings = [];
  timed(`${CLOCK}exec touch x\nif {1} {\n  set_input_delay $late a\n}\nset_false_path -to gone`, warnings);
  expect(warnings).toEqual([
    't.sdc:2: the command "exec" is not read. The command is skipped.',
    't.sdc:4: the variable "late" has no value. The command is skipped.',
    't.sdc:6: no clock or port or pin or cell matches "gone".',
  ]);
  expect(() => timed(`${CLOCK}\nset_false_path -from $unset`)).toThrow(/^t\.sdc:3: the variable/);
  expect(() => timed(`${CLOCK}set x {\n\n`)).toThrow(/^t\.sdc:2: .*never closed/);
  expect(() => timed("set x 1")).toThrow(/no clock/);
});

test("damaged SDC is read, or refused with a place", () => {
  const text = `set p [expr {2 * 5}]\ncreate_clock -period $p clk\nforeach i {0 1} { set_multicycle_path 2 -from "f$i/CK" }`;
  const read = (content) => timeDesign(design, { sdc: { content, file: "damaged" } });
  expect(fuzz(text, read, { rounds: 300, wholeFile: /gzip/ })).toBeGreaterThan(0.1);
});

test.for([
  ["a multicycle path", { sdc: `${CLOCK}set_multicycle_path 2 -from f0` }],
  ["a late path", { sdf: SDF, period: 3 }],
])("no test expects a value along %s, and the rest of the gate is tested", async ([, timing]) => {
  const chip = await loadChip({ netlist: NETLIST, libraries: [LIBRARY], ...timing });
  const options = { model: "transition", launch: "capture" };
  const tests = await generateTests(chip, options);
  const lost = (result) =>
    Array.from({ length: Number(result.counts.total) }, (_, fault) => fault)
      .filter((fault) => result.statusOf(fault) === "blocked")
      .map((fault) => result.nameOf(fault).split(" ").at(-1));
  expect(new Set(lost(tests))).toEqual(new Set(["f0/Q", "u/g/A"]));
  expect([tests.counts.aborted, tests.signoff.byCause.timing]).toEqual([0n, 4n]);
  expect((await gradeTests(chip, tests, { model: "transition" })).counts.detected).toBe(
    tests.counts.detected,
  );
  if (timing.sdc) expect(lost(await classifyFaults(chip, options))).toEqual(lost(tests));

  const paths = await generateTests(chip, { launch: "capture" });
  expect(paths.counts.aborted).toBe(0n);
  expect(paths.counts.blocked).toBeGreaterThanOrEqual(2n);

  const [q0, q1] = ["q0", "q1"].map((name) => chip.circuit.netNames.indexOf(name));
  const rising = {
    v1: new Uint8Array(chip.circuit.sourceCount),
    v2: new Uint8Array(chip.circuit.sourceCount),
  };
  rising.v2[q0] = rising.v2[q1] = 1;
  const given = { pairs: [rising], mode: {}, isStatic: false };
  expect(String(Buffer.concat([...writePatterns(chip, given, { responses: true })]))).toMatch(/: 000x\n/);
});

test("the longest paths go by slack, and those that are excepted are not listed as testable", async () => {
  const sdc = `${CLOCK}set_multicycle_path 2 -from f0 -to f2`;
  const chip = await loadChip({ netlist: NETLIST, libraries: [LIBRARY], sdf: SDF, sdc });
  const first = async (testable) => (await findLongestPaths(chip, { longest: 1, testable })).paths[0];
  expect(await first(false)).toMatchObject({ excepted: true, length: 3.5 });
  expect(await first(true)).toMatchObject({ pins: ["f2/Q", "o/A", "o/Y", "y"], slack: 7.5 });

  const tests = await generateTests(chip, { perGate: 1 });
  expect(tests.summary().json).toMatchObject({
    targetCoverage: 1,
    gates: { tested: 2n, aborted: 0n },
    meanSlack: { tested: 8, bound: 8 },
  });
  expect((await generateTests(chip, { perGate: 1, topUp: tests })).pairs).toEqual(tests.pairs);

  const { sections } = await (await generateTests(chip, { model: "transition", timingAware: true })).page();
  expect(sections.filter(({ title }) => title.startsWith("Smallest extra delay"))).toHaveLength(2);
});

test("paths that are proved false are written as SDC that reads back", async () => {
  const netlist = `module top (input clk, a, output y);
    DFF f (.CK(clk), .D(a), .Q(q)); AND g (.A(q), .B(q), .Y(d)); DFF h (.CK(clk), .D(d), .Q(y)); endmodule`;
  const chip = await loadChip({ netlist, libraries: [LIBRARY] });
  const sdc = (await findLongestPaths(chip, { falsePaths: true })).falsePaths.join("");
  expect(sdc).toMatch(/^# .*REVIEW/);
  expect(sdc.match(/-(rise|fall)_through \[get_pins \{.*\}/g)).toEqual(
    Array(2).fill("-fall_through [get_pins {f/Q}"),
  );
  expect((await loadChip({ netlist, libraries: [LIBRARY], sdc: CLOCK + sdc })).timing.untimed).toHaveLength(
    2,
  );
  await expect(findLongestPaths(chip, { falsePaths: true, sensitization: "robust" })).rejects.toThrow(
    "need not be false",
  );
});

test("setup slacks of a routed block with three clocks agree with OpenSTA", async (context) => {
  needs(context, "data", "sta");
  const block = (ending) => dataPath(`chips/caravel/housekeeping${ending}`);
  const library = gunzipSync(readFileSync(dataPath("liberty/sky130hd_tt.lib.gz")));
  // OpenSTA 2.0 cannot read the arrays of fill cells.
  const netlist = readFileSync(block(".v"), "utf8").replace(
    /\bsky130_\w+__(fill|decap|tap)\w* [^;]*;|\.V\w+\(V\w+\),/g,
    "",
  );
  const folder = scratchFolder();
  writeFileSync(join(folder, "cells.lib"), library);
  writeFileSync(join(folder, "top.v"), netlist);
  writeFileSync(
    join(folder, "run.tcl"),
    `read_liberty cells.lib\nread_verilog top.v\nlink_design housekeeping\nread_sdf ${block(".tt.sdf")}
    read_sdc ${block(".sdc")}\nreport_checks -group_count 1000 -format end -digits 5`,
  );
  const report = execFileSync("sta", ["-no_splash", "-exit", "run.tcl"], {
    cwd: folder,
    input: "",
    stdio: "pipe",
    timeout: 100_000,
    maxBuffer: 2 ** 26,
  });

  const [sdf, sdc] = [".tt.sdf", ".sdc"].map((ending) => readFileSync(block(ending)));
  const ours = (await loadChip({ netlist, libraries: [library], sdf, sdc })).timing.slacks();
  const theirs = [...String(report).matchAll(/^(\S+) \(\S+\)\s+\S+\s+\S+\s+(\S+) \(/gm)];
  expect(theirs.map(([, name]) => name).sort()).toEqual([...ours.keys()].sort());
  expect(theirs.length).toBeGreaterThan(800);
  for (const [, name, slack] of theirs) expect(Math.abs(ours.get(name) - slack), name).toBeLessThan(0.001);
});
