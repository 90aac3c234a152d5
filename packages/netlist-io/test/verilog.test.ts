import { seededRandom } from "@atspeed/circuit";
import { flatten } from "@atspeed/design";
import { type Formula, input, substitute, TruthTables } from "@atspeed/design/logic";
import { needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { parseNetlist, readModules } from "../src/index.js";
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

/** What the one stored bit of a module does, as tables over its inputs, of which the first is the lowest. */
function storedBit(inputs: string, block: string) {
  const flat = flatten(readModules(`module m (input ${inputs}, output reg q); ${block} endmodule`));
  const instance = flat.cells.findIndex(({ states }) => states.length > 0);
  const tables = new TruthTables(flat.ports.length);
  const valueOf = (at: number, formula: Formula): Formula =>
    substitute(formula, (pin) => {
      const net = flat.netOn(at, pin);
      const port = flat.ports.findIndex((each) => each.net === net);
      return port >= 0
        ? input(port)
        : valueOf(flat.driver[net], flat.cells[flat.driver[net]].outputs[0].formula!);
    });
  const { data, clear, preset } = flat.cells[instance].states[0];
  const [next, zero, one] = [data, clear, preset].map((formula) => tables.of(valueOf(instance, formula)));
  return {
    next,
    zero,
    one,
    inputs: flat.ports.map((_, port) => tables.input(port)),
    not: (table: bigint) => tables.not(table),
  };
}

test("registers and latches have their true reset values, the first reset winning", () => {
  for (const block of [
    "always @(posedge c or negedge s or posedge r) if (!s) q <= 1; else if (r) q <= 0; else q <= d;",
    "always @(posedge c or negedge s or posedge r) begin q <= d; if (r) q <= 0; if (!s) q <= 1; end",
    "always @(posedge c or negedge s or posedge r) if (s) begin if (r) q <= 0; else q <= d; end else q <= 1;",
    "always @* if (!s) q = 1; else if (r) q = 0; else if (c) q = d;",
  ]) {
    const { next, zero, one, inputs, not } = storedBit("c, s, r, d", block);
    const [, s, r, d] = inputs;
    expect([next, zero, one], block).toEqual([d, r & s, not(s)]);
  }
});

test("a register that a reset leaves alone holds its value meanwhile", () => {
  const { next, zero, one, inputs, not } = storedBit(
    "c, r, d",
    "always @(posedge c or posedge r) if (r) ; else q <= d;",
  );
  const [, r, d, q] = inputs;
  expect([next, zero, one]).toEqual([(r & q) | (not(r) & d), 0n, 0n]);
});

test("arrays of instances share out wide connections, and each get the narrow ones", () => {
  const { circuit, notes } = design(
    "input [1:0] a, input b, output [1:0] y, z, output [3:0] w",
    `AND u[0:1] (.A(a), .B(b), .Y(y)); xor g[1:0] (z, a, b); swap s[1:0] ({a, y}, w); FILL f[9:0] ();
     endmodule module swap (input [1:0] i, output [1:0] o); assign o = {i[0], i[1]};`,
  );
  const [a0, a1, y0, y1] = ["01010101", "00110011", "00000101", "00000011"];
  expect(truth(circuit, ["a[0]", "a[1]", "b"])).toEqual([y1, y0, "00111100", "01011010", a0, a1, y0, y1]);
  expect(circuit.cells!.instanceNames).toEqual(expect.arrayContaining(["u[0]", "u[1]", "g[1]"]));
  expect(notes.join()).toContain("10 physical-only");
});

test("a localparam has its value, and a negative number its sign", () => {
  const { circuit } = design(
    "input a, output [2:0] y, output z",
    "localparam ON = 1'b1; assign y = 2'sb10, z = a & ON;",
  );
  expect(truth(circuit)).toEqual(["11", "11", "00", "01"]);
  expect(truth(design("input a, output [2:0] y", "assign y = a | 2'sb10;").circuit)).toEqual([
    "00",
    "11",
    "01",
  ]);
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
  [
    "a vast array",
    "module m; n u[999999:0] (); endmodule module n; F f[999999:0] (); endmodule",
    /flattens to more/,
  ],
  [
    "a hierarchy of wide gates",
    nested(16, ["u", "v"]).replace("not (b, a)", `and (b${", a".repeat(5000)})`),
    /flattens to more than 40000000 pins/,
  ],
  ["a wide repeat", "module m; assign y = {999999{{999999{a}}}}; endmodule", /limit of 1048576/],
  ["deep brackets", `module m; assign y = ${"(".repeat(1e5)}; endmodule`, /nested more than 256/],
  ["two tops", "module a (input x); endmodule module b (input x); endmodule", /a, b\. Choose one with `top`/],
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
