import { dataPath, needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { atspeed, atspeedError, atspeedJson, example, scratch } from "./cli.js";

test("help lists the commands, and each has examples", () => {
  const { status, stdout } = atspeed("--help");
  expect(status).toBe(0);
  for (const command of ["stats", "classify", "atpg", "grade"]) expect(stdout).toContain(`\n  ${command} `);
  expect(atspeed("grade", "--help").stdout).toMatch(/Examples:\n {2}atspeed grade /);
});

test("--help shows the flags of an ordinary run, and --help-all the rest too", () => {
  const [short, full] = ["--help", "--help-all"].map((flag) => atspeed("atpg", flag));
  expect([short.status, full.status]).toEqual([0, 0]);
  for (const { stdout } of [short, full]) expect(stdout).toContain("--launch <mode>");
  expect(short.stdout.split("\n").length).toBeLessThan(70);
  expect(short.stdout).not.toContain("--cell-alias");
  expect(full.stdout).toContain("--cell-alias");
  expect(atspeedError("atpg", "a.v", "--cell-alais", "a=b")).toContain("Did you mean --cell-alias?");
});

test("a message of the library names flags, not its options", () => {
  expect(atspeedError("transform", example("adder4.bench"), "--to", "rgn", "--gate", "s0")).toContain(
    "--to rgn converts the whole circuit. Leave out --gate.",
  );
});

test("stats prints a table, or one JSON object", () => {
  expect(atspeed("stats", example("counter.bench")).stdout).toMatch(/^Flip-flops +4$/m);
  expect(atspeedJson("stats", example("counter.bench"))).toMatchObject({ inputs: 2, outputs: 5, gates: 13 });
});

test("bad input gives status 2, its place and no stack trace", () => {
  const path = scratch({ "bad.bench": "INPUT(a)\nOUTPUT(y)\ny = AND(a, b)\n" });
  expect(atspeedError("stats", path("bad.bench"))).toContain('bad.bench:3: net "b" has no driver');
  expect(atspeedError("stats", path("absent.v"))).toContain(
    "absent.v: cannot read the file: there is no such",
  );
  expect(atspeedError("atpg", path("bad.bench"), "--jobs", "0")).toContain("Give a whole number");
  expect(JSON.parse(atspeed("stats", path("bad.bench"), "--json").stdout).error.line).toBe(3);
});

test("convert keeps the circuit, and prints what stats does", () => {
  const path = scratch();
  const stats = atspeedJson("convert", example("counter.bench"), "-o", path("counter.v.gz"));
  expect(stats).toMatchObject({ paths: "37", pathFaults: "74" });
  expect(atspeedJson("stats", path("counter.v.gz"))).toMatchObject(stats);
  expect(atspeedError("convert", example("counter.bench"), "-o", path("counter.txt"))).toContain(
    "no netlist format",
  );
});

test("stats gives the counts of the benchmark circuits", (context) => {
  needs(context, "data");
  expect(atspeedJson("stats", dataPath("iscas85/bench/c6288.bench")).pathFaults).toBe(
    "197886883476589874476",
  );
  expect(atspeedJson("stats", dataPath("iscas85/bench/c432.bench")).lines).toBe(432);
});
