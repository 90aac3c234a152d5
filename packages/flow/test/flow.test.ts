import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { InputError } from "@atspeed/circuit";
import { PathSet } from "@atspeed/pathsets";
import { describe, expect, test } from "vitest";
import * as flow from "../src/index.js";

const read = (name) => readFileSync(new URL(`../../../examples/${name}`, import.meta.url));
const chip = await flow.loadChip({ netlist: read("counter.bench") });
const adder = await flow.loadChip({ netlist: read("adder4.bench") });
const captured = await flow.generateTests(chip, { model: "transition", launch: "capture" });
const asFile = (tests) => Buffer.concat([...flow.writePatterns(chip, tests, { responses: true })]);

const LISTED = ["transition", "stuck-at", "iddt-gate", "iddt-open"];

describe("wrong use", () => {
  const typo = { lauch: "capture" };

  test.each([
    ["loadChip", () => flow.loadChip({ netlist: "", ...typo })],
    ["classifyFaults", () => flow.classifyFaults(chip, typo)],
    ["generateTests", () => flow.generateTests(chip, typo)],
    ["gradeTests", () => flow.gradeTests(chip, captured, typo)],
    ["estimateCoverage", () => flow.estimateCoverage(chip, captured, typo)],
    ["readTests", () => flow.readTests(chip, "", typo)],
    ["findLongestPaths", () => flow.findLongestPaths(chip, typo)],
    ["selectPaths", () => flow.selectPaths(chip, typo)],
    ["simulateCurrent", () => flow.simulateCurrent(chip, captured, typo)],
    ["transformChip", () => flow.transformChip(chip, typo)],
    ["buildMultiplier", () => flow.buildMultiplier(4, typo)],
    ["findInfeasiblePaths", () => flow.findInfeasiblePaths([], typo)],
    ["writeStil", async () => flow.writeStil(chip, captured, typo)],
    ["writeTestbench", async () => flow.writeTestbench(chip, captured, typo)],
    ["writePatterns", async () => flow.writePatterns(chip, captured, typo)],
    ["convertKeepingCells", () => flow.convertKeepingCells(typo)],
    ["writeNetlist", async () => flow.writeNetlist(chip, typo)],
  ])("%s refuses an unknown option", async (name, call) => {
    await expect(call()).rejects.toThrow(`${name} has no option "lauch"`);
  });

  test.each([
    ["You may mean `launch`", () => flow.generateTests(chip, typo)],
    ['`model` cannot be "stuck"', () => flow.classifyFaults(chip, { model: "stuck" })],
    ["`detections` does not apply to path faults", () => flow.generateTests(chip, { detections: 2 })],
    ["`all` cannot be used with `longest`", () => flow.generateTests(chip, { all: true, longest: 3 })],
    ["`minCoverage` cannot be 99", () => flow.generateTests(chip, { minCoverage: 99 })],
    ["looks like a path", () => flow.loadChip({ netlist: "designs/chip.v" })],
    ["an input is missing", () => flow.loadChip({})],
    ["not 0 or 1", () => flow.classifyFaults(chip, { constraints: { enable: "0" } })],
    ["the tests do not fit", () => flow.gradeTests(adder, captured)],
    ["not tests with a mode", () => flow.gradeTests(chip, captured.pairs)],
    ["not tests with a mode", () => flow.gradeTests(chip, { pairs: captured.pairs })],
    ["carry their own mode", () => flow.estimateCoverage(chip, captured, { launch: "shift" })],
    ["launch mode is not known", () => flow.estimateCoverage(chip, asFile(captured))],
    ["launch mode is not known", () => flow.readTests(chip, asFile(captured))],
    ["cannot be applied", () => flow.gradeTests(chip, { ...captured, mode: { launch: "shift" } })],
  ])("%s", async (message, call) => {
    const error = await call().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
  });

  test("single vectors are not graded as if they launched", async () => {
    const vectors = await flow.generateTests(chip, { model: "stuck-at" });
    await expect(flow.gradeTests(chip, vectors, { model: "transition" })).rejects.toThrow("launch nothing");
  });
});

