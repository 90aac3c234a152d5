import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { atspeed, atspeedError, atspeedJson, example, scratch } from "./cli.js";

const FIG_26 =
  "INPUT(x1)\nINPUT(x2)\nINPUT(x3)\nINPUT(x4)\nOUTPUT(z1)\nOUTPUT(z2)\nn1=AND(x1,x2)\nn2=NOT(n1)\n" +
  "n3=OR(n1,x3)\nn4=AND(n2,n3)\nn5=AND(n3,x4)\nz1=BUFF(n4)\nz2=BUFF(n5)\n";
const PATTERNS = "# atspeed patterns 1\ninputs x1 x2 x3 x4\n1100 0100\n";

it.each(["iddt-gate", "iddt-open", "iddt-path"])("grades what it generated for %s", (model) => {
  const file = scratch();
  const args = ["--model", model, "--launch", "capture"];
  const made = atspeedJson("atpg", example("counter.bench"), ...args, "-o", file("t.pat"));
  expect(Number(made.detected)).toBeGreaterThan(0);
  expect(made).toMatchObject({ aborted: "0", testCoverage: 1 });
  expect(atspeedJson("grade", example("counter.bench"), file("t.pat"), ...args)).toMatchObject({
    faults: made.faults,
    detected: made.detected,
  });
  expect(atspeedJson("classify", example("counter.bench"), ...args)).toMatchObject({
    testable: made.detected,
    untestable: made.untestable,
  });
});

it("writes the same patterns on any number of threads", () => {
  const file = scratch();
  for (const jobs of ["1", "2"]) {
    atspeedJson(
      "atpg",
      example("adder4.bench"),
      "--model",
      "iddt-open",
      "--procedure",
      "five-valued",
      "--jobs",
      jobs,
      "-o",
      file(`${jobs}.pat`),
    );
  }
  expect(readFileSync(file("1.pat"), "utf8")).toBe(readFileSync(file("2.pat"), "utf8"));
});

it("lists each open, and estimates from that list", () => {
  const file = scratch({ "c.bench": FIG_26, "t.pat": PATTERNS });
  const args = [file("c.bench"), file("t.pat"), "--model", "iddt-open"];
  const { faults, detected } = atspeedJson("grade", ...args, "--status-csv", file("s.csv"));
  expect(readFileSync(file("s.csv"), "utf8")).toContain("x1,stem,detected,1");
  expect(atspeedJson("estimate", ...args, "--faults", file("s.csv"))).toMatchObject({ faults, detected });
});

it("takes gate delays and candidates for paths", () => {
  const file = scratch({ "c.bench": FIG_26, "t.pat": PATTERNS, "d.txt": "n3 3\nn4 2\n" });
  const args = ["--model", "iddt-path", "--gate-delays", file("d.txt")];
  expect(atspeedJson("grade", file("c.bench"), file("t.pat"), ...args)).toMatchObject({
    detected: "5",
    exact: true,
    toEndpoints: { detected: "1" },
  });
  const choosing = ["atpg", file("c.bench"), ...args, "--candidates", file("t.pat")];
  expect(atspeed(...choosing, "--target", "90%").stderr).toContain("do not reach the target");
  atspeedError(...choosing, "-o", file("t.pat"));
  atspeedError(...choosing, "--max-events", "2");
  expect(readFileSync(file("t.pat"), "utf8")).toBe(PATTERNS);
});

it("gives the lists of Fig. 27, for all paths and for chosen ones", () => {
  const file = scratch({ "c.bench": FIG_26, "t.pat": `${PATTERNS}1110 0110\n`, "d.txt": "n3 3\nn4 2\n" });
  const model = ["--model", "iddt-path", "--gate-delays", file("d.txt")];
  const args = [file("c.bench"), file("t.pat"), ...model];
  expect(atspeedJson("iddt", ...args, "--list-faults", "--path-ends", "endpoints").pairs).toMatchObject([
    { detectedFaults: ["fall x1 n1 n3 n4 z1"] },
    { detectedFaults: ["fall x1 n1 n2 n4 z1"] },
  ]);

  const { faults } = atspeedJson("grade", ...args, "--status-csv", file("s.csv"));
  const rows = readFileSync(file("s.csv"), "utf8").trim().split(/\r?\n/);
  expect(rows).toHaveLength(Number(faults) + 1);
  expect(rows).toEqual(
    expect.arrayContaining(["detected,fall,x1 n1 n2 n4 z1,2", "detected,fall,x1 n1 n3,1"]),
  );

  atspeedJson("paths", file("c.bench"), "--longest", "3", "-o", file("p.paths"));
  expect(atspeedJson("grade", ...args, "--paths", file("p.paths"))).toMatchObject({ faults: "3" });
  const bySolver = ["atpg", file("c.bench"), ...model, "--longest", "2", "--max-pairs", "1"];
  expect(atspeedJson(...bySolver)).toMatchObject({ faults: "2", detected: "2" });
});

it.each(["switching", "propagation"])("estimates the test coverage of paths under the %s rule", (rule) => {
  const file = scratch({ "c.bench": FIG_26, "t.pat": PATTERNS });
  const args = [file("c.bench"), file("t.pat"), "--model", "iddt-path", "--detection-rule", rule];
  const { testable } = atspeedJson("classify", ...args.toSpliced(1, 1));
  const exact = Number(atspeedJson("grade", ...args).detected) / Number(testable);
  const whole = atspeedJson("estimate", ...args);
  for (const end of [whole.low, whole.high]) expect(end).toBeCloseTo(exact, 12);
  const { low, high } = atspeedJson("estimate", ...args, "--max-pairs", "3", "--sample", "20");
  expect(low).toBeLessThan(exact);
  expect(high).toBeGreaterThan(exact);
  expect(atspeedError("estimate", file("c.bench"), file("t.pat"), "--detection-rule", rule)).toContain(
    "applies to",
  );
});

it.each(["iddt-gate", "iddt-open", "iddt-path", "transition"])(
  "launches from the inputs alone for %s",
  (model) => {
    const file = scratch({
      "c.bench": "INPUT(a)\nOUTPUT(z)\nn=NOT(q)\nq=DFF(n)\nm=NOT(a)\nz=AND(m,q,p)\np=DFF(q)\n",
    });
    const args = ["--model", model, "--launch", "capture"];
    const clocked = atspeedJson("classify", file("c.bench"), ...args);
    const made = atspeedJson("atpg", file("c.bench"), ...args, "--input-launch", "-o", file("t.pat"));
    expect(Number(made.detected)).toBeGreaterThan(Number(clocked.testable));
    expect(atspeedJson("estimate", file("c.bench"), file("t.pat"), ...args, "--input-launch")).toMatchObject({
      detected: made.detected,
      low: 1,
    });
  },
);
