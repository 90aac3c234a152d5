import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { atspeed, atspeedError, atspeedJson, bin, example, scratch } from "./cli.js";

const counter = example("counter.bench");
const HEADER = "inputs enable clear q0 q1 q2 q3\n";

test("atpg writes what classify and grade confirm, the same with any number of threads", () => {
  const path = scratch();
  const mode = ["--launch", "capture", "--constrain", "clear=0"];
  const made = atspeedJson("atpg", counter, ...mode, "--responses", "-o", path("a.pat"), "--jobs", "1");
  expect(atspeedJson("atpg", counter, ...mode, "--responses", "-o", path("b.pat"), "--jobs", "2")).toEqual(
    made,
  );
  expect(readFileSync(path("b.pat"))).toEqual(readFileSync(path("a.pat")));
  expect(made).toMatchObject({
    faults: "74",
    aborted: "0",
    testCoverage: 1,
    faultCoverage: made.detected / 74,
  });
  expect(atspeedJson("classify", counter, ...mode)).toMatchObject({
    testable: made.detected,
    robust: made.robust,
  });
  const { detected, robust, pairs } = made;
  expect(atspeedJson("grade", counter, path("a.pat"), ...mode)).toMatchObject({
    detected,
    robust,
    pairs,
    compared: 9 * pairs,
    mismatches: 0,
  });
});

test("a failed check gives status 1, and still the result", () => {
  const path = scratch({
    "a.pat": `${HEADER}outputs carry q0 q0\n100001 101001 : 110\n100001 101001 : 111\n`,
  });
  const wrong = atspeed("grade", counter, path("a.pat"), "--json");
  expect([wrong.status, JSON.parse(wrong.stdout).mismatches]).toEqual([1, 1]);
  expect(wrong.stderr).toContain("a.pat:4: flip-flop q0 is 0, expected 1");
  const low = atspeed("atpg", counter, "--longest", "1", "--min-coverage", "99%", "-o", path("b.pat"));
  expect([low.status, low.stderr]).toEqual([
    1,
    expect.stringContaining("below the 99.00% of --min-coverage"),
  ]);
  expect(atspeed("grade", counter, path("b.pat"), "--min-coverage", "0.01").status).toBe(0);
});

test.each([
  [["--launch", "capture"], '"q0" is 0 in v2, but launch on capture makes it 1'],
  [["--hold-inputs"], '"enable" is 0 in v2, but holding the inputs makes it 1'],
  [["--constrain", "enable=0"], '"enable" is 1 in v1, but its constraint makes it 0'],
])("grade %j refuses a pair that it could not apply", (mode, problem) => {
  const path = scratch({ "a.pat": `${HEADER}000000 00xxxx\n100000 000000\n` });
  expect(atspeedError("grade", counter, path("a.pat"), ...mode)).toContain(
    `a.pat:3: the test cannot be applied: ${problem}`,
  );
});

test("a sequence of vectors is graded as consecutive pairs", () => {
  const path = scratch({
    "a.pat": `${HEADER}100000\n101000\n100100\n`,
    "b.pat": `${HEADER}100000 101000\n101000 100100\n`,
  });
  expect(atspeedJson("grade", counter, path("a.pat"))).toEqual(atspeedJson("grade", counter, path("b.pat")));
});

test("the status list has a row per fault, and a flag of another model is refused", () => {
  const path = scratch();
  const { faults } = atspeedJson("classify", counter, "--model", "transition", "--status-csv", path("a.csv"));
  expect(readFileSync(path("a.csv"), "utf8").trim().split("\n").length).toBe(Number(faults) + 1);
  expect(atspeedError("atpg", counter, "--model", "stuck-at", "--longest", "3")).toContain(
    "--longest applies to --model",
  );
});

/** An array multiplier: far too many paths to finish. */
function multiplier(width: number) {
  const lines = Array.from({ length: width }, (_, bit) => `INPUT(a${bit})\nINPUT(b${bit})`);
  const gate = (kind: string, ...inputs: string[]) =>
    `n${lines.push(`n${lines.length + 1} = ${kind}(${inputs})`)}`;
  const sums: string[] = [];
  for (let row = 0; row < width; row++) {
    let carry = "";
    for (let bit = 0; bit < width; bit++) {
      const terms = [gate("AND", `a${bit}`, `b${row}`), sums[row + bit], carry].filter(Boolean);
      const both = terms.flatMap((term, at) => terms.slice(0, at).map((other) => gate("AND", term, other)));
      [sums[row + bit], carry] = [gate("XOR", ...terms), both.length > 0 ? gate("OR", ...both) : ""];
    }
    sums[row + width] = carry;
  }
  return [...lines, ...sums.filter(Boolean).map((sum) => `OUTPUT(${sum})`)].join("\n");
}

test("the time limit ends a run with what it has found", () => {
  const path = scratch({ "m.bench": multiplier(12) });
  const { stopped, faults, testable, untestable, aborted } = atspeedJson(
    "classify",
    path("m.bench"),
    "--time-limit",
    "0.5",
  );
  expect([stopped, BigInt(testable) + BigInt(untestable) + BigInt(aborted)]).toEqual([
    "time-limit",
    BigInt(faults),
  ]);
});

test("Ctrl-C writes the tests found so far", async () => {
  // The warning about the undriven net shows that the run has begun.
  const path = scratch({ "m.bench": `${multiplier(12)}\ndangling = NOT(undriven)\n` });
  const child = spawn(process.execPath, [
    bin,
    "atpg",
    path("m.bench"),
    "--longest",
    "100000",
    "-o",
    path("m.pat"),
    "--json",
  ]);
  onTestFinished(() => void child.kill("SIGKILL"));
  let stdout = "";
  child.stdout.on("data", (data) => (stdout += data));
  await once(child.stderr, "data");
  setTimeout(() => child.kill("SIGINT"), 500);
  expect(await once(child, "close")).toEqual([0, null]);
  const { stopped, detected, pairs } = JSON.parse(stdout);
  expect(stopped).toBe("interrupt");
  expect(atspeedJson("grade", path("m.bench"), path("m.pat"))).toMatchObject({ detected, pairs });
});

test("--verify proves the untestable line faults again, and changes no result", () => {
  const mode = ["--model", "transition", "--launch", "capture", "--constrain", "clear=0"];
  for (const command of ["classify", "atpg"]) {
    const plain = atspeedJson(command, counter, ...mode);
    expect(plain.untestable).not.toBe("0");
    expect(atspeedJson(command, counter, ...mode, "--verify")).toEqual(plain);
  }
  expect(atspeedError("atpg", counter, "--verify")).toContain("--verify");
});
