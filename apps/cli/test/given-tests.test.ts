import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { atspeed, atspeedError, atspeedJson, scratch } from "./cli.js";

const TOGGLE = "INPUT(a)\nOUTPUT(y)\nq = DFF(d)\nd = XOR(a, q)\ny = BUF(q)\n";
const PAIRS = "inputs a q\n00 11\n";
const transition = ["--model", "transition"];

test("no output replaces the tests or the lists that a command was given", () => {
  const file = scratch({ "c.bench": TOGGLE, "t.pat": PAIRS });
  const [design, given] = [file("c.bench"), file("t.pat")];
  for (const args of [
    ["atpg", design, "--model", "stuck-at", "--top-up", given, "-o", given],
    ["atpg", design, ...transition, "--faults", given, "-o", given],
    ["atpg", design, "--model", "iddt-path", "--candidates", given, "--report", given],
    ["estimate", design, "other.pat", "--paths", given, "--report", given],
  ])
    expect(atspeedError(...args)).toContain("would replace an input");
  expect(readFileSync(given, "utf8")).toBe(PAIRS);
});

test("a sequence may leave the captured state as x", () => {
  const file = scratch({
    "c.bench": TOGGLE,
    "x.pat": "inputs a q\n00\n1x\n0x\n01\n",
    "all.pat": "inputs a q\n00\n10\n01\n01\n",
  });
  const grade = (name) =>
    atspeedJson("grade", file("c.bench"), file(name), ...transition, "--launch", "capture");
  expect(grade("x.pat")).toEqual(grade("all.pat"));
});

test("single vectors among pairs are pointed out", () => {
  const file = scratch({ "c.bench": TOGGLE, "t.pat": `${PAIRS}01\n10\n` });
  expect(atspeed("grade", file("c.bench"), file("t.pat"), ...transition).stderr).toContain(
    "2 rows of one vector",
  );
});

test("a wrong response in the tests to top up fails the check", () => {
  const file = scratch({ "c.bench": TOGGLE, "t.pat": "inputs a q\noutputs y\n00 11 : 0\n" });
  expect(atspeed("atpg", file("c.bench"), ...transition, "--top-up", file("t.pat")).status).toBe(1);
});

test("an estimate refuses STIL of another mode, and reads it behind a long comment", () => {
  const file = scratch({ "c.bench": TOGGLE });
  const [design, mode] = [file("c.bench"), [...transition, "--launch", "capture"]];
  atspeedJson("atpg", design, ...mode, "-o", file("t.stil"));
  const stil = scratch({ "t.stil": "// licence\n".repeat(4000) + readFileSync(file("t.stil"), "utf8") })(
    "t.stil",
  );
  expect(atspeedJson("estimate", design, stil, ...mode)).toMatchObject({ testCoverage: 1 });
  expect(atspeedError("estimate", design, stil, ...mode, "--hold-inputs")).toMatch(
    /test \d+ cannot be applied/,
  );
});

test("a side input that may hide a late transition does so for the supply current", () => {
  const file = scratch({
    "c.bench": "INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = AND(a, b)\n",
    "x.pat": "inputs a b\n11 0x\n",
    "1.pat": "inputs a b\n11 01\n",
  });
  const detected = (name) =>
    atspeedJson(
      "grade",
      file("c.bench"),
      file(name),
      "--model",
      "iddt-path",
      "--detection-rule",
      "propagation",
    ).detected;
  expect([detected("x.pat"), detected("1.pat")]).toEqual(["0", "1"]);
});
