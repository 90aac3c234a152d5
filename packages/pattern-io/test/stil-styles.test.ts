// STIL as other tools write it, and STIL of any size.
import { seededRandom } from "@atspeed/circuit";
import { fuzz, randomTestMode } from "@atspeed/testing";
import { expect, test } from "vitest";
import { parseStil, type StilPatterns, type StilStream, stilWriter, streamStil } from "../src/index.js";
import { randomPairs, randomVerilog, readDesign, sample } from "./designs.js";
import { RESPELLINGS } from "./respell.js";

const toggle = readDesign(sample("toggle.v"));
const foreign = sample("foreign.stil");
const encode = (text: string) => new TextEncoder().encode(text);

/** All that a grade depends on. */
function meaningOf(parts: StilPatterns[]) {
  const { comparison, ungraded, masked, chainTest } = parts.at(-1)!;
  const tests = parts.flatMap(({ groups }) =>
    groups.flatMap(({ launch, pairs, unobserved }) =>
      pairs.map(({ v1, v2 }) => `${launch} ${v1.join("")} ${v2.join("")} ${unobserved}`),
    ),
  );
  return { tests, ...comparison, ungraded, masked, chainTest };
}

async function streamed(stream: StilStream, design = toggle, options = {}) {
  const parts = [];
  for await (const part of streamStil(stream, design, options)) parts.push(part);
  return parts;
}

async function* pieces(...texts: Iterable<string>[]) {
  for (const each of texts) for (const text of each) yield encode(text);
}

function* repeated(text: string, times: number) {
  for (let turn = 0; turn < times; turn++) yield text;
}

test("respelling our STIL, and cutting it anywhere, changes no test and no comparison", async () => {
  const used = new Set<string>();
  let compared = 0;
  for (let seed = 0; seed < 60; seed++) {
    const random = seededRandom(seed, 3);
    const design = readDesign(randomVerilog(seed, seed % 4 ? "chains" : "regs"));
    const drawn = randomTestMode(seed, design.circuit);
    const mode = { ...drawn, static: drawn.launch === "enhanced" };
    const pairs = randomPairs(design.circuit, mode, seed, 6).map(({ v1, v2 }) => ({
      v1: mode.static ? v2 : v1,
      v2,
    }));
    const original = [...stilWriter(design, mode)(pairs)].join("");

    let text = original;
    for (const [name, respell] of Object.entries(RESPELLINGS)) {
      const respelt = random.below(2) ? respell(text, random) : text;
      if (respelt !== text) used.add(name);
      text = respelt;
    }
    const size = 1 + random.below(200);
    const chunks = pieces([text.slice(0, 8)], text.slice(8).match(new RegExp(`[^]{1,${size}}`, "g"))!);

    const expected = meaningOf([parseStil(original, design)]);
    expect(expected.tests).toHaveLength(6);
    expect(meaningOf(await streamed({ chunks }, design)), `seed ${seed}`).toEqual(expected);
    compared += expected.compared;
  }
  expect([...used].sort()).toEqual(Object.keys(RESPELLINGS).sort());
  expect(compared).toBeGreaterThan(1000);
});

const WAVEFORMS = "clk { P { '0ns' D; '45ns' U; '55ns' D; } }";
const changed = (...edits: (string | RegExp)[]) =>
  edits.reduce<string>((text, from, at) => {
    if (at % 2) return text;
    expect(text).toMatch(from);
    return text.replace(from, () => edits[at + 1] as string);
  }, foreign);

