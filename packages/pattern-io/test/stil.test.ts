import { readFileSync } from "node:fs";
import { parseDesign, parseLiberty } from "@atspeed/netlist-io";
import { fuzz, dataPath, needs, randomCircuit, randomTestMode } from "@atspeed/testing";
import { expect, test } from "vitest";
import { parseStil, stilWriter } from "../src/index.js";
import { randomPairs, randomVerilog, readDesign, sample } from "./designs.js";

const toggle = readDesign(sample("toggle.v"));
const foreign = sample("foreign.stil");
const digits = ({ pairs }) => pairs.map(({ v1, v2 }) => `${v1.join("")} ${v2.join("")}`);

test.each([
  ["traced chains", (seed: number) => readDesign(randomVerilog(seed, "chains"))],
  ["an assumed chain on real ports", (seed: number) => readDesign(randomVerilog(seed, "regs"))],
  ["a bare circuit", (seed: number) => ({ circuit: randomCircuit(seed) })],
])("STIL for %s reads back to the same tests", (_, make) => {
  let compared = 0;
  for (let seed = 0; seed < 40; seed++) {
    const design = make(seed);
    const drawn = randomTestMode(seed, design.circuit);
    const mode = { ...drawn, static: drawn.launch === "enhanced" };
    const pairs = randomPairs(design.circuit, mode, seed, 6).map(({ v1, v2 }) => ({
      v1: mode.static ? v2 : v1,
      v2,
    }));
    const read = parseStil([...stilWriter(design, mode)(pairs)].join(""), design);
    expect(digits(read), `seed ${seed}`).toEqual(digits({ pairs }));
    expect(read).toMatchObject({ ungraded: 0, comparison: { mismatches: 0, unconfirmed: 0 } });
    if (!mode.maskOutputs) expect(read.masked).toBe(0);
    compared += read.comparison.compared;
  }
  expect(compared).toBeGreaterThan(300);
});

test("writes and reads the frozen sample", async () => {
  const mode = { launch: "shift", period: 2.5 } as const;
  const pairs = randomPairs(toggle.circuit, mode, 1, 2);
  await expect([...stilWriter(toggle, mode)(pairs)].join("")).toMatchFileSnapshot("samples/version-2.stil");
  for (const name of ["version-1.stil", "version-2.stil"])
    expect(digits(parseStil(sample(name), toggle))).toEqual(digits({ pairs }));
});

test.each([
  [
    "scan enable off",
    "V { se = 1; }",
    "V { se = 0; }",
    '26: a Shift block does not shift the chains: "se" is not 1',
  ],
  [
    "the reset on",
    "all_in = 01\\r4 N",
    "all_in = 00\\r4 N",
    '26: a Shift block does not shift the chains: "rn" is not 1',
  ],
])("grades nothing that is shifted with %s", (_, from, to, warning) => {
  const warnings: string[] = [];
  const read = parseStil(foreign.replace(from, to), toggle, {
    onWarning: (message) => warnings.push(message),
  });
  expect(read.pairs).toEqual([]);
  expect(read.comparison.mismatches + read.comparison.unconfirmed).toBeGreaterThan(0);
  expect(warnings).toContain(`line ${warning}.`);
});

