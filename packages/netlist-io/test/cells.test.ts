import { type Circuit, NetKind } from "@atspeed/circuit";
import { allPathFaults, needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { CircuitNames, decodeText, parseNetlist } from "../src/index.js";
import {
  data,
  dataLibrary,
  design,
  NANGATE,
  pathFaults,
  refusal,
  SKY130,
  sourceNames,
  truth,
  workshop,
} from "./helpers.js";

const kinds = (circuit: Circuit) => [...circuit.kind.subarray(circuit.firstGate)];

test.for([SKY130, NANGATE])("every logic cell of %s has the function that Yosys reads", (file, context) => {
  needs(context, "data", "yosys");
  const library = dataLibrary(file);
  let outputs = 0;
  const instances = library.cellNames.flatMap((name) => {
    const cell = library.cell(name)!;
    const isPlain =
      cell.outputs.length > 0 && cell.outputs.every(({ formula, floats }) => formula && !floats);
    if (!isPlain || cell.states.length > 0 || name.includes("lpflow")) return [];
    let inputs = 0;
    const pins = cell.pins.map(
      (pin, at) =>
        `.${pin}(${cell.outputs.some((each) => each.pin === at) ? `y[${outputs++}]` : `a[${inputs++}]`})`,
    );
    return [`${name} u_${name} (${pins.join(", ")});`];
  });
  const text = `module top (input [5:0] a, output [${outputs - 1}:0] y);\n${instances.join("\n")}\nendmodule`;
  const { run, read } = workshop({ "top.v": text, "cells.lib": decodeText(data(file)) });
  run(
    "yosys",
    "-p",
    "read_liberty -ignore_miss_func cells.lib; read_verilog top.v; hierarchy -top top; flatten; aigmap; write_aiger -symbols top.aig",
  );
  const [ours, theirs] = [parseNetlist(text, { libraries: [library] }), parseNetlist(read("top.aig"))];
  expect(outputs).toBeGreaterThan(80);
  expect(truth(ours)).toEqual(truth(theirs, sourceNames(ours)).reverse());
  const names = new CircuitNames(ours);
  const ports = [...ours.fanin.keys()]
    .filter((pin) => ours.cells!.pinPort[pin] >= 0)
    .map((pin) => names.pin(pin));
  expect(ports).toHaveLength(text.match(/\(a\[/g)!.length);
  expect(new Set(ports).size).toBe(ports.length);
});

test("a function gets its simplest gates, however the library spells it", () => {
  expect(kinds(design("input a, b, output y", "XOR u (.A(a), .B(b), .Y(y));").circuit)).toEqual([
    NetKind.Xor,
  ]);
  expect(kinds(design("input a, b, c, output y", "AOI u (.A(a), .B(b), .C(c), .Y(y));").circuit)).toEqual([
    NetKind.And,
    NetKind.Nor,
  ]);
});

test("without scan, latches, shared tri-state nets, memories and open inputs are unknown, and named", () => {
  const { circuit, notes } = design(
    "input clk, a, output l, t, always_on, open, output [1:0] m",
    `LATCH keep (.D(a), .GN(a), .Q(l)); TBUF t0 (.A(a), .E(a), .Y(t)); TBUF t1 (.A(a), .E(hi), .Y(t));
     TIE tie (.HI(hi)); TBUF t2 (.A(a), .E(hi), .Y(always_on)); AND u (.A(a), .Y(open)); RAM ram (.CK(a), .DO(m));
     DFF r (.CK(clk), .D(a));`,
  );
  expect(truth(circuit, ["a"])).toEqual(["xx", "xx", "01", "0x", "xx", "xx", "01"]);
  expect(notes.slice(-3)).toEqual([
    "Taken as unknown: latches (1): keep.",
    "Taken as unknown: tri-state nets (1): t.",
    "Taken as unknown: black boxes (1): ram.",
  ]);
});

test("power pins and physical cells leave no trace but area and a note", () => {
  const { circuit, notes, area } = design(
    "input a, core, VSS, output y",
    "INV u (.A(a), .Y(y), .VCORE(core), .VSS(VSS)); FILL f (); TAP t (.VSS(VSS)); ANTENNA_X1 d (.A(a));",
  );
  expect([sourceNames(circuit), area, notes]).toEqual([
    ["a"],
    2.5,
    ["Skipped 3 physical-only cells: FILL, TAP, ANTENNA_X1."],
  ]);
});

test("cells that do not fit the library are refused", () => {
  const use = (body: string) => refusal(() => design("input a, output y", body));
  expect(use("INV u (.I(a), .Y(y));")).toMatch(/^top\.v:2: INV "u" has no pin "I"/);
  expect(use("INV u (a, y);")).toContain("by position");
  expect(use("TAPPED_DELAY u (.A(a), .Y(y));")).toMatch(
    /"TAPPED_DELAY" is not defined.*`libraries`.*`blackBoxes: TAPPED_DELAY`/,
  );
});

const MIXED = [
  "input clk, a, b, output y, z",
  `DFF r (.CK(clk), .D(y), .Q(q), .QN(qn)); EDFF e (.CK(clk), .D(s), .E(a), .Q(z)); DFF p (.CK(clk), .D(q), .QN(pn));
   MUX m (.A(q), .B(pn), .S(qn), .Y(n)); HA h (.A(n), .B(b), .S(s), .C(c)); AOI o (.A(c), .B(c), .C(z), .Y(y));`,
] as const;

test("a path's points lead back to it, in cells and in plain gates", () => {
  const plain = parseNetlist(
    "INPUT(a)\nOUTPUT(y)\nOUTPUT(q)\nOUTPUT(a)\nq = DFF(y)\nr = DFF(q)\nn = XOR(a, q)\ny = NAND(n, n, r)",
  );
  for (const circuit of [design(...MIXED).circuit, plain]) {
    const names = new CircuitNames(circuit);
    const faults = [...allPathFaults(circuit)];
    expect(BigInt(faults.length)).toBe(pathFaults(circuit));
    for (const fault of faults)
      expect(names.route(names.points(fault)), names.path(fault).join()).toContainEqual(fault);
  }
});

test("a path can be typed loosely, and a wrong one is refused at its line", () => {
  const names = new CircuitNames(design(...MIXED).circuit);
  const route = (text: string) =>
    names.route(
      text.split(" ").map((word, at) => ({
        name: word.replace(/[+-]$/, ""),
        rising: /[+-]$/.test(word) ? word.endsWith("+") : undefined,
        line: at + 1,
      })),
    );
  const [fault, ...others] = route("r/CK+ r/QN- /M/y+ h/C o/B r/D");
  expect([names.path(fault), fault.rising, others]).toEqual([
    ["r/QN", "m/S", "m/Y", "h/A", "h/C", "o/B", "o/Y", "r/D"],
    true,
    [],
  ]);
  expect(route("b h/C o/Y y")).toHaveLength(4);
  expect(refusal(() => route("b o/Y y"))).toMatch(/^line 2: "o\/Y" does not follow/);
  expect(refusal(() => route("b+ h/C- o/Y y"))).toMatch(/^line 2: .*cannot fall/);
  expect(refusal(() => route("h/C o/Y y"))).toMatch(/^line 1: .*starts a path/);
  expect(refusal(() => route("b h/C"))).toMatch(/^line 2: .*ends a path/);
});
