import { expect, test } from "vitest";
import { parseNetlist } from "../src/index.js";
import { pathFaults, refusal, truth } from "./helpers.js";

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
