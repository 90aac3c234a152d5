import { flatten } from "@atspeed/design";
import { expect, test } from "vitest";
import { readVerilog, writeModules } from "../src/index.js";
import { flatOf, ourResponses, refusal, truth } from "./simulate.js";

const top = (body: string, ports = "input a, b, output y") => `module m (${ports});\n${body}\nendmodule\n`;
const including = (files: Record<string, string>) => ({
  include: (file: string) => (file in files ? { file, content: files[file] } : undefined),
});

test.for([
  [
    "a macro with a default, and pasted names",
    "`define G(k, n = b) k g_``k (y, a, n);\n" + top("`G(nand)"),
    "1110",
  ],
  ["a macro as a size", "`define W 1\n" + top("assign y = a & `W'b1;"), "0011"],
  ["an undefined macro as a delay", top("and #`DELAY (y, a, b);"), "0001"],
  [
    "directives in comments and strings",
    top('// `ifdef A\n/* `endif */ initial $display("`else"); or (y, a, b);'),
    "0111",
  ],
  [
    "`undef",
    "`define A\n`undef A\n" + top("`ifdef A\n`ifdef B\n`else\nbad\n`endif\n`else\nor (y, a, b);\n`endif"),
    "0111",
  ],
  ["a module on the line of its timescale", "`timescale 1 ns / 10 ps " + top("buf (y, a);"), "0011"],
  ["a value that fills its width", top("wire [39:0] w = '1; assign y = w[39] & a;"), "0011"],
  ["a string parameter", top('parameter MODE = "AND"; assign y = MODE == "AND" ? a & b : a;'), "0001"],
  ["a pull-up beside a port, which may be left to float", top("pullup (a); buf (y, a);"), "0011"],
  ["a weak gate that a strong one overrides", top("buf (weak0, weak1) (y, a); not (y, b);"), "1010"],
  ["a resistive switch that only joins", top("rtran (n, a); not (y, n);"), "1100"],
  [
    "the delayed pins of a timing check",
    top("and (y, da, db); specify $setuphold (posedge a &&& b, negedge b, 1:2:3, 0,,,, da, db); endspecify"),
    "0001",
  ],
  [
    "assertions",
    top(
      "always @* if (a) assert (b); assert property (a || b); initial if (a) $stop; else $finish; buf (y, b);",
    ),
    "0101",
  ],
  [
    "Yosys's cells that print and check",
    top("\\$print p (.ARGS(a)); defparam p.WIDTH = 1; \\$check c (.A(b)); buf (y, b);"),
    "0101",
  ],
  [
    "a primitive that is neither latch nor flip-flop",
    top("p (y, a, b);") +
      "primitive p (q, c, d); output q; reg q; input c, d; table * 0:?:0; * 1:?:1; ? *:?:-; endtable endprimitive",
    "xxxx",
  ],
  [
    "a primitive that can only be set",
    top("p (y, a);") +
      "primitive p (q, s); output q; reg q; input s; table 1:?:1; 0:?:-; endtable endprimitive",
    "xxxx",
  ],
] as const)("%s is read", ([, text, expected]) => {
  expect(truth(flatOf(text))).toEqual([expected]);
});

test("a module that is named dff is what it says, unless it is made of transistors", () => {
  const design = (body: string) =>
    `module dff (CK, Q, D); input CK, D; output Q; ${body} endmodule ${top("dff f (a, y, b);")}`;
  const responses = (body: string) => ourResponses(flatOf(design(body)), ["10", "00", "10"]).slice(1);

  expect(responses("reg Q; always @(negedge CK) Q = ~D;")).toEqual(["1", "1"]);
  expect(responses("trireg M; nmos (M, D, CK);")).toEqual(["x", "0"]);
  expect(refusal(() => responses("reg Q; always @(posedge CK) Q <= Q + D;"))).toMatch(/arithmetic/);
});

test.for([
  ["Vivado's start-up module", "module glbl (); tri1 r; integer i; endmodule"],
  ["a testbench", "module bench; reg a; m dut (a, a, y); always #5 a = ~a; task t; endtask endmodule"],
  ["models of cells", "`celldefine\nmodule INV (input A, output Y); not (Y, A); endmodule\n`endcelldefine"],
  ["an included module", '`include "cells.v"'],
  ["a primitive", "primitive p (y, a); output y; input a; table 0:1; 1:0; endtable endprimitive"],
])("the top is not %s", ([, other]) => {
  const files = including({ "cells.v": "module INV (input A, output Y); not (Y, A); endmodule" });
  expect(flatOf(`${other}\n${top("buf (y, a);")}`, files).top.name).toBe("m");
});

test("a testbench's parameters do not change the design", () => {
  const flat = flatOf(`module bench; m #(1) dut (); endmodule ${top("parameter P = 0; assign y = a ^ P;")}`);
  expect([flat.top.name, truth(flat)]).toEqual(["m", ["0011"]]);
});

test("a behavioural top is refused for what it is, and not passed over", () => {
  const text = `module inner (input a, output y); buf (y, a); endmodule\n${top("integer i; inner u (a, y);")}`;
  expect(refusal(() => flatOf(text))).toMatch(/^m\.v:3: "integer" has no place/);
});

const SHIFTER = `(* keep *) module shift #(parameter BY = 0) (input [1:0] i, output o); assign o = ~i[BY]; endmodule
  module pair #(parameter N = 0) (input [1:0] i, output o); shift #(N) s (i, o); endmodule
  ${top("pair #(1) u ({a, b}, y);")}`;