test.each([
  [
    "a group in hexadecimal",
    [
      `'"all_in" - si';`,
      `'"all_in" - si'; h = '_pi' { Base Hex 01; Alignment LSB; }`,
      '"_pi" = 01000',
      "h = 08",
    ],
  ],
  ["hexadecimal aligned to the left", ['"_pi" = 01000', '"_pi" = \\h01 40']],
  ["a load in hexadecimal", ["si In { ScanIn; }", "si In { ScanIn 2; }", "si = 10;", "si = \\h01 8;"]],
  [
    "a map",
    ["si In { ScanIn; }", "si In { WFCMap { A->0; B->1; } }", "si = #", "si = \\m #", "si = 10", "si = BA"],
  ],
  [
    "a join by a map",
    [
      "y Out;",
      "y Out { WFCMap { HH->L; } }",
      '01000; "_po" = LX;',
      '01000; "_po" = LX;',
      "V { se = 1; }",
      "V { se = 1; y = X; y = \\j X; }",
    ],
  ],
  ["the level before", [WAVEFORMS, "clk { P { '0ns' D; '1ns' P; '45ns' U; '@ + 10ns' D; } }"]],
  ["an unused waveform that cannot be replayed", [WAVEFORMS, `${WAVEFORMS} clk { Q { '0ns' A; } }`]],
  [
    "a default state",
    [
      "rn In;",
      "rn In { DefaultState U; }",
      "V { all_in = 0P0000;",
      "V { clk = 0; se = 0;",
      " V { rn = 1; }",
      "",
      "all_in = 01\\r4 N",
      "clk = 0; si = N",
    ],
  ],
  [
    "a pattern with procedures of its own",
    [
      "Pattern p {",
      `Procedures other { capture { Stop; } } PatternBurst b { PatList { q { Procedures other; } p; } }
       Pattern q { } Pattern p {`,
    ],
  ],
])("reads the same tests with %s", (_, edits) => {
  expect(meaningOf([parseStil(changed(...edits), toggle)])).toEqual(meaningOf([parseStil(foreign, toggle)]));
});

test("a window that spans a clock edge is compared on both sides of it", () => {
  const { comparison } = parseStil(changed("'40ns' L; }", "'40ns' l; '90ns' X; }"), toggle);
  expect(comparison.mismatches).toBeGreaterThan(0);
});

test("names a clock edge that races the inputs as a cause of mismatches", () => {
  const warnings: string[] = [];
  parseStil(changed(WAVEFORMS, "clk { P { '0ns' U; '55ns' D; } }"), toggle, {
    onWarning: (text) => warnings.push(text),
  });
  expect(warnings.join()).toContain("a clock edge and other inputs change at one time");
});

const BURST = (entry: string) => `PatternBurst b { PatList { ${entry} } } Pattern p {`;
test.each([
  ["'45ns' U; '55ns' D;", "'45ns' U; '155ns' D;", "13: an event at 155 ns lies beyond the period"],
  ["'45ns' U; '55ns' D;", "'45ns' B; '55ns' D;", '13: the event "B" is not supported'],
  ["D/U/N", "D/U", '12: "01N" is given 2 events'],
  ["Period '100ns';", "Period '100ns'; SubWaveforms { }", '11: "SubWaveforms" in a waveform table'],
  ["Period '100ns';", "InheritWaveformTable w;", "11: waveform tables inherit too often"],
  [
    "Timing {",
    "Timing a { WaveformTable w { } } Timing b {",
    '22: several Timing blocks have a waveform table "w"',
  ],
  [
    "Timing { WaveformTable w { Period '100ns'",
    "Spec { Category a { t = '1us'; } Category b { t = '2us'; } } Timing { WaveformTable w { Period 't'",
    '11: "t" differs between categories',
  ],
  ["Pattern p {", BURST('p { Start "pattern 1"; }'), '23: "Start" in a burst is not supported'],
  ["Pattern p {", BURST("p { Procedures absent; }"), '23: there is no Procedures block "absent"'],
  ["Pattern p {", 'Include "more.stil"; Pattern p {', '23: "more.stil" cannot be included here'],
  ["Loop 3", "Loop Data", '32: the statement "Loop Data" is not supported'],
  ["Loop 3", "MatchLoop 3", '32: the statement "MatchLoop" is not supported'],
  ['"_pi" = 01000', '"_pi" = \\h01 41', '27: "41" has bits set beyond its 5 values'],
  ['"_pi" = 01000', '"_pi" = \\r99999999 0', "27: a vector has over"],
  ["y Out;", "y Out { Pull Up; }", '4: "Pull Up" is no attribute'],
])("refuses %s turned into %s", (from, to, message) => {
  expect(() => parseStil(changed(from, to), toggle, { file: "t.stil" })).toThrow(`t.stil:${message}`);
});

