import { readFileSync } from "node:fs";
import { parseNetlist } from "@atspeed/netlist-io";
import { parsePathList } from "@atspeed/pattern-io";
import { dataPath, needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { atspeed, atspeedError, atspeedJson, example, scratch } from "./cli.js";

test.for([
  ["iscas85", "c6288", 9664],
  ["iscas89", "s38417", 67_540],
] as const)("the cover of %s/%s meets its lower bound", ([family, name, segments], context) => {
  needs(context, "data");
  const result = atspeedJson("select", dataPath(family, "bench", `${name}.bench`), "--segment", "2");
  expect(result).toMatchObject({ segments, covered: segments, selected: result.lowerBound });
});

test("the list of testable faults reads back, and is the same on any number of threads", () => {
  const file = scratch();
  const netlist = example("adder4.bench");
  const run = (jobs: string) =>
    atspeedJson("select", netlist, "--sensitization", "robust", "-j", jobs, "-o", file(jobs));
  const result = run("1");
  expect(run("2")).toEqual(result);
  expect(readFileSync(file("2"))).toEqual(readFileSync(file("1")));
  const circuit = parseNetlist(readFileSync(netlist), { file: netlist });
  expect(parsePathList(readFileSync(file("1")), circuit)).toHaveLength(Number(result.selected));
});

test("segments on no testable path are named", () => {
  // A path from a through n to z needs a at 1 for z, so a cannot fall.
  const file = scratch({ "a.bench": "INPUT(a)\nOUTPUT(z)\nn = NOT(a)\nz = AND(n, a)\n" });
  const { stdout } = atspeed("select", file("a.bench"), "--testable", "--uncovered-csv", file("left.csv"));
  expect(stdout).toMatch(/On no testable path +3\n/);
  expect(readFileSync(file("left.csv"), "utf8").split(/\r?\n/)).toContain("untestable,fall,n z/in1");
});

test("a table of 10^20 rows and a segment of no nodes are refused", (context) => {
  expect(atspeedError("select", example("adder4.bench"), "--segment", "0")).toContain("1 or more");
  needs(context, "data");
  expect(atspeedError("select", dataPath("iscas85", "bench", "c6288.bench"), "--method", "table")).toContain(
    "minimum method",
  );
});

test("paths that only an unknown value blocks are not called untestable, by select or by estimate", () => {
  const file = scratch({
    "c.v":
      "module m (a, b, y, z); input a, b; output y, z; wire u; ram r (.Q(u)); and (z, a, u); not (y, b); endmodule",
    "t.pat": "inputs a b\n00 01\n01 00\n",
  });
  const box = ["--black-box", "ram"];
  expect(atspeedJson("select", file("c.v"), ...box, "--testable")).toMatchObject({
    covered: 4,
    untestable: 0,
    blocked: 4,
  });
  for (const when of ["before", "never"]) {
    const args = [file("c.v"), file("t.pat"), ...box, "--prescreen", when];
    expect(atspeedJson("estimate", ...args)).toMatchObject({ detected: "2", testCoverage: 0.5 });
  }
});