const SHIFT = 'V { clk = P; si = #; "_so" = #; }';
test.each([
  ["unrolled shifts", `Shift { ${SHIFT} }`, SHIFT + SHIFT],
  ["a shift before the Shift block", `Shift { ${SHIFT} }`, `${SHIFT} Shift { ${SHIFT} }`],
  ["a percent sign and a join", '"_po" = ##;', '"_po" = XX; "_po" = \\j %%;'],
  ["parentheses", `'"all_in" - si'`, "'all_in - (si + rn - (rn))'"],
  ["a supply", "Signals { clk In;", "Signals { VDD Supply; clk In;"],
  [
    "times from a Spec",
    /Timing \{([^]*?)'45ns'/,
    "Spec s { Category c { t = '9e1ns'; } } Timing {$1'(t + 0.01us) / 2 - 5ns'",
  ],
  [
    "a burst that leaves a pattern out",
    "Pattern p {",
    "PatternBurst b { PatList { p; } } PatternExec { PatternBurst b; } Pattern q { Stop; } Pattern p {",
  ],
])("reads the same tests with %s", (_, from, to) => {
  const changed = foreign.replace(from, to);
  const read = parseStil(changed, toggle);
  expect(changed).not.toBe(foreign);
  expect(digits(read)).toEqual(["0101 1111", "0111 0101"]);
  expect(read.comparison).toMatchObject({ compared: 10, mismatches: 0, unconfirmed: 0 });
});

test("a response counts only where it is shifted out and compared", () => {
  const unobserved = (unload: string) =>
    parseStil(foreign.replace("so = LH; si = 10", `so = ${unload}; si = 10`), toggle).groups.map(
      ({ lines, unobserved }) => `${lines}: ${unobserved?.join("") ?? "none"}`,
    );
  expect(unobserved("LH")).toEqual(["28: none", "31: 100"]);
  expect(unobserved("LX")).toEqual(["28: 010", "31: 100"]);
  expect(unobserved("XX")).toEqual(["31: 100"]);
});

test("refuses a launch that a chain cannot make", () => {
  expect(() => stilWriter(toggle, {})).toThrow("Use --launch capture or --launch shift");
});

test("replays groups, macros, loops, a chain test and a reset", () => {
  const warnings: string[] = [];
  const read = parseStil(foreign, toggle, { onWarning: (message) => warnings.push(message) });
  expect(toggle.circuit.netNames.slice(0, 4)).toEqual(["a[1]", "a[0]", "p", "q"]);
  expect(digits(read)).toEqual(["0101 1111", "0111 0101"]);
  expect(read).toMatchObject({
    lines: [28, 31],
    ungraded: 2,
    masked: 1,
    comparison: { compared: 10, mismatches: 0 },
  });
  expect(read.resetTests).toMatchObject([{ port: "rn", expected: Uint8Array.of(0, 0) }]);
  expect(read.chainTest).toBe(true);
  expect(warnings).toEqual([]);
});

test("finds a wrong expected value in an unload and at an output", () => {
  const wrong = foreign
    .replace("so = LH; si = 10", "so = LL; si = 10")
    .replace('P1011; "_po" = LX', 'P1011; "_po" = HX');
  expect(parseStil(wrong, toggle, { file: "t.stil" }).comparison.examples).toEqual([
    "t.stil:30: pattern 1, cycle 10: output y is 0, expected 1",
    "t.stil:31: pattern 1, cycle 13: output so, from scan cell r0, is 1, expected 0",
  ]);
});

test.each([
  ["ScanLength 2", "ScanLength 3", '17: the chain from "si" has "3" cells here, and 2 in the design'],
  ["y Out", "z Out; y Out", '4: the design has no port "z"'],
  ["= 01000", "= 0100", '27: "_pi" has 5 signals, and is given 4 values'],
  ["= 01000", "= 0100Q", '27: "a[0]" has no waveform "Q"'],
  ["= 01000", "= \\eDUDDD", '27: "\\\\e" is not supported'],
  ["'45ns'", "'t'", `13: "'t'" is not a time`],
  [
    "Pattern p {",
    "PatternBurst b { PatList { p; q; } } PatternExec { PatternBurst b; } Pattern p {",
    '23: the burst names a pattern "q"',
  ],
  ["Macro setup", "Macro other", '24: there is no macro "other"'],
  ["Loop 3", "Loop 99999999999", "32: this statement loops"],
  [/si = 10[^]*/, "si = 1", "31: the file ends inside"],
  [/Pattern p[^]*/, "", "22: the file has no Pattern block"],
])("refuses %s turned into %j", (from, to, message) => {
  expect(() => parseStil(foreign.replace(from, to), toggle, { file: "t.stil" })).toThrow(`t.stil:${message}`);
});

test.each(["foreign.stil", "version-1.stil"])("refuses a damaged %s only with a located error", (name) => {
  expect(fuzz(sample(name), (bytes, file) => parseStil(bytes, toggle, { file }))).toBeGreaterThan(0.25);
});

const flow = (name: string) => readFileSync(dataPath("flows", name));

test("TetraMAX's patterns for b15 give the responses that they expect", (context) => {
  needs(context, "data");
  const design = parseDesign(flow("kyupy/b15_2ig.v.gz"), {
    libraries: [parseLiberty(flow("kyupy/b15_cell_functions.lib"))],
  });
  for (const [kind, tests] of [
    ["sa", 678],
    ["tf", 1147],
  ] as const) {
    const { pairs, ungraded, comparison } = parseStil(flow(`kyupy/b15_2ig.${kind}_nf.stil.gz`), design);
    expect([pairs.length, ungraded, comparison.mismatches, comparison.unconfirmed]).toEqual([
      tests - 1,
      1,
      0,
      0,
    ]);
    expect(comparison.compared).toBeGreaterThan(40_000);
  }
});

test("so do FAN_ATPG's", (context) => {
  needs(context, "data");
  const libraries = [parseLiberty(readFileSync(dataPath("liberty/nangate45_typ.lib.gz")))];
  for (const [name, tests] of Object.entries({
    s27: 5,
    s208: 28,
    s510: 57,
    s953: 83,
    s1196: 134,
    s5378: 112,
    s9234: 155,
  })) {
    const design = parseDesign(flow(`fan_atpg/${name}.v`), {
      libraries,
      cellAliases: new Map([["BUF_X3", "BUF_X2"]]),
    });
    const { pairs, comparison } = parseStil(flow(`fan_atpg/FAN_${name}.stil`), design);
    expect(pairs.length).toBe(tests);
    expect(comparison).toMatchObject({ compared: tests * design.circuit.endpoints.length, mismatches: 0 });
  }
});
