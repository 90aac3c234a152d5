import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { atspeed, atspeedError, atspeedJson, example, scratch } from "./cli.js";

const gcd = example("vhdl", "gcd.vhd");

test("infeasible gives counts, dead code, a worst case and a drawing", () => {
  const dot = scratch()("gcd.dot");
  const result = atspeedJson(
    "infeasible",
    gcd,
    "--generic",
    "width=4",
    "--loop-bound",
    "reduce=14",
    "--cost",
    "/==3",
    "--dot",
    dot,
  );
  const counts = { paths: "15", feasible: "6", infeasible: "9", unknown: "0" };
  expect(result).toMatchObject({
    ...counts,
    processes: [counts],
    deadCode: [{ file: gcd, line: 40, endLine: 40 }],
  });
  expect(result.processes[0].worstCase.bound).toBeLessThan(result.processes[0].worstCase.structuralBound);
  expect(readFileSync(dot, "utf8")).toMatch(/^digraph/);
});

test("infeasible prints witnesses and conflicts with their lines", () => {
  const { stdout } = atspeed("infeasible", gcd, "--generic", "width=3", "--list", "all");
  expect(stdout).toMatch(/feasible, from a = "[01]{3}"/);
  expect(stdout).toContain("gcd.vhd:39: x /= y");
  expect(stdout).toContain("needs --loop-bound 32=COUNT");
});

test("infeasible refuses a missing package and an unknown generic", () => {
  const file = scratch({
    "a.vhd": "\nuse work.parts.all; entity e is end; architecture a of e is begin end;",
  })("a.vhd");
  expect(atspeedError("infeasible", file)).toContain("a.vhd:2: the package work.parts is not known");
  expect(atspeedError("infeasible", gcd, "--generic", "depth=1")).toContain("The generics are: width");
});

test("infeasible takes libraries, and marks a worst case that is only a bound", () => {
  const path = scratch({
    "p.vhd": "package p is constant n : integer := 1; end;",
    "q.vhd": "package p is constant n : integer := 2; end;",
    "e.vhd": `library a; entity e is port (k : in integer); end; architecture r of e is begin
      process (k) variable x : integer; begin for i in 1 to 3 loop if i = a.p.n then x := k; end if; end loop; end process; end;`,
  });
  const [p, q, e] = ["p.vhd", "q.vhd", "e.vhd"].map((name) => path(name));
  expect(atspeedError("infeasible", p, q, e)).toContain("--library");
  expect(atspeedError("infeasible", p, e, "--library", `a=${q}`)).toContain("is none of the given files");
  const { stdout } = atspeed(
    "infeasible",
    p,
    q,
    e,
    "--library",
    `a=${p}`,
    "--library",
    `b=${q}`,
    "--list",
    "1",
  );
  expect(stdout).toContain("an upper bound: this witness costs 4");
});