test.each([
  ["y Out;", "y Out { Termination TerminateHigh; }", "4: a Termination is not simulated"],
  ["Pattern p {", "UserKeywords Wait; Pattern p { Wait 5;", '23: "Wait" is a user keyword'],
  ["Pattern p {", "Patern q { } Pattern p {", '23: "Patern" is no block of STIL'],
  [
    "Pattern p {",
    BURST("p;").replace("Pattern p", "Pattern q { } Pattern p"),
    '23: the burst leaves out the pattern "q"',
  ],
])("warns of %s turned into %s", (from, to, message) => {
  const warnings: string[] = [];
  parseStil(changed(from, to), toggle, { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([expect.stringContaining(`line ${message}`)]);
});

test("reads included files, and names them in its messages", async () => {
  const [head, patterns] = foreign.split(/(?=^Pattern p)/m);
  const including = (text: string): StilStream => ({
    file: "main.stil",
    chunks: pieces([`${head}Include "p.stil" IfNeed Pattern;`]),
    include: (file) => ({ file, chunks: pieces([`STIL 1.0;\n${text}`]) }),
  });
  expect(meaningOf(await streamed(including(patterns)))).toEqual(meaningOf([parseStil(foreign, toggle)]));
  await expect(streamed(including(patterns.replace("Macro setup", "Macro x")))).rejects.toThrow(
    "p.stil:3: there is no macro",
  );

  const itself = (): StilStream => ({ chunks: pieces(['STIL 1.0; Include "a";']), include: itself });
  await expect(streamed(itself())).rejects.toThrow("include one another too often");
});

const [START] = foreign.split(/(?=^ {2}"pattern 0")/m);
const TEST =
  'Call load_unload { so = HL; si = 00; } Call capture { "_pi" = P1001; } Call capture { "_pi" = P1011; }\n';

test("hands over tests in parts while it reads, and stops when told", async () => {
  const stop = new AbortController();
  const endless = { chunks: pieces([START], repeated(TEST.repeat(100), Infinity)) };
  let tests = 0;
  for await (const { pairs } of streamStil(endless, toggle, { partBytes: 1, signal: stop.signal })) {
    expect(pairs.length).toBeLessThanOrEqual(256);
    if ((tests += pairs.length) > 500) stop.abort();
  }
  expect(tests).toBeLessThan(2000);
});

test.each([
  ["a word", "", "a", "a name or expression has over"],
  ["data", "V { si = ", "0", "a statement takes over"],
  ["a loop", "Loop 2 {", "V{}".padEnd(4096), "a statement takes over"],
])("refuses %s that never ends", async (_, start, filler, message) => {
  const chunks = pieces([START, start], repeated(filler.repeat(2 ** 22 / filler.length), Infinity));
  await expect(streamed({ chunks })).rejects.toThrow(message);
});

test("reads thousands of short chains", () => {
  const chains = 2000;
  const cells = Array.from(
    { length: chains },
    (_, at) => `SDFF f${at} (.CK(clk), .RN(rn), .SE(se), .SI(si[${at}]), .D(a), .Q(so[${at}]));`,
  );
  const bus = `[${chains - 1}:0]`;
  const design = readDesign(
    `module m (input clk, rn, se, a, input ${bus} si, output ${bus} so); ${cells.join("\n")} endmodule`,
  );
  const mode = { launch: "capture" } as const;
  const read = parseStil(
    [...stilWriter(design, mode)(randomPairs(design.circuit, mode, 1, 2))].join(""),
    design,
  );
  expect([read.pairs.length, read.comparison.mismatches]).toEqual([2, 0]);
  expect(read.comparison.compared).toBeGreaterThan(chains);
});

test("refuses a damaged respelling only with a located error", () => {
  const random = seededRandom(1);
  const text = Object.values(RESPELLINGS).reduce(
    (text, respell) => respell(text, random),
    sample("version-2.stil"),
  );
  expect(parseStil(text, toggle).pairs).toHaveLength(2);
  expect(fuzz(text, (bytes, file) => parseStil(bytes, toggle, { file }))).toBeGreaterThan(0.25);
});
