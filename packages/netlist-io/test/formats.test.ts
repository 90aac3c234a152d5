import { expect, test } from "vitest";
import { parseNetlist } from "../src/index.js";
import { fixture, pathFaults, refusal, sourceNames, truth } from "./helpers.js";

test("every LUT of three inputs keeps its function", () => {
  const tables = Array.from({ length: 256 }, (_, table) => table);
  const lines = tables.map((table) => `OUTPUT(y${table})\ny${table} = LUT 0x${table.toString(16)} (a, b, c)`);
  const expected = tables.map((table) => [...table.toString(2).padStart(8, "0")].reverse().join(""));
  expect(truth(parseNetlist(`INPUT(a)\nINPUT(b)\nINPUT(c)\n${lines.join("\n")}`))).toEqual(expected);
});

test("a repeated OUTPUT line is an endpoint of its own", () => {
  const circuit = parseNetlist("INPUT(a(0))\nOUTPUT(a(0))\nOUTPUT(a(0))");
  expect([new Set(circuit.outputNames).size, pathFaults(circuit)]).toEqual([2, 4n]);
});

test("BLIF has hierarchy, off-sets, clocks and continued lines", () => {
  const warnings: string[] = [];
  const text = `.model top\n.inputs a \\\n clk\n.outputs y\n.odd\n.subckt nand x=a y=q z=y\n.latch y q re clk 3\n.end
.model nand\n.inputs x y\n.outputs z\n.names x y z\n11 0\n.exdc\n.names z\n1\n.end`;
  const circuit = parseNetlist(text, { onWarning: (message) => warnings.push(message) });
  expect(truth(circuit)).toEqual(["1110", "1110"]);
  expect(warnings).toEqual(['line 5: the command ".odd" is unknown, and skipped.']);
});

test.for([
  [".model m\n.inputs a\n.names a y\n11 1\n.end", /^f:4: .*not a row/],
  [".model m\n.inputs a\n.names a y\n1 1\n0 0\n.end", /^f:5: .*both 0 and 1/],
  ["aag 3 2 0 1 1\n2\n4\n6\n", /^f:4: the file ends/],
  ["aag 99999999999 0 0 0 0\n", /^f:1: .*limit/],
  ["aig 3 2 0 1 1\n6\n\x02", /^f:2: .*cut short/],
  ["INPUT(a)\ny = FOO(a)", /^f:2: "FOO" is not a kind of gate/],
  ["%PDF-1.4", /^f:1: this is not a netlist/],
] as const)("%j is refused", ([text, message]) => {
  expect(refusal(() => parseNetlist(Buffer.from(text), { file: "f" }))).toMatch(message);
});

test("ABC's flip-flops and supplies are read, unless the file defines those nets itself", () => {
  const text =
    "INPUT(a)\nOUTPUT(y)\nq = DFFRSE( n, gnd, gnd, gnd, gnd )\nn = LUT 0x8 ( a, q )\ny = NAND(q, vdd)";
  expect(truth(parseNetlist(text))).toEqual(["1100", "0001"]);
  expect(truth(parseNetlist("INPUT(vdd)\nOUTPUT(y)\ny = NOT(vdd)"))).toEqual(["10"]);
  expect(refusal(() => parseNetlist(text.replace("n, gnd", "n, a")))).toMatch(/^line 3: .*controls/);
});

test("the original ISCAS'85 format has branches, and shows when it is cut short", () => {
  const circuit = parseNetlist(fixture("branches.isc"));
  expect([circuit.outputNames, truth(circuit), pathFaults(circuit)]).toEqual([
    ["6gat", "7gat"],
    ["0101", "0001"],
    10n,
  ]);

  const text = String(fixture("branches.isc"));
  expect(refusal(() => parseNetlist(text.replace(/ *7 +7gat[^]*/, "")))).toMatch(
    /"3gat" has a fanout of 2, but 1/,
  );
  expect(refusal(() => parseNetlist(text.replace(/ +5\n$/, "")))).toMatch(/the file ends/);
});

const INVERTER = ".model inverter\n.inputs a\n.outputs y\n.names a y\n0 1\n.end\n";

test("the top of a BLIF file is its first model, unless another uses that", () => {
  const user = ".model user\n.inputs a\n.outputs y\n.subckt inverter a=a y=y\n.end\n";
  expect(parseNetlist(INVERTER + user).name).toBe("user");
  expect(parseNetlist(INVERTER + INVERTER.replace("inverter", "spare")).name).toBe("inverter");
  expect(refusal(() => parseNetlist(INVERTER + user + user.replace("user", "other")))).toMatch(
    /user, other.*`top`/,
  );
});

test("BLIF has VTR's black boxes, ABC's constants, and SIS's state table beside its logic", () => {
  const box = ".model ram\n.inputs d\n.outputs q spare\n.blackbox\n.end\n";
  const top =
    ".model top\n.inputs a\n.outputs y z\n.subckt ram d=a q=y spare=unconn\n.gate _const1_ z=z\n.end\n";
  expect(truth(parseNetlist(box + top))).toEqual(["xx", "11"]);

  const table = ".start_kiss\n.i 1\n.o 1\n0 s s 1\n1 s s 0\n.end_kiss\n.code s 0\n";
  expect(truth(parseNetlist(INVERTER.replace(".names", `${table}.names`)))).toEqual(["10"]);
  expect(refusal(() => parseNetlist(INVERTER.replace(/\.names.*\n.*\n/, table)))).toMatch(
    /^line 4: .*state table/,
  );
});

test("AIGER names with blanks, and repeated ones, stay apart", () => {
  const symbols = "i0 data in\ni1 data ready\ni2 q alias\ni3 r\ni4 r\no0 y\no1 y\no2 \n";
  const circuit = parseNetlist(`aag 5 5 0 3 0\n2\n4\n6\n8\n10\n2\n5\n6\n${symbols}`);
  expect([sourceNames(circuit), circuit.outputNames]).toEqual([
    ["data_in", "data_ready", "q", "r", "r_i4"],
    ["y", "y_o1", "o2"],
  ]);
});
