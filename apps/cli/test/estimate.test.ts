import { dataPath, needs, refcheck } from "@atspeed/testing";
import { expect, test } from "vitest";
import { atspeed, atspeedError, atspeedJson, scratch } from "./cli.js";

/**
 * z = a + ab, beside an inverter. Of the eight faults, three through the AND are untestable: both from b, and
 * a rising. The one pair detects c rising, and nothing else.
 */
function design(more: Record<string, string> = {}) {
  const file = scratch({
    "d.bench":
      "INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(z)\nOUTPUT(y)\nu.n = AND(a, b)\nz = OR(a, u.n)\ny = NOT(c)\n",
    "d.pat": "# atspeed patterns 1\ninputs a b c\n000 001\n",
    ...more,
  });
  return { file, args: ["estimate", file("d.bench"), file("d.pat")] };
}

test("a sample larger than the population is exact, and one of zero gives the fault coverage", () => {
  const { args } = design();
  const exact = expect.closeTo(1 / 5);
  expect(atspeedJson(...args, "--sample", "1000000000")).toMatchObject({
    testCoverage: exact,
    low: exact,
    high: exact,
    sampled: "7",
  });
  expect(atspeedJson(...args, "--sample", "0")).toMatchObject({
    testCoverage: 1 / 8,
    low: 1 / 8,
    high: 1,
    sampled: "0",
  });
});

test("with nothing testable the coverage is complete", () => {
  expect(atspeedJson(...design().args, "--mask-outputs")).toMatchObject({
    detected: "0",
    testCoverage: 1,
    low: 1,
    high: 1,
  });
});

test("blocks, wire lengths and the check of the coverage to claim", () => {
  const { file, args } = design({
    "wires.txt": "# atspeed wire-lengths 1\na 1\nb 1\nc 10\nu.n 3\nz 1\ny 2.5\n",
  });
  expect(atspeedJson(...args, "--block", "u")).toMatchObject({
    faults: "4",
    detected: "0",
    sampledUntestable: "3",
  });
  const weighted = atspeedJson(...args, "--weight", "wires", "--wire-lengths", file("wires.txt"));
  expect(weighted.testCoverage).toBeCloseTo(12.5 / (2 * 12.5 + 2 * 2 + 5));
  expect(atspeed(...args, "--min-coverage", "19.5%").status).toBe(0);
  expect(atspeed(...args, "--min-coverage", "19.5%", "--deduct", "1%").status).toBe(1);
});

test("a wire length file with a third column is refused as that", () => {
  const file = scratch({ "c.bench": "INPUT(a)\nOUTPUT(z)\nz=NOT(a)\n", "t.pat": "inputs a\n0 1\n" });
  for (const row of ["a 12.5 M1", "a,12.5,3", 'a;"12,5";"M1"']) {
    const lengths = scratch({ "w.txt": `${row}\n` })("w.txt");
    const args = [file("c.bench"), file("t.pat"), "--weight", "wires", "--wire-lengths", lengths];
    expect(atspeedError("estimate", ...args)).toContain('w.txt:1: the row of "a" has 3 columns');
  }
});

test("bad flags and files are refused", () => {
  const { file, args } = design({ "wires.txt": "net,length\na,1\nq,2\n" });
  expect(atspeedError(...args, "--weight", "wires", "--wire-lengths", file("wires.txt"))).toContain(
    "wires.txt:3",
  );
  expect(atspeedError(...args, "--weight", "delay")).toContain("--sdf");
  expect(atspeedError(...args, "--block", "nowhere")).toContain("nowhere");
  expect(atspeedError(...args, "--confidence", "1")).toContain("confidence");
});

test("on s1423 the interval holds refcheck's coverage on any number of threads, and the estimators stay below it", (context) => {
  needs(context, "data", "refcheck");
  const netlist = dataPath("iscas89", "bench", "s1423.bench");
  const patterns = scratch({ "r.pat": refcheck("random", netlist, "300", "1") })("r.pat");
  const detected = Number(refcheck("grade", netlist, "non-robust", patterns).split("\t")[0]);
  const result = atspeedJson("estimate", netlist, patterns, "--precision", "0.5%", "-j", "1");
  expect(atspeedJson("estimate", netlist, patterns, "--precision", "0.5%", "-j", "2")).toEqual(result);
  expect(result).toMatchObject({ detected: String(detected), precisionMet: true });
  expect([result.low < detected / 45_198, result.high > detected / 45_198]).toEqual([true, true]);
  const { estimator } = atspeedJson("grade", netlist, patterns, "--estimator", "heragu");
  expect(Number(estimator.detected)).toBeGreaterThan(0);
  expect(Number(estimator.detected)).toBeLessThan(detected);
});

test.for(["transition", "stuck-at"])(
  "%s faults: a sample brackets refcheck's coverage, and all of them give it",
  (model, context) => {
    needs(context, "data", "refcheck");
    const netlist = dataPath("iscas89", "bench", "s1238.bench");
    const patterns = scratch({ "r.pat": refcheck("random", netlist, "500", "1") })("r.pat");
    const testable = Number(refcheck("testable", netlist, model));
    const truth = Number(refcheck("grade", netlist, model, patterns).split("\t")[0]) / testable;
    const run = (rate: string) =>
      atspeedJson("estimate", netlist, patterns, "--model", model, "--rate", rate);
    const { low, high } = run("30%");
    expect([low < truth, high > truth]).toEqual([true, true]);
    expect(run("1").testCoverage).toBeCloseTo(truth, 12);
  },
);