test("a module that is read again for its parameters is written back so, and stays a type to black-box", () => {
  expect(truth(flatOf(SHIFTER))).toEqual(["1100"]);
  expect(truth(flatOf(writeModules(readVerilog(SHIFTER))))).toEqual(["1100"]);
  expect(truth(flatOf(SHIFTER, { top: "pair" }))).toEqual(["1010"]);
  expect(truth(flatOf(SHIFTER, { blackBoxes: ["shift"] }))).toEqual(["xxxx"]);
});

test("directives between modules are written back, unless the user or an included file had a say", () => {
  const text =
    "`define NOT(x) ~x\n`ifdef FAST\n" +
    top("assign y = b;") +
    "`else\n" +
    top("assign y = `NOT(a);") +
    "`endif\n";
  const written = writeModules(readVerilog(text));
  expect(written).toContain("`ifdef FAST");
  expect(truth(flatOf(written))).toEqual(["1100"]);
  expect(truth(flatOf(writeModules(readVerilog(text, { defines: new Map([["FAST", ""]]) }))))).toEqual([
    "0101",
  ]);

  const files = including({
    "inv.v": "// A comment\nmodule INV (input A, output Y);\nassign Y = ~A; // more\nendmodule",
  });
  const whole = writeModules(readVerilog(`\`include "inv.v"\n${top("INV u (a, y);")}`, files));
  expect(truth(flatten(readVerilog(whole)))).toEqual(["1100"]);
});

test("an error names its line in an included file, and lines after a macro or a file stay right", () => {
  const files = including({ "bad.v": "\n\nwire +;", "good.v": "wire p;\nwire q;\n" });
  expect(refusal(() => flatOf(top('`include "bad.v"'), files))).toMatch(/^bad\.v:3: /);
  const body = '`include "good.v"\n`define TWO(x) wire x; \\\nwire r;\n`TWO(\nn)\nwire +;';
  expect(refusal(() => flatOf(top(body), files))).toMatch(/^m\.v:7: /);
});

test("a file that is not found costs a warning between modules, and the module inside one", () => {
  const warnings: string[] = [];
  flatOf(`\n\`include "cells.v"\n${top("buf (y, a);")}`, { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringMatching(/^m\.v:2: the included file "cells.v" is not found/)]);
  expect(refusal(() => flatOf(top('`include "rest.v"')))).toMatch(
    /^m\.v:2: the included file "rest.v" is not found/,
  );
});

const doubling = Array.from({ length: 40 }, (_, at) => `\`define M${at + 1} \`M${at} \`M${at}\n`).join("");

test.for([
  ["assign y = `NONE;", /macro "NONE" is not defined/],
  ["`define A `A\n`A", /nested more than 256/],
  [`\`define M0 ${"x".repeat(10_000)}\n${doubling}\`M40`, /bring in more than/],
  ["`define F(x) x\nassign y = `F(a, b);", /arguments of the macro "F"/],
  ["`ifdef A", /has no `endif/],
  ["`endif", /follows no `ifdef/],
  ["`default_nettype tri1", /default_nettype tri1" is not read/],
  ["`pragma protect begin_protected", /encrypted/],
  ["assign y = a + b;", /"\+" on wires is arithmetic/],
  ["assign y = a << b;", /is a shifter/],
  ["wire [1:0] w; assign y = w[a];", /"a" is no parameter/],
  ["assign y = f(a);", /call of function "f"/],
  ["assign y = glbl.GSR;", /inside another module/],
  ["localparam P = P; assign y = P;", /depends on itself/],
  ["parameter real R = 1.5; assign y = R;", /of type real/],
  ["assign y = 2000'd1 * 2;", /more than 1024 bits/],
  [`assign y = 1${" - 1".repeat(300)};`, /nested more than 256/],
  ["wand w;", /type wand/],
  ["reg [1:0] r [0:3];", /is an array/],
  ["nmos (y, a, b);", /transistor that a signal switches/],
  ["rtran (y, a); pullup (y);", /weakens what it passes/],
  ["buf (y, a); initial force y = 0;", /overrides the gates/],
  ["reg r; always @(a) r = a & b;", /"b" is read, but is not in the event list/],
  ["reg r, s; always @* begin r = s; s = a; end", /"s" is read before it is assigned/],
  ["reg r; always @(posedge a or b) r <= 1;", /both edges and levels/],
  ["reg r; always @(posedge a or negedge a) r <= b;", /both edges of a signal/],
  ["reg r, s; always @(posedge a, posedge b) begin if (b) r = 0; else r = y; s = r; end", /has reset it/],
  ["always @* case (a) 0: y = b; endcase", /"case" has no place/],
  ["defparam u.v.P = 1; n u (); endmodule module n; parameter P = 0; wire [P:0] w;", /names no instance/],
  [
    "n #(1) u (a, y); endmodule module n #(parameter P = 0) (input i, output o); n #(P + 1) u (i, o);",
    /nested more than 256|contains itself/,
  ],
  [
    "p (y, a); endmodule primitive p (y, a); output y; input a; table 01:1; endtable endprimitive module n;",
    /not a row/,
  ],
] as const)("%#: what is not modelled is refused by its line", ([body, message]) => {
  const found = refusal(() => flatOf(top(body)));
  expect(found).toMatch(message);
  expect(found).toMatch(/^m\.v:\d+: /);
});
