import { seededRandom } from "@atspeed/circuit";
import { needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { parseNetlist } from "../src/index.js";
import { design, pathFaults, refusal, sourceNames, truth, workshop } from "./helpers.js";

test("random expressions have the values that Icarus gives them", (context) => {
  needs(context, "iverilog");
  const random = seededRandom(1);
  const pick = (list: string) => list.split(" ")[random.below(list.split(" ").length)];
  const binary = () => pick("& | ^ ~^ ^~ && ||");
  const expression = (depth: number): string => {
    const inner = () => expression(depth - 1);
    if (depth === 0) return pick("a b c a[1] a[2:1] b[0:1] b[1] 1'b1 2'd2 3'o5 4'hA 2'b0_1");
    return [
      () => `${pick("~ ! & | ^ ~& ~| ~^")}(${inner()})`,
      () => `${inner()} ${binary()} (${inner()}) ${binary()} (${inner()})`,
      () => `((${inner()}) ${pick("== !=")} (${inner()}))`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => `{${inner()}, {2{${inner()}}}}`,
    ][random.below(5)]();
  };
  const count = 150;
  const assigns = Array.from(
    { length: count },
    (_, at) => `assign y[${4 * at + 3}:${4 * at}] = ${expression(1 + (at % 3))};`,
  );
  const text = `module m (input [2:0] a, input [0:1] b, input c, output [${4 * count - 1}:0] y);\n${assigns.join("\n")}\nendmodule`;
  const bench = `module tb; reg [6:0] v; wire [${4 * count - 1}:0] y; m m (v[2:0], v[4:3], v[5], y);
    initial for (v = 0; v < 64; v = v + 1) #1 $display("%b", y); endmodule`;
  const { run } = workshop({ "m.v": text, "tb.v": bench });
  run("iverilog", "m.v", "tb.v");
  const rows = run("vvp", "a.out").trim().split("\n");
  const ours = truth(parseNetlist(text), ["a[0]", "a[1]", "a[2]", "b[1]", "b[0]", "c"]);
  expect(rows.map((_, row) => ours.map((table) => table[row]).join(""))).toEqual(rows);
});

test("the ways in which Yosys writes one design all read alike", (context) => {
  needs(context, "yosys");
  const rtl = `module m (input clk, rst_n, en, clear, input [1:0] d, output reg [2:0] q, output y);
    always @(posedge clk or negedge rst_n) if (!rst_n) q[0] <= 1; else if (en) q[0] <= d[0] ^ q[2];
    always @(posedge clk) if (clear) q[1] <= 0; else if (!en) q[1] <= ^(d + q[1:0]);
    always @(posedge clk) if (d[1]) q[2] <= clear ? 1 : q[d[0]];
    assign y = q > {d, en}; endmodule`;
  const { run, read } = workshop({ "m.v": rtl });
  const writes = "write_verilog a.v; write_verilog -noexpr b.v; write_blif c.blif";
  const reference =
    "delete -input w:rst_n; connect -set rst_n 1'1; opt; dffunmap; aigmap; write_aiger -symbols d.aig";
  run(
    "yosys",
    "-p",
    `read_verilog m.v; synth; abc -g gates,MUX,NMUX,AOI3,OAI4; opt_clean -purge; ${writes}; ${reference}`,
  );
  const tables = ["a.v", "b.v", "c.blif", "d.aig"].map((file) =>
    truth(parseNetlist(read(file)), ["en", "clear", "d[0]", "d[1]", "q[0]", "q[1]", "q[2]"]).sort(),
  );
  for (const table of tables) expect(table).toEqual(tables[3]);
});

test("directives, attributes and strengths are followed or skipped", () => {
  const { circuit } = design(
    "\n`ifdef POWER\n inout VDD,\n`endif\n input a, output y",
    '`define FAST\n(* note = "*)" *) `ifndef FAST\nbuf (y, a);\n`elsif FAST\nnot (strong0, weak1) #1 (y, a);\n`else\nbuf (y, a);\n`endif\nspecify (a => y) = 1; endspecify',
  );
  expect(truth(circuit)).toEqual(["10"]);
});

test("an escaped name and a bit of a bus stay apart", () => {
  const { circuit } = design(
    "input a, b, output y",
    "wire [0:0] n; wire \\n[0] ; not (n[0], a); buf (\\n[0] , b); and (y, n[0], \\n[0] );",
  );
  expect(truth(circuit)).toEqual(["0010"]);
  expect(new Set(circuit.netNames).size).toBe(circuit.netCount);
});

test("a register keeps the name that its parent gives it", () => {
  const text = `module r (input c, d, output reg q); always @(negedge c) q <= d; endmodule
    module top (input clk, output y); r u (clk, y, state); not (y, state); endmodule`;
  expect(sourceNames(parseNetlist(text))).toEqual(["state"]);
});

test("a latch in an always block is known only while it is open", () => {
  const { circuit } = design("input e, d, output reg q", "always_latch if (d) q = 0; else if (!e) q = d;");
  expect(truth(circuit)).toEqual(["0xxx"]);
});

test("behavioural modules matter only when they are used", () => {
  const text =
    "module top (input a, output y); ram u (.d(a), .q(y)); endmodule\nmodule ram (input d, output q);\nassign q = d + 1; endmodule";
  expect(refusal(() => parseNetlist(text))).toMatch(/^line 3: .*synthesise/);
  expect(truth(parseNetlist(text, { blackBoxes: ["r*"] }))).toEqual(["xx"]);
});

test("a chain of 60,000 inverters and assignments needs no deep stack", () => {
  const lines = Array.from({ length: 60_000 }, (_, at) =>
    at % 2 ? `not (n${at + 1}, n${at});` : `assign n${at + 1} = n${at};`,
  );
  const { circuit, scan } = design(
    "input n0, output reg q",
    `${lines.join("\n")} always @(posedge n60000) q <= q;`,
  );
  expect([pathFaults(circuit), scan!.flipFlops[0].clock]).toEqual([4n, { port: "n0", edge: "rise" }]);
});

const nested = (levels: number, copies: string[]) =>
  Array.from(
    { length: levels },
    (_, at) =>
      `module m${at} (input a); ${copies.map((name) => `m${at + 1} ${name} (a);`).join("")} endmodule\n`,
  ).join("") + `module m${levels} (input a); not (b, a); endmodule`;

test.for([
  ["a doubling hierarchy", nested(60, ["u", "v"]), /flattens to more than/],
  ["a deep hierarchy", nested(300, ["u"]), /nested more than 256/],
  ["a wide bus", "module m; wire [99999999:0] w; endmodule", /limit of 1048576/],
  ["a wide repeat", "module m; assign y = {999999{{999999{a}}}}; endmodule", /limit of 1048576/],
  ["deep brackets", `module m; assign y = ${"(".repeat(1e5)}; endmodule`, /nested more than 256/],
  ["two tops", "module a (input x); endmodule module b (input x); endmodule", /a, b\. Choose one with --top/],
  [
    "an index out of range",
    "module m (input [1:0] a, output y); buf (y, a[2]); endmodule",
    /\[2\] does not lie in a\[1:0\]/,
  ],
  [
    "joined drivers",
    "module m (input a, b, output y); assign y = a; assign y = b; endmodule",
    /second driver/,
  ],
  [
    "a narrow connection",
    "module m (input a); n u (a); endmodule module n (input [1:0] a); endmodule",
    /has width 2/,
  ],
  [
    "an empty module",
    "module m (input a, output y); n u (a, y); endmodule module n (input a, output y); endmodule",
    /empty module/,
  ],
  ["an undriven output", "module m (input a, output y); endmodule", /"y" has no driver/],
] as const)("%s is refused", ([, text, message]) => {
  const found = refusal(() => parseNetlist(text, { file: "m.v" }));
  expect(found).toMatch(message);
  expect(found).toMatch(/^m\.v:\d+: /);
});
