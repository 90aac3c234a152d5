import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { atspeed, atspeedError, atspeedJson, example, scratch } from "./cli.js";

test("gf writes the multiplier, its patterns and its self-test", () => {
  const file = scratch();
  const outputs = ["-o", file("gf.bench"), "--patterns", file("gf.pat"), "--bist", file("gf.v")];
  const json = atspeedJson("gf", "x^4+x+1", ...outputs, "--liberty", example("flow", "cells.lib"));
  expect(json).toMatchObject({ m: 4, and: 16, xor: 15, vectors: 10, faults: "192", detected: "192" });
  expect(json).toMatchObject({ plainArea: 16 * 3 + 15 * 4, costs: { testable: { area: 16 * 6 + 15 * 4 } } });
  expect(atspeedJson("export", file("gf.bench"), file("gf.pat"), "-o", file("copy.pat"))).toMatchObject({
    pairs: 9,
  });
  expect(readFileSync(file("gf.v"), "utf8").match(/^module \w+/gm)).toEqual([
    "module gf4_multiplier",
    "module gf4_multiplier_bist",
  ]);
});

test("gf picks a polynomial for a degree, and refuses a bad one", () => {
  expect(atspeedJson("gf", "8", "--plain")).toMatchObject({ polynomial: "x^8+x^4+x^3+x+1", and: 64 });
  expect(atspeedError("gf", "x^4+1")).toContain("factor x+1");
  expect(atspeedError("gf", "x^4+y+1")).toContain("position 5");
});

test("gf says when ten vectors are not enough", () => {
  const { stderr, stdout } = atspeed("gf", "x^6+x^5+x^4+x^2+1", "--labelling", "published", "--json");
  const { vectors, faults, detected } = JSON.parse(stdout);
  expect([vectors, detected]).toEqual([13, faults]);
  expect(stderr).toContain("ten vectors miss the stem");
});

test("transform writes an RGN and verifies it", () => {
  const rgn = scratch()("rgn.bench");
  const json = atspeedJson("transform", example("adder4.bench"), "--to", "rgn", "-o", rgn, "--verify");
  expect(json).toMatchObject({ form: { after: "rgn" }, verify: { equivalence: "equivalent", reshaped: [] } });
  expect(atspeedJson("transform", rgn).class.before).toBe(json.class.after);
  expect(atspeedError("transform", rgn, "--to", "de-morgan", "--gate", "absent")).toContain('"absent"');
  expect(atspeedError("transform", rgn, "--verify")).toContain("--to");
});

test("transform catches another function, and a rewrite that changes the tests", () => {
  const ports = "INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(z)\n";
  const file = scratch({
    "factored.bench": `${ports}s = OR(b, c)\nz = AND(a, s)\n`,
    "dual.bench": `${ports}s = NOR(c, b)\nn = NOT(a)\nz = NOR(s, n)\n`,
    "spread.bench": `${ports}p = AND(a, b)\nq = AND(a, c)\nz = OR(p, q)\n`,
    "other.bench": `${ports}s = XOR(b, c)\nz = AND(a, s)\n`,
  });
  const against = (name) => atspeed("transform", file("factored.bench"), "--against", file(name));
  expect(against("dual.bench").status).toBe(0);
  expect(against("spread.bench")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("may not carry over"),
  });
  expect(against("other.bench")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("are 1: a b c"),
  });
});

test("transform compares what a pattern file detects", () => {
  const ports = "INPUT(a)\nINPUT(b)\nOUTPUT(z)\n";
  const file = scratch({
    "plain.bench": `${ports}z = NAND(a, b)\n`,
    "twice.bench": `${ports}z = NAND(a, b, b)\n`,
    "tests.pat": "# atspeed patterns 1\ninputs a b\n01 11\n11 10\n",
  });
  const common = ["transform", file("plain.bench"), "--verify", file("tests.pat")];
  const kept = { before: "2", after: "2", lost: "0", gained: "0" };
  expect(atspeedJson(...common, "--to", "rgn").verify).toMatchObject({ robust: kept, nonRobust: kept });
  const changed = atspeed(...common, "--against", file("twice.bench"));
  expect(changed).toMatchObject({ status: 1, stderr: expect.stringContaining("robust tests lose") });
});

test("gf --liberty writes cells, and with --bist its area is that of the whole file", () => {
  const file = scratch();
  const library = ["--liberty", example("flow", "cells.lib")];
  const { area, costs } = atspeedJson("gf", "0x13", "-o", file("m.v"), "--bist", file("b.v"), ...library);
  expect(atspeedJson("stats", file("m.v"), ...library).area).toBe(costs.testable.area);
  expect(atspeedJson("stats", file("b.v"), ...library).area).toBe(area);
  expect(costs.bist.delay).toBeGreaterThan(costs.plain.delay);
});

test("gf and transform stop at the time limit with what they have", () => {
  const { stdout } = atspeed("gf", "1024", "--time-limit", "0.001", "--json");
  expect(JSON.parse(stdout)).toMatchObject({ stopped: "time-limit" });

  const file = scratch();
  const args = [example("adder4.bench"), "--to", "rgn", "-o", file("rgn.bench"), "--time-limit", "0.001"];
  expect(atspeedJson("transform", ...args)).toMatchObject({ stopped: "time-limit", form: { after: "rgn" } });
  expect(atspeedJson("transform", example("adder4.bench"), "--against", file("rgn.bench")).verify).toMatchObject({
    equivalence: "equivalent",
    xorExpanded: true,
  });
});

test("transform keeps a scan chip's cells, chain and clock, and says what it costs", () => {
  const file = scratch({
    "chip.v": `module chip (clk, se, si, a, z); input clk, se, si, a; output z; wire c, n, p, q;
      BUF tree (.A(clk), .Y(c)); NAND2 g0 (.A(a), .B(z), .Y(n)); XOR2 g1 (.A(a), .B(q), .Y(p));
      SDFF f0 (.D(n), .RN(1'b1), .SE(se), .SI(si), .CK(c), .Q(q)); SDFF f1 (.D(p), .RN(1'b1), .SE(se), .SI(q), .CK(c), .Q(z)); endmodule`,
  });
  const library = ["--liberty", example("flow", "cells.lib")];
  const json = atspeedJson("transform", "--verify", file("chip.v"), ...library, "--to", "expand-xor", "-o", file("out.v"));
  expect(json.area.after).toBeGreaterThan(json.area.before);
  expect(json.delay.after).toBeGreaterThan(json.delay.before);
  expect(json.robustlyTestable).toMatchObject({ before: { robust: "10" }, after: { robust: "14" } });
  const [before, after] = ["chip.v", "out.v"].map((name) => atspeedJson("check", file(name), ...library).chains);
  expect(after).toEqual(before);
  expect(after).toHaveLength(1);
});

test("transform writes the universal delay tests", () => {
  const tests = scratch()("universal.pat");
  const netlist = scratch({ "c.bench": "INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(z)\ns=OR(b,c)\nz=NAND(a,s)\n" })("c.bench");
  expect(atspeedJson("transform", netlist, "--universal-tests", tests).universalPairs).toBe(7);
  expect(atspeedJson("grade", netlist, tests)).toMatchObject({ faults: "6", robust: "6" });
});
