import { readdirSync } from "node:fs";
import { seededRandom } from "@atspeed/circuit";
import { dataPath, needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { designOf, parseDesign, readModules, writeModules, writeNetlist } from "../src/index.js";
import { cells, data, design, refusal, sourceNames, truth, workshop } from "./helpers.js";

const rewritten = (source: string | Uint8Array) => writeModules(readModules(source, { file: "m.v" }));

type Bits = (number | string)[];
interface YosysModule {
  attributes: object;
  ports: Record<string, { bits: Bits }>;
  cells: Record<string, { connections: Record<string, Bits> }>;
  netnames: Record<string, { bits: Bits }>;
}

/** What Yosys finds in a file, with each net under the first of its names, and without places. */
function inYosys(text: string | Uint8Array) {
  const { run, read } = workshop({ "m.v": text });
  run("yosys", "-q", "-p", "read_verilog m.v; write_json m.json");
  const { modules } = JSON.parse(String(read("m.json")), (key, value: unknown) =>
    key === "src" ? undefined : value,
  ) as {
    modules: Record<string, YosysModule>;
  };

  return Object.entries(modules).map(([name, { attributes, ports, cells, netnames }]) => {
    const wires = Object.entries(netnames)
      .filter(([wire]) => !wire.startsWith("$"))
      .sort(([a], [b]) => (a < b ? 1 : -1));
    const nets = new Map(wires.flatMap(([wire, { bits }]) => bits.map((bit, at) => [bit, `${wire} ${at}`])));
    const named = (bits: Bits) => bits.map((bit) => (typeof bit === "string" ? bit : nets.get(bit))).join();
    const withNames = ([key, value]: [string, { bits: Bits }]) =>
      JSON.stringify([key, { ...value, bits: named(value.bits) }]);
    const instances = Object.entries(cells).map(([instance, cell]) =>
      JSON.stringify([
        instance,
        { ...cell, connections: Object.entries(cell.connections).map(([pin, bits]) => [pin, named(bits)]) },
      ]),
    );
    return {
      name,
      attributes,
      ports: Object.entries(ports).map(withNames),
      wires: wires.map(withNames),
      instances: instances.sort(),
    };
  });
}

const SOME_CHIPS = [
  "openroad/sub_modules_sky130.v",
  "tinytapeout/tt_um_frq_divider.v",
  "ri5cy/riscv_core_scan.v",
];
/** Set ATSPEED_ALL_CHIPS to take every one, which needs minutes. */
const chips = process.env.ATSPEED_ALL_CHIPS
  ? readdirSync(dataPath("chips"), { recursive: true, encoding: "utf8" }).filter((file) =>
      file.endsWith(".v"),
    )
  : SOME_CHIPS;

test.for(chips)(
  "Yosys finds the same ports, instances and connections in %s",
  { timeout: 300_000 },
  (file, context) => {
    needs(context, "data", "yosys");
    const source = data(`chips/${file}`);
    const before = inYosys(source);
    expect(before.flatMap(({ instances }) => instances).length).toBeGreaterThan(1);
    expect(inYosys(rewritten(source))).toEqual(before);
  },
);

test("attributes, parameters, arrays, signs, z and odd names are as they were", (context) => {
  needs(context, "yosys");
  const source = `\`timescale 1ns/1ps
    (* top, note = "*)" *) module top (y, \\a[0] , a, VPWR, up);
      (* pad = 3 *) output signed [3:-1] y; input \\a[0] ; input [1:0] a; inout VPWR; output [0:3] up;
      (* keep *) wire \\wire , \\u0/n ;
      assign y = {a, 1'bz, \\a[0] , 1'bx}, up[1:2] = 2'b10;
      (* dont_touch *) RAM #(.W(8), .NAME("a)b")) ram (.D({up[0:1], 2'bz1, a[0]}), .Q(), .VPWR(VPWR)), two (.Q(\\wire ));
      DECAP fill[2:0] (.VPWR(VPWR)); INV ring (.A(\\u0/n ), .Y(\\u0/n ));
      sub \\u.0 (a, , implicit); defparam two.Z = 2;
    endmodule
    module sub #(parameter P = 1) (input [1:0] a, input b, output y); assign y = a[1]; endmodule`;
  const written = rewritten(source);
  expect(inYosys(written)).toEqual(inYosys(source));
  expect(written).toContain("`timescale 1ns/1ps");
  expect(rewritten(written)).toBe(written);
});

test("logic, registers, primitives and renamed ports behave as before in Icarus", (context) => {
  needs(context, "iverilog");
  const source = `primitive first (y, a, b); output y; input a, b; table 0 ? : 0; 1 ? : 1; endtable endprimitive
    module m (.in({a, s, e}), y); input [1:0] a; input signed [1:0] s; input e; output [15:0] y;
      supply1 hi; localparam ON = 1'b1; reg r = 1; reg l; tri t = e ? a[0] : 1'bz;
      assign t = e ? 1'bz : s[0]; assign #1 y[0] = t; assign y[1] = a[0] ? hi : 1'bz;
      always @(posedge a[0] or negedge e) if (!e) r <= ON; else r <= s[1];
      always @* if (s[0]) l = 0; else if (e) l = a[1];
      assign y[3:2] = {r, l}; nand (strong0, highz1) #1 g (y[4], a[0], e); not n[1:0] (y[6:5], a); buf (y[7], y[8], e);
      first u (y[9], s[0] ? a[0] : 1'bz, ON); adder add (a ^ {2{e}}, y[12:10]); assign y[15:13] = {1'bz, s};
    endmodule
    module adder (input [1:0] a, output [2:0] y); assign y = a + 1; endmodule`;
  const random = seededRandom(1);
  const steps = Array.from({ length: 200 }, () => `v = v ^ ${1 << random.below(5)}; #5 $display("%b", y);`);
  const bench = `module tb; reg [4:0] v = 0; wire [15:0] y; m m (.in(v), .y(y)); initial begin #5 ${steps.join("\n")} end endmodule`;
  const [before, after] = [source, rewritten(source)].map((text) => {
    const { run } = workshop({ "m.v": text, "tb.v": bench });
    run("iverilog", "m.v", "tb.v");
    return run("vvp", "a.out");
  });
  expect(readModules(source).module("m").text.statements).not.toHaveLength(0);
  expect(before).toContain("z");
  expect(after).toBe(before);
});

test.for([
  ["`ifdef POWER\ninout VDD;\n`endif", "a conditional directive"],
  ["`celldefine", "a directive"],
  ["INV u ((* odd *) .A(a));", "an attribute"],
  ["wire #2 slow;", "the delay of a wire"],
  ["INV u (.A(2'sb10));", "a constant that fills its pin"],
])("%j is refused, not dropped", ([body, what]) => {
  expect(refusal(() => rewritten(`module m (input a);\n${body}\nendmodule`))).toContain(`m.v:2: ${what}`);
});

test("BLIF is written with its cells, unless it has a latch or an unsafe name", () => {
  const blif = (body: string) => `.model m\n.inputs a b[0]\n.outputs y\n${body}\n.end`;
  const source = blif(".gate INV A=a Y=n\n.names n b[0] y\n10 1\n01 1");
  const [before, after] = [source, rewritten(source)].map(
    (text) => parseDesign(text, { libraries: [cells] }).circuit,
  );
  expect([sourceNames(after), truth(after)]).toEqual([sourceNames(before), truth(before)]);
  expect(refusal(() => rewritten(blif(".latch a y")))).toContain(".latch");
  expect(refusal(() => rewritten(blif(".gate INV A=`a Y=y")))).toContain("not safe");
});

test("an edited design gives the same circuit as the file that is written from it", () => {
  const netlist = readModules(
    "module top (input clk, a, output y); DFF r (.CK(clk), .D(a), .Q(q)); INV u (.A(q), .Y(y)); endmodule",
  );
  const top = netlist.module("top");
  for (const name of ["se", "si"]) top.addPort(name, "input");
  top.assign(top.addPort("so", "output").bits, "q");
  top.instance("r")!.connect("SE", "se").connect("SI", "si").type = "SDFF";
  top.instance("u")!.remove();
  top.addInstance("AND", "u", { A: "q", B: "a", Y: "y" });

  const options = { libraries: [cells] };
  for (const { circuit, scan } of [designOf(netlist, options), parseDesign(writeModules(netlist), options)]) {
    expect(scan!.chains).toMatchObject([{ scanIn: "si", scanOut: "so", cells: [{ name: "r" }] }]);
    expect(truth(circuit, ["a", "q"])[0]).toBe("0001");
  }
});

test("plain gates keep the buses of ports and flip-flops, and make no others", (context) => {
  needs(context, "iverilog");
  const source = design(
    "input clk, input [0:1] a, input \\s[0] , output reg [2:1] q, output [1:0] y",
    `reg [1:0] r; always @(posedge clk) begin q <= a ^ r; r <= {q[1], \\s[0] }; end
     DFF f (.CK(clk), .D(r[0]), .Q(y[0])); not (y[1], r[1]);`,
  );
  const text = writeNetlist(source.circuit, { format: "verilog", flat: source.flat });
  for (const line of [
    "input [0:1] a",
    "input \\s[0] ",
    "output [2:1] q",
    "reg [2:1] q",
    "output [1:0] y",
    "reg [1:0] r",
  ])
    expect(text).toContain(`  ${line};`);
  expect(workshop({ "a.v": text }).run("iverilog", "a.v")).toBe("");

  const back = parseDesign(text).circuit;
  const order = sourceNames(source.circuit);
  expect([sourceNames(back), back.outputNames, truth(back)]).toEqual([
    order,
    source.circuit.outputNames,
    truth(source.circuit),
  ]);
});
