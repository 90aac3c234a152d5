import { parseNetlist } from "@atspeed/netlist-io";
import { fuzz } from "@atspeed/testing";
import { expect, test } from "vitest";
import { parsePatterns } from "../src/index.js";

const circuit = parseNetlist("INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\nOUTPUT(z)\ny = AND(a, b)\nz = NOT(c)");
const LISTED = `* Name of circuit: small.bench
* Primary inputs :
  c a
  b

* Primary outputs:
  z y

* Test patterns and fault free responses:

a->y /0
      1: 011 11
     10: 1x0 00
END
`;

function rows(text: string, onWarning?: (message: string) => void) {
  const { pairs, responses, lines } = parsePatterns(text, circuit, { file: "t", onWarning });
  return pairs.map(({ v1 }, at) => [v1.join(""), responses?.[at].join(""), lines?.[at]]);
}

test("Atalanta's lists name the columns of its tests", () => {
  expect(rows(LISTED, expect.unreachable)).toEqual([
    ["110", "11", 12],
    ["201", "00", 13],
  ]);
});

test("rows alone are in the order of the netlist, with a warning", () => {
  const warnings: string[] = [];
  expect(rows("\n110\n001\n 011 \n", (message) => warnings.push(message))).toEqual([
    ["110", undefined, 2],
    ["001", undefined, 3],
    ["011", undefined, 4],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/^t:2: .*order of the netlist/)]);
  expect(rows("1: 110 11")).toEqual([["110", "11", 1]]);
});

test("rows whose columns are in doubt are refused", () => {
  const sequential = parseNetlist("INPUT(a)\nOUTPUT(q)\nq = DFF(a)");
  expect(() => parsePatterns("01\n", sequential)).toThrow(/^line 1: .*flip-flops/);
  expect(() => rows("110 011\n")).toThrow(/^t:1: the inputs line is missing/);
  expect(() => rows("# atspeed patterns 1\n110\n")).toThrow(/^t:2: the inputs line is missing/);
  expect(() => rows("* short\n1: 11\n")).toThrow(/^t:2: a vector has 2 values for 3 inputs/);
});

test("a damaged file of Atalanta's is read, or refused with a place", () => {
  expect(
    fuzz(LISTED, (bytes, file) => parsePatterns(bytes, circuit, { file }), { rounds: 300 }),
  ).toBeGreaterThan(0.25);
});
