import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { flatten } from "@atspeed/design";
import { parseLiberty } from "@atspeed/liberty";
import { parseDesign, readModules, writeModules } from "@atspeed/netlist-io";
import { needs, scratchFolder } from "@atspeed/testing";
import { describe, expect, test } from "vitest";
import { insertScan, writeScanDef, writeSdc } from "../src/index.js";
import { differences } from "../src/prove.js";
import { yosysProvesEqual } from "./yosys.js";

const liberty = readFileSync(new URL("cells.lib", import.meta.url), "utf8");
const libraries = [parseLiberty(liberty)];
const top = (ports: string, body: string) => `module top (${ports});\n${body}\nendmodule\n`;

/** Inserts scan, and reads the written Verilog back as any later job would. */
function insert(source: string, options = {}) {
  const netlist = readModules(source);
  const warnings: string[] = [];
  const result = insertScan(netlist, {
    libraries,
    onWarning: (message) => warnings.push(message),
    ...options,
  });
  const verilog = writeModules(netlist);
  const { protocol } = parseDesign(verilog, { libraries, ...options });
  const kinds = [...new Set(result.mends.map(({ kind }) => kind))].sort();
  return {
    ...result,
    verilog,
    protocol,
    warnings,
    kinds,
    rules: protocol.violations().map(({ rule }) => rule),
  };
}

