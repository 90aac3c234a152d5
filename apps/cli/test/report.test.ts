import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { atspeedError, atspeedJson, example, scratch } from "./cli.js";

const adder = example("adder4.bench");

/** Runs a command with --report. Returns its JSON and its page. */
function reported(...args: string[]) {
  const file = scratch()("report.html");
  const json = atspeedJson(...args, "--report", file);
  return { json, page: readFileSync(file, "utf8") };
}

test("the pages of a test set show what the commands print", () => {
  const patterns = scratch()("adder.pat");
  const { json, page } = reported("atpg", adder, "-o", patterns);
  expect(page).toContain(`<dt>Detected</dt><dd>${json.detected}</dd>`);
  expect(page).toContain(`detected, robust <b>${json.robust}</b>`);
  for (const title of ["Coverage against pattern count", "Faults by length", "The longest paths"])
    expect(page).toContain(`<h2>${title}</h2>`);
  expect(reported("estimate", adder, patterns).page).toContain(`detected <b>${json.detected}</b>`);
  expect(reported("iddt", adder, patterns, "--pair", "1").page).toContain("data:image/svg+xml,");
});

test("a false path is drawn with its contradiction, and names stay text", () => {
  const netlist = "INPUT(a)\nINPUT(<b>)\nOUTPUT(y)\nn = AND(a, <b>)\ny = OR(n, <b>)\n";
  const file = scratch({ "false.bench": netlist })("false.bench");
  for (const command of ["classify", "paths"]) {
    const { page } = reported(command, file);
    expect(page).toMatch(/class="side conflict"><title>[^<]+: needs 1</);
    expect(page).toMatch(/class="side conflict"><title>[^<]+: needs 0</);
    expect(page).not.toContain("<title><b>");
  }
});

test("a drawing shows the values that a launch on capture dictates", () => {
  const netlist = "INPUT(a)\nINPUT(b)\nOUTPUT(y)\nq = DFF(b)\ny = AND(a, q)\n";
  const { page } = reported("paths", scratch({ "q.bench": netlist })("q.bench"), "--launch", "capture");
  expect(page).toMatch(/<title>q: [01x]→1</);
  expect(page).not.toMatch(/→x</);
});

test.each(["transition", "iddt-gate", "iddt-path"])("the page of %s has its coverage curve", (model) => {
  expect(reported("atpg", adder, "--model", model).page).toContain("Coverage against pattern count");
});

test("select shows its segments", () => {
  const { json, page } = reported("select", adder);
  expect(page).toContain(`covered <b>${json.covered}</b>`);
});

test("dead VHDL is marked in its source", () => {
  const vhdl = `entity e is port (a : in integer range 0 to 9; y : out bit); end;
architecture r of e is begin process (a) begin
  y <= '0';
  if a > 5 and a < 3 then
    y <= '1';
  end if;
end process; end;`;
  const { page } = reported("infeasible", scratch({ "e.vhd": vhdl })("e.vhd"));
  expect(page.match(/<li class="marked">.*?<\/li>/g)).toEqual([expect.stringMatching(/1.*never runs/)]);
});

test("the page never replaces an input", () => {
  const file = scratch({ "a.bench": readFileSync(adder) })("a.bench");
  expect(atspeedError("classify", file, "--report", file)).toContain("would replace an input");
});