describe("tests carry their mode and model", () => {
  test("an estimate over every fault gives the generator's test coverage, which another launch does not", async () => {
    const sample = { sample: 10_000 };
    const estimate = await flow.estimateCoverage(chip, captured, sample);
    expect(estimate).toMatchObject({ model: "transition", mode: { launch: "capture" } });
    expect(estimate.testCoverage).toBeCloseTo(captured.testCoverage, 12);

    const asEnhanced = { ...sample, model: "transition", launch: "enhanced" };
    const other = await flow.estimateCoverage(chip, asFile(captured), asEnhanced);
    expect(other.testCoverage).toBeLessThan(captured.testCoverage);
  });

  test("topping up keeps the mode, and adds nothing to a complete set", async () => {
    const topped = await flow.generateTests(chip, { topUp: captured });
    expect(topped).toMatchObject({ model: "transition", mode: { launch: "capture" } });
    expect(topped.pairs).toEqual(captured.pairs);
  });

  test("a pattern file, its gzip and STIL read back as the same tests", async () => {
    const stil = [...flow.writeStil(chip, captured)].join("");
    for (const file of [asFile(captured), gzipSync(asFile(captured)), stil]) {
      const again = await flow.readTests(chip, file, { launch: "capture" });
      expect(again.pairs).toEqual(captured.pairs);
      expect(again.comparison).toMatchObject({ mismatches: 0 });
    }
  });
});

describe("one result shape", () => {
  test.each([...LISTED, "path"])("%s: the statuses add up, and the three jobs agree", async (model) => {
    const classes = await flow.classifyFaults(chip, { model, launch: "capture" });
    const tests = await flow.generateTests(chip, { model, launch: "capture" });
    const grade = await flow.gradeTests(chip, tests);
    const faults =
      model === "path" ? [...PathSet.all(chip.circuit)] : [...Array(Number(tests.counts.total)).keys()];

    for (const result of [classes, tests, grade]) {
      const { total, ...parts } = result.counts;
      expect(BigInt(faults.length)).toBe(total);
      for (const [status, count] of Object.entries(parts)) {
        expect(faults.filter((fault) => result.statusOf(fault) === status)).toHaveLength(Number(count));
      }
      expect([...result.statusCsv()].join("").trim().split("\n")).toHaveLength(faults.length + 1);
    }

    for (const fault of faults) {
      const isTestable = classes.statusOf(fault) === "testable";
      expect(tests.statusOf(fault)).toBe(isTestable ? "detected" : "untestable");
      expect(grade.statusOf(fault)).toBe(isTestable ? "detected" : "undetected");
    }
    expect(new Set(faults.map(tests.nameOf)).size).toBe(faults.length);
    expect(tests.testCoverage).toBe(1);
    expect(classes.faultCoverage).toBe(grade.faultCoverage);
  });

  test("a failed check is in the result, under the option's name", async () => {
    const grade = await flow.gradeTests(
      chip,
      { ...captured, pairs: captured.pairs.slice(0, 1) },
      { minCoverage: 1 },
    );
    expect(grade.failures).toEqual([expect.stringContaining("below the 100.00% of `minCoverage`")]);
  });

  test("a stopped job says why", async () => {
    const timedOut = AbortSignal.abort(new DOMException("", "TimeoutError"));
    expect((await flow.classifyFaults(chip, { signal: timedOut })).stopped).toBe("time-limit");
    expect((await flow.classifyFaults(chip, { signal: AbortSignal.abort() })).stopped).toBe("interrupt");
    expect(captured.stopped).toBeUndefined();
  });
});

test("what a job makes can go into the next", async () => {
  const multiplier = await flow.buildMultiplier("x^4+x+1");
  expect((await flow.gradeTests(multiplier, multiplier.tests)).faultCoverage).toBe(1);

  const longest = await flow.findLongestPaths(adder, { longest: 4, testable: true });
  const tests = await flow.generateTests(adder, { paths: [...longest.pathList()].join("") });
  expect(tests.targeted).toBe(4n);
  expect(await flow.writeReport(tests)).toContain("the listed paths (`paths`)");

  const dual = await flow.transformChip(adder, { to: "de-morgan", verify: tests });
  expect(dual.failures).toEqual([]);
  expect(dual.summary().json.verify).toMatchObject({ equivalence: "equivalent", robust: { lost: 0n } });
});
