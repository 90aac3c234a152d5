import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { atspeed, atspeedError, atspeedJson, scratch } from "./cli.js";

const files = () =>
  scratch({
    "cells.lib.gz": gzipSync(`library (l) {
      cell (INV_X1) { area : 2; pin (A) { direction : input; } pin (Y) { direction : output; function : "!A"; } }
      cell (SDFF) {
        ff (IQ, IQN) { clocked_on : CK; next_state : "D !SE + SI SE"; }
        pin (CK, D, SE, SI) { direction : input; }
        pin (Q) { direction : output; function : IQ; }
      }
    }`),
    "top.v": `module top (input fast, slow, se, si, a, output so, y);
      SDFF r0 (.CK(fast), .SE(se), .SI(si), .D(n), .Q(q));
      SDFF r1 (.CK(slow), .SE(se), .SI(q), .D(a), .Q(so));
      INV_X3 u (.A(q), .Y(n));
      RAM m (.D(q), .Q(y));
    endmodule`,
    "other.sdf": '(DELAYFILE\n(CELL (CELLTYPE "AND") (INSTANCE u)))',
    "cut.lib.gz": gzipSync("library (l) { }").subarray(0, 20),
  });
const whole = (at: (name: string) => string) => [
  at("top.v"),
  "--liberty",
  at("cells.lib.gz"),
  "--cell-alias",
  "INV_X3=INV_X1",
  "--black-box",
  "R*",
];

test("a cell netlist loads, and what was found goes to standard error", () => {
  const at = files();
  const { status, stdout, stderr } = atspeed("stats", ...whole(at), "--json");
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { inputs: 1, outputs: 1, flipFlops: 2, area: 2 }]);
  expect(stderr).toContain("note: 1 scan chain: si to so (2 cells).");
  expect(stderr).toContain("black boxes (1): m");
  expect(atspeedJson("stats", ...whole(at), "--domain", "fast:rise", "--tie", "a=1")).toMatchObject({
    inputs: 0,
    flipFlops: 1,
  });
});

test("missing cells, wrong ports and files that do not fit are refused", () => {
  const at = files();
  expect(atspeedError("stats", at("top.v"), "--liberty", at("cells.lib.gz"))).toMatch(
    /top\.v:4: cell "INV_X3".*RAM.*--cell-alias INV_X3=INV_X1/,
  );
  expect(atspeedError("stats", ...whole(at), "--scan-enable", "nope")).toContain('no input "nope"');
  expect(atspeedError("stats", ...whole(at), "--sdf", at("other.sdf"))).toMatch(
    /other\.sdf:2: .*is a INV_X3/,
  );
  expect(atspeedError("stats", at("top.v"), "--liberty", at("cut.lib.gz"))).toContain("cut short");
});

test("convert keeps cells, with the figures of stats where there is a circuit", () => {
  const at = files();
  const keep = ["--keep-cells", "-o", at("kept.v")];
  const counts = { modules: 1, instances: 4 };
  expect(atspeedJson("convert", ...whole(at), ...keep)).toMatchObject({ flipFlops: 2, area: 2, ...counts });

  const { status, stdout, stderr } = atspeed("convert", at("top.v"), ...keep, "--json");
  expect([status, JSON.parse(stdout)]).toMatchObject([0, counts]);
  expect(stderr).toMatch(/gates are not counted.*--liberty/);
  expect(readFileSync(at("kept.v"), "utf8")).toContain("INV_X3 u (.A(q), .Y(n));");
  expect(atspeedError("convert", at("top.v"), "--keep-cells", "-o", at("a.blif"))).toContain("only Verilog");
});

test("convert keeps buses, and does not pass RTL off as cells", () => {
  const at = scratch({
    "bus.v": "module m (input [1:0] a, output y); and (y, a[0], a[1]); endmodule",
    "rtl.v": "module m (input [1:0] a, output y); assign y = a + 1; endmodule",
  });
  atspeedJson("convert", at("bus.v"), "-o", at("plain.v"));
  expect(readFileSync(at("plain.v"), "utf8")).toContain("input [1:0] a;");
  expect(atspeedError("convert", at("rtl.v"), "--keep-cells", "-o", at("kept.v"))).toContain("synthesise");
});

test("cells come from models, macros from flags, and included files from beside their users", () => {
  const path = scratch({
    "top.v":
      '`include "width.vh"\nmodule top (input [`LAST:0] a, output y); GATE g (n, a[0], a[`LAST]); INV i (.A(n), .Y(y)); endmodule',
    "width.vh": "`define LAST `WIDTH - 1",
    "models.v": '`include "gate.v"',
    "gate.v": "module GATE (output Y, input A, B); `KIND (Y, A, B); endmodule",
    "main.lib": "library (l) { include_file (inv.lib); }",
    "inv.lib":
      'cell (INV) { pin (A) { direction : input; } pin (Y) { direction : output; function : "!A"; } }',
  });
  const args = [
    "stats",
    path("top.v"),
    "--cells",
    path("models.v"),
    "--liberty",
    path("main.lib"),
    "--define",
    "WIDTH=5",
  ];

  expect(atspeedJson(...args, "--define", "KIND=nand")).toMatchObject({ inputs: 5, cells: 2, paths: "2" });
  expect(atspeedError(...args)).toMatch(/gate\.v:1: .*"KIND" is not defined.*--define KIND=/);
});
