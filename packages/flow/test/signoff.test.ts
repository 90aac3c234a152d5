import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { classifyFaults, generateTests, gradeTests, loadChip } from "../src/index.js";
import { escapes, faultsCalled, programOf } from "./support/injection.js";

const library = readFileSync(new URL("../../netlist-io/test/cells.lib", import.meta.url));

const chipOf = (ports: string, body: string, more = "", options = {}) =>
  loadChip({
    netlist: `module top (${ports});\n${body}\nendmodule\n${more}`,
    libraries: [library],
    ...options,
  });

/** Three scan cells with a reset, behind a clock buffer and a gate. `g` computes nothing that `q0` does not. */
const scanChip = (options = {}) =>
  chipOf(
    "input clk, se, si, rn, a, b, output y, so",
    `BUF cb (.A(clk), .Y(ck)); ICG cg (.CK(ck), .E(b), .TE(se), .GCK(gck)); INV si_ (.A(se), .Y(run));
     SDFFR r0 (.CK(ck), .RUN(run), .T(si), .RN(rn), .D(d0), .Q(q0));
     SDFFR r1 (.CK(gck), .RUN(run), .T(q0), .RN(rn), .D(d1), .Q(q1));
     SDFF r2 (.CK(ck), .SE(se), .SI(q1), .D(d2), .Q(so), .QN(n2));
     XOR x0 (.A(a), .B(q0), .Y(d0)); XOR x1 (.A(q1), .B(n2), .Y(d1)); XOR x2 (.A(q0), .B(so), .Y(d2));
     part u (.q(so), .n(n2), .a(q1), .y(y));`,
    "module part (input q, n, a, output y); AND g (.A(q), .B(n), .Y(never)); XOR x (.A(never), .B(a), .Y(y)); endmodule",
    options,
  );

const rowsOf = (tests) =>
  [...tests.signoffCsv()]
    .join("")
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((row) => row.split(","));
const named = (tests, status) =>
  rowsOf(tests).flatMap((row) => (row[0] === status ? [`${row[2]} ${row[1]}`] : []));

const undetectedAmongDetected = (chip, tests) =>
  escapes(chip.flat, programOf(tests), faultsCalled("detected", tests));

test("stuck-at sign-off counts every pin, and loses none of a clean chip", async () => {
  const chip = await scanChip();
  const tests = await generateTests(chip, { model: "stuck-at", minSignoff: 1 });

  // 8 ports, and 2 + 4 + 2 + 3 * 6 + 5 * 3 pins.
  expect(tests.signoff).toMatchObject({ faults: 98n, coverage: 1, byCause: {}, assumes: undefined });
  expect(tests.failures).toEqual([]);
  expect(named(tests, "redundant")).toEqual([
    "u/g/A stuck-at-0",
    "u/g/B stuck-at-0",
    "u/g/Y stuck-at-0",
    "u/x/A stuck-at-0",
  ]);
  expect(undetectedAmongDetected(chip, tests)).toEqual([]);

  const { faults, detected, redundant } = tests.signoff;
  expect((await gradeTests(chip, tests)).signoff).toMatchObject({ faults, detected, redundant });
});

test("transition sign-off leaves out scan pins, and credits clocks and resets only where a test shows them", async () => {
  const chip = await scanChip();
  const tests = await generateTests(chip, { model: "transition" });

  expect(tests.signoff.faults).toBe(98n - 2n * 7n);
  expect(named(tests, "detected")).toEqual(
    expect.arrayContaining(["clk slow-to-rise", "r0/CK slow-to-fall", "r0/RN slow-to-fall"]),
  );
  expect(named(tests, "lost")).toContain("r0/RN slow-to-rise");
  expect(undetectedAmongDetected(chip, tests)).toEqual([]);
});

test("the list is the same whatever is held, constrained or targeted", async () => {
  const whole = (await generateTests(await scanChip(), { model: "stuck-at" })).signoff;
  const narrowed = [
    await generateTests(await scanChip({ ties: { a: 0 } }), { model: "stuck-at" }),
    await generateTests(await scanChip(), { model: "stuck-at", constraints: { rn: 1 } }),
    await generateTests(await scanChip(), { model: "stuck-at", faults: "stuck-at-0 stem a" }),
  ];

  for (const { signoff } of narrowed) {
    expect([signoff.faults, signoff.redundant]).toEqual([whole.faults, whole.redundant]);
    const lost = signoff.faults - signoff.redundant - signoff.detected;
    expect(lost).toBeGreaterThan(0n);
    for (const losses of [signoff.byCause, signoff.byModule])
      expect(Object.values(losses).reduce((a, b) => a + b)).toBe(lost);
  }
  expect(named(narrowed[1], "lost")).toContain("r0/RN stuck-at-1");
});

test("tests that the chip cannot apply never meet a sign-off figure", async () => {
  const plain = await chipOf("input clk, a, output y", "DFF r (.CK(clk), .D(a), .Q(y));");
  const assumed = await generateTests(plain, { model: "stuck-at", minSignoff: 0 });
  expect([assumed.testCoverage, assumed.signoff.assumes, assumed.failures.length]).toEqual([1, "scan", 1]);
  expect(assumed.summary().json.scanChain).toContain("cannot be applied");

  const enhanced = await generateTests(await scanChip(), {
    model: "transition",
    launch: "enhanced",
    minSignoff: 0,
  });
  expect([enhanced.signoff.assumes, enhanced.failures.length]).toEqual(["enhanced scan", 1]);
});

/** `before` is seen only by the box, `after` needs it, and `g` is redundant whatever the box does. */
const boxedChip = () =>
  chipOf(
    "input a, b, output y, z",
    `AND before (.A(a), .B(b), .Y(w)); BOX box (.I(w), .O(u)); XOR after (.A(a), .B(u), .Y(y));
     INV i (.A(b), .Y(n)); AND g (.A(b), .B(n), .Y(z));`,
    "",
    { blackBoxes: ["BOX"] },
  );

test("a fault behind a black box is blocked, and only a redundant one is untestable", async () => {
  const chip = await boxedChip();
  for (const result of [
    await generateTests(chip, { model: "stuck-at" }),
    await classifyFaults(chip, { model: "stuck-at" }),
  ]) {
    const faults = [...Array(Number(result.counts.total)).keys()];
    const having = (status) =>
      faults.filter((fault) => result.statusOf(fault) === status).map((fault) => result.nameOf(fault));

    expect(having("blocked")).toEqual(
      expect.arrayContaining(["stuck-at-1 pin before/A", "stuck-at-0 stem after/Y"]),
    );
    expect(having("untestable")).toContain("stuck-at-0 stem g/Y");
    expect(having("untestable").filter((name) => /before|after|box/.test(name))).toEqual([]);
    expect(result.testCoverage).toBeLessThan(0.5);
  }
  expect(Object.keys((await generateTests(chip, { model: "stuck-at" })).signoff.byCause)).toEqual([
    "black-box",
  ]);
});

test("a path beside an unknown value is blocked too", async () => {
  const chip = await boxedChip();
  for (const { counts } of [await generateTests(chip), await classifyFaults(chip)]) {
    // Both directions from a through the XOR; of the four paths to z, the two that end on a falling edge have no test.
    expect([counts.total, counts.blocked, counts.untestable]).toEqual([6n, 2n, 2n]);
  }
});
