import { readFileSync } from "node:fs";
import { CircuitBuilder, NetKind } from "@atspeed/circuit";
import { CircuitNames, parseNetlist, parseLiberty } from "@atspeed/netlist-io";
import { fuzz, allPathFaults, dataPath, needs, randomCircuit } from "@atspeed/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parsePathList, writePathList } from "../src/index.js";
import { randomVerilog, readDesign, sample } from "./designs.js";

const { circuit } = readDesign(sample("toggle.v"));
const TETRAMAX = `/* typed */ $path{ $name "p 1"; $cycle 10; $slack -0.5; $launch clk;
  $transition{ A[1] ^; U1/y v; // letter case differs
  r1/D =; } $condition { p 11; } }
$path { $transition { r0/Q v; u2/A v; u2/Y ^; y ^; } }`;
const TESSENT = 'PATH "p1" =\n PIN /r0/Q + ;\n PIN u1/B ; PIN u1/Y - ;\n PIN r1/D ;\nEND ;\n';

function read(text: string) {
  const warnings: string[] = [];
  const faults = parsePathList(text, circuit, { file: "f", onWarning: (message) => warnings.push(message) });
  const names = new CircuitNames(circuit);
  return {
    paths: faults.map((fault) => `${fault.rising ? "^" : "v"} ${names.path(fault).join(" ")}`),
    warnings,
  };
}

test("reads TetraMAX paths", () => {
  expect(read(TETRAMAX)).toEqual({
    paths: ["^ a[1] u1/A u1/Y r1/D", "v r0/Q u2/A u2/Y y"],
    warnings: [expect.stringContaining("the conditions of 1 path are ignored")],
  });
});

test("reads a Tessent path as both of its faults, and a repeated one once", () => {
  expect(read(TESSENT + TESSENT).paths).toEqual(["^ r0/Q u1/B u1/Y r1/D", "v r0/Q u1/B u1/Y r1/D"]);
});

test("reads the data paths of an OpenSTA report", () => {
  expect(read(sample("report.txt"))).toEqual({
    paths: ["v r0/Q u0/B u0/Y r0/D", "^ a[1] u2/C u2/Y y"],
    warnings: ["f:18: this path is left out: it ends in a recovery check."],
  });
});

test("writes and reads the frozen sample", async () => {
  const faults = parsePathList(sample("report.txt"), circuit);
  await expect([...writePathList(circuit, faults)].join("")).toMatchFileSnapshot("samples/version-1.paths");
  expect(parsePathList(sample("version-1.paths"), circuit)).toEqual(faults);
});

function expectRoundTrip(subject, label = "") {
  for (const fault of allPathFaults(subject).slice(0, 60)) {
    const text = [...writePathList(subject, [fault])].join("");
    expect(parsePathList(text, subject), label + text).toEqual([fault]);
  }
}

test("every fault reads back as itself and no other", () => {
  for (let seed = 0; seed < 100; seed++) expectRoundTrip(randomCircuit(seed), `seed ${seed}`);
  for (let seed = 0; seed < 10; seed++)
    expectRoundTrip(readDesign(randomVerilog(seed, "chains")).circuit, `seed ${seed}`);
});

test("names stay data, whatever they hold", () => {
  const name = fc.oneof(
    fc.string({ minLength: 1 }),
    fc.constantFrom("$path", "a//b", "/*", "v", "}", "a\nStartpoint: b"),
  );
  const property = fc.property(fc.uniqueArray(name, { minLength: 2, maxLength: 2 }), ([a, y]) =>
    expectRoundTrip(new CircuitBuilder().input(a).gate(NetKind.Not, y, [a]).output(y).build()),
  );
  fc.assert(property, { seed: 1 });
});

test.each([
  ["", "1: the file lists no path"],
  ["\nmodule top;", "2: this is not a list of paths"],
  [TETRAMAX.slice(0, -12), "4: the file ends inside a path"],
  [TETRAMAX.replace("u2/A", "u9/A"), '4: "u9/A" is no pin'],
  [TETRAMAX.replace("u2/Y ^", "u2/Y v"), '4: "u2/Y" cannot fall'],
  [TESSENT.replace("PIN r1", "PINS r1"), '4: "PINS" stands where'],
  [sample("report.txt").slice(0, -30), "30: the path that starts on line 25 has no data arrival time"],
  [sample("report.txt").replace(/r0|a\[1\]/g, "other"), "1: no path of the report can be tested"],
])("refuses case %#", (text, message) => {
  expect(() => read(text)).toThrow(`f:${message}`);
});

test.each([TETRAMAX, TESSENT, sample("report.txt")])(
  "refuses damaged list %# only with a located error",
  (text) => {
    expect(fuzz(text, (bytes, file) => parsePathList(bytes, circuit, { file }))).toBeGreaterThan(0.25);
  },
);

test("the data paths of a real OpenSTA report import", (context) => {
  needs(context, "data");
  const libraries = [parseLiberty(readFileSync(dataPath("liberty/sky130hd_tt.lib.gz")))];
  const caravel = parseNetlist(readFileSync(dataPath("flows/caravel/caravel_clocking.v")), { libraries });
  const warnings: string[] = [];
  const report = readFileSync(dataPath("flows/caravel/26-rcx_sta.max.rpt"));
  const faults = parsePathList(report, caravel, { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual(Array(2).fill(expect.stringContaining("clock gating check")));
  expect(faults.length).toBe(13);
});

/** One path of a report, from its rows of direction and name. */
const reported = (start: string, ...points: string[]) =>
  `Startpoint: ${start}\n${points.map((point) => ` 0.1 ${point} (cell)\n`).join("")} 0.1 data arrival time\n`;

test("a report may pass from one output of a cell to another", () => {
  const library = parseLiberty(`library (l) { cell (HA) {
    pin (A) { direction : input; } pin (B) { direction : input; }
    pin (CON) { direction : output; function : "!(A B)"; } pin (SN) { direction : output; function : "!(A^B)"; } } }`);
  const adder = parseNetlist(
    "module m (a, b, s, c); input a, b; output s, c; HA u (.A(a), .B(b), .CON(c), .SN(s)); endmodule",
    { file: "m.v", libraries: [library] },
  );

  const direct = parsePathList(reported("b", "^ b", "^ u/SN", "^ s"), adder);
  expect(direct).toHaveLength(1);
  expect(parsePathList(reported("b", "^ b", "v u/CON", "^ u/SN", "^ s"), adder)).toEqual(direct);
});

test("a reported path from a forwarded clock is left out, with a warning", () => {
  const forwarding = parseNetlist(
    `module m (clk, d, y, co); input clk, d; output y, co; reg q;
     always @(posedge clk) q <= d; not (y, d); not (co, clk); endmodule`,
    { file: "m.v" },
  );
  const warnings: string[] = [];
  const report = reported("clk", "v clk", "^ co") + reported("d", "^ d", "v y");

  expect(parsePathList(report, forwarding, { onWarning: (text) => warnings.push(text) })).toHaveLength(1);
  expect(warnings).toEqual([expect.stringContaining('no test can launch at "clk"')]);
});