const DESIGNS = {
  "plain, enable and reset flip-flops": [
    top(
      "input clk, rn, a, e, output y",
      `DFF f0 (.CK(clk), .D(a), .QN(n0)); DFFE f1 (.CK(clk), .E(e), .D(n0), .Q(q1));
      XOR x (.A(q1), .B(a), .Y(d)); DFFR f2 (.CK(clk), .RN(rn), .D(d), .Q(y));`,
    ),
    [],
  ],
  "an array of flip-flops": [
    top("input clk, input [2:0] a, output [0:2] y", "DFF f[2:0] (.CK(clk), .D(a), .Q(y));"),
    [],
  ],
  "two clocks and both edges": [
    top(
      "input c0, c1, a, output y",
      `DFF f0 (.CK(c0), .D(a), .Q(q0)); DFF f1 (.CK(c1), .D(q0), .Q(q1));
      DFFN f2 (.CKN(c0), .D(q1), .Q(q2)); DFF f3 (.CK(c0), .D(q2), .Q(y));`,
    ),
    ["lock-up-latch"],
  ],
  "a divider, and a gate behind it": [
    top(
      "input clk, a, e, output y",
      `DFF div (.CK(clk), .D(n), .Q(half), .QN(n)); INV i (.A(half), .Y(slow));
      GATE g (.CK(slow), .E(e), .GCK(gck)); DFF f (.CK(gck), .D(a), .Q(y));`,
    ),
    ["clock-bypassed", "clock-gate-opened"],
  ],
  "a divider that takes its own clock's inverter back": [
    top(
      "input clk, a, output y",
      `DFF div (.CK(clk), .D(slow), .Q(half)); INV i (.A(half), .Y(slow)); DFF f (.CK(slow), .D(a), .Q(y));`,
    ),
    ["clock-bypassed"],
  ],
  "one falling edge among many rising": [
    top(
      "input clk, q0, output q8",
      Array.from(
        { length: 8 },
        (_, at) => `${at === 3 ? "DFFN f3 (.CKN" : `DFF f${at} (.CK`}(clk), .D(q${at}), .Q(q${at + 1}));`,
      ).join(" "),
    ),
    ["edge-turned"],
  ],
  "a reset from logic": [
    top(
      "input clk, a, b, output y",
      `DFF f0 (.CK(clk), .D(a), .Q(q)); AND g (.A(q), .B(b), .Y(rn)); DFFR f1 (.CK(clk), .RN(rn), .D(b), .Q(y));`,
    ),
    ["net-observed", "reset-bypassed"],
  ],
  "a latch that a clock opens, on a loop": [
    top(
      "input clk, a, we, output y",
      `AND g (.A(clk), .B(we), .Y(open)); XOR x (.A(l), .B(a), .Y(d));
      LATCH m (.G(open), .D(d), .Q(l)); DFF f (.CK(clk), .D(l), .Q(y));`,
    ),
    ["clock-as-data-replaced", "latch-opened", "loop-cut", "net-observed"],
  ],
  "one module used twice, by position": [
    `module stage (c, d, q); input c, d; output q; INV i (.A(d), .Y(n)); DFF f (.CK(c), .D(n), .Q(q)); endmodule
     module pair (input c, d, output q); stage s0 (c, d, m); stage s1 (c, m, q); endmodule
     ${top("input clk, a, output y", "pair p0 (.c(clk), .d(a), .q(m)); pair p1 (.c(clk), .d(m), .q(y));")}`,
    [],
  ],
};

describe.each(Object.entries(DESIGNS))("%s", (_, [source, mends]) => {
  test("ends with every flip-flop on a chain, and no rule broken", () => {
    const { protocol, flipFlops, testCells, kinds, rules, warnings, verilog } = insert(source);
    expect([kinds, rules, warnings]).toEqual([mends, [], []]);
    expect(protocol.circuit.flipFlopCount).toBe(flipFlops + testCells);
    expect(verilog).not.toContain("CHEAP_AND");
  });

  test("is unchanged, by Yosys", (context) => {
    needs(context, "yosys");
    const result = insert(source);
    expect(yosysProvesEqual(liberty, source, result.verilog, result)).toBe(true);
  });
});

const [PLAIN] = DESIGNS["plain, enable and reset flip-flops"];

test("both proofs notice a design that has changed", (context) => {
  needs(context, "yosys");
  const result = insert(PLAIN);
  const flat = (text: string) => flatten(readModules(text), { libraries });
  const faults = [
    [/\.CLR\(rn\)/, ".CLR(1'b1)"],
    [/\.A\(q1\)/, ".A(n0)"],
    [/\.ON\(n0\)/, ".O(n0)"],
    [/\.A\(e\)/, ".A(a)"],
  ];

  for (const [right, wrong] of faults) {
    const broken = result.verilog.replace(right, wrong);
    expect(broken).not.toBe(result.verilog);
    expect(differences(flat(PLAIN), flat(broken), result.zeroInputs), wrong).not.toEqual([]);
    expect(yosysProvesEqual(liberty, PLAIN, broken, result), wrong).toBe(false);
  }
});

test("a scan cell is taken where one has the function, and else a multiplexer", () => {
  const { flat, multiplexed, areaBefore, areaAfter } = insert(PLAIN);
  const typeOf = (name: string) => flat.top.instance(name).type;
  expect([typeOf("f0"), typeOf("f1"), typeOf("f2"), multiplexed]).toEqual(["SDFFR", "DFFE", "SDFFR", 1]);
  expect([areaBefore, areaAfter]).toEqual([24, 34]);
  expect(insert(PLAIN, { dontUse: ["SDFF*"] }).multiplexed).toBe(3);
});

test("chains are balanced", () => {
  const [source] = DESIGNS["one module used twice, by position"];
  expect(insert(source, { chains: 3 }).protocol.scan.chains.map(({ cells }) => cells.length)).toEqual([
    2, 1, 1,
  ]);
  expect(insert(source, { chains: 9 }).warnings).toEqual(["there are cells or pins for 4 chains only."]);
});

test("a black box and a flip-flop that is left out are wrapped", () => {
  const source = top(
    "input clk, a, b, output y",
    `AND g (.A(a), .B(b), .Y(w)); RAM m (.CK(clk), .I(w), .O({u1, u0}));
    XOR x (.A(u0), .B(u1), .Y(d)); DFF f (.CK(clk), .D(d), .Q(q)); DFF sync (.CK(clk), .D(q), .Q(s)); INV i (.A(s), .Y(y));`,
  );
  const { mends, flat, warnings } = insert(source, { blackBoxes: ["RAM"], exclude: ["sy*", "nothing"] });
  const at = (kind: string) =>
    mends
      .filter((mend) => mend.kind === kind)
      .map(({ at }) => at)
      .sort();

  expect([at("unknown-replaced"), at("net-observed")]).toEqual([["s", "u0", "u1"], ["w"]]);
  expect([flat.top.instance("sync").type, warnings]).toEqual([
    "DFF",
    ["`exclude: nothing` matches no flip-flop."],
  ]);
});

test("one driver of a bus is on while the chip shifts", () => {
  const source = top(
    "input clk, a, b, output y",
    `DFF f0 (.CK(clk), .D(a), .Q(e0)); DFF f1 (.CK(clk), .D(b), .Q(e1));
    TBUF t0 (.A(a), .E(e0), .Y(y)); TBUF t1 (.A(b), .E(e1), .Y(y));`,
  );
  const { flat, kinds } = insert(source);
  const driverOfEnable = (name: string) =>
    flat.cells[flat.driver[flat.netOn(flat.localNames.indexOf(name), 1)]].name;
  expect([kinds, driverOfEnable("t0"), driverOfEnable("t1")]).toEqual([
    ["bus-guarded", "net-observed"],
    "OR",
    "AND",
  ]);
});

test("a chain that is there stays, and scan cells that are not stitched are", () => {
  const cell = (name: string, scan: string) =>
    `SDFFR ${name} (.C(clk), .CLR(1'b1), .I(a), ${scan} .O(q_${name}));`;
  const source = top(
    "input clk, se, si, a, output so, y",
    `${cell("old", ".SE(se), .SI(si),")} assign so = q_old;
    ${cell("open", "")} ${cell("tied", ".SE(1'b0), .SI(1'b0),")} XOR x (.A(q_open), .B(q_tied), .Y(y));`,
  );
  const { protocol, rules } = insert(source);
  expect([protocol.scan.chains.map(({ cells }) => cells.map(({ name }) => name)), rules]).toEqual([
    [["old"], ["open", "tied"]],
    [],
  ]);
});

test("shared pins add no port, and the design is unchanged while its test mode is 0", (context) => {
  needs(context, "yosys");
  const source = top(
    "input clk, tm, a, b, output y, z",
    `XOR x (.A(a), .B(tm), .Y(d)); DFF f0 (.CK(clk), .D(d), .Q(z));
    AND g (.A(z), .B(b), .Y(e)); DFF f1 (.CK(clk), .D(e), .Q(y));`,
  );
  const sharedPins = { testMode: "tm", scanEnable: "a", scanIns: ["b"], scanOuts: ["y"] };
  const result = insert(source, { sharedPins });

  expect([result.addedPorts, result.zeroInputs, result.rules]).toEqual([[], ["tm"], []]);
  expect(result.protocol.scan.chains.map(({ scanIn, scanOut }) => [scanIn, scanOut])).toEqual([["b", "y"]]);
  expect(yosysProvesEqual(liberty, source, result.verilog, result)).toBe(true);
  expect(() => insert(source, { sharedPins: { ...sharedPins, scanOuts: ["a"] } })).toThrow(
    'there is no output "a" to share',
  );
});

test("registers that are not cells are refused, with the line", () => {
  const source = top("input clk, a, output reg y", "always @(posedge clk) y <= a;");
  expect(() => insert(source)).toThrow(/2: cannot add scan.*Synthesise/);
});

test("OpenSTA reads the design and the constraints of each mode", (context) => {
  needs(context, "sta");
  const { verilog, protocol, zeroInputs } = insert(
    DESIGNS["two clocks and both edges"][0].replaceAll("c1", "\\c$[1] "),
  );
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "cells.lib"), liberty);
  writeFileSync(join(cwd, "top.v"), verilog);

  for (const mode of ["functional", "shift", "capture"]) {
    writeFileSync(join(cwd, "top.sdc"), writeSdc(protocol.scan, { mode, zeroInputs, period: 2 }));
    writeFileSync(
      join(cwd, "run.tcl"),
      'read_liberty cells.lib; read_verilog top.v; link_design top; read_sdc top.sdc; puts "clocks [llength [all_clocks]]"',
    );
    const printed = spawnSync("sta", ["-no_splash", "-exit", "run.tcl"], {
      cwd,
      encoding: "utf8",
    }).output.join("");
    expect(printed).not.toMatch(/Error|not found/);
    expect(printed).toContain(`clocks ${mode === "functional" ? 0 : 2}`);
  }
});

test("the scan DEF lets a placer move the cells between the two ends of a run", () => {
  const { flat, protocol } = insert(DESIGNS["one module used twice, by position"][0]);
  expect(writeScanDef(flat, protocol)).toContain(
    [
      "SCANCHAINS 1 ;",
      "- chain_0",
      "  + PARTITION clk_rise",
      "  + START p0/s0/f O",
      "  + FLOATING",
      "    p0/s1/f ( IN SI ) ( OUT O )",
      "    p1/s0/f ( IN SI ) ( OUT O )",
      "  + STOP p1/s1/f SI ;",
    ].join("\n"),
  );
});
