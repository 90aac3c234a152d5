import type { Block } from "@atspeed/design";
import { ChipSimulator } from "@atspeed/chip-sim";
import { evaluate, X } from "@atspeed/circuit";
import type { Program } from "@atspeed/design";
import { fuzz, needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import {
  cyclesOf,
  parsePatterns,
  parseStil,
  parseTestSet,
  replayTestSet,
  scanProgram,
  type TestSet,
  writeStil,
  writeTestbench,
  writeTestSet,
} from "../src/index.js";
import { StilProgram } from "../src/stil/program.js";
import { statementsOfText } from "../src/stil/source.js";
import { scanWiring } from "../src/tester/wiring.js";
import { randomPairs, readDesign, sample, simulate } from "./designs.js";

const design = readDesign(sample("mixed.v"));
const protocol = design.protocol!;
const setup = [
  new Map([
    ["rn", "pulse"],
    ["c", "pulse"],
  ] as const),
  new Map([["a", 1]] as const),
];
const named = (kind: "static" | "at-speed") =>
  protocol.captures(kind).map(({ name, circuit, scan }) => ({
    name: `${kind} ${name}`,
    circuit,
    scan: { ...scan, setup },
    flat: design.flat,
  }));
const [still, atSpeed] = [named("static"), named("at-speed")];
const captures = [...still, ...atSpeed];

function randomSet(count: number): TestSet {
  const isPeaceful = (vector: Uint8Array) => {
    const values = evaluate(protocol.circuit, vector);
    return protocol.required.every(({ net, value }) => values[net] === value);
  };
  const groups = captures.map((capture, seed) => {
    const launch = still.includes(capture) ? "static" : "capture";
    const pairs = randomPairs(capture.circuit, launch === "static" ? {} : { launch }, seed, 12 * count)
      .map(({ v1, v2 }) => ({ v1: launch === "static" ? v2 : v1, v2 }))
      .filter(({ v1, v2 }) => isPeaceful(v1) && isPeaceful(v2));
    return { capture, launch, pairs: pairs.slice(0, count) } as const;
  });

  const { circuit } = atSpeed[0];
  const cleared = circuit.netNames
    .slice(circuit.inputCount, circuit.sourceCount)
    .map((name) => "pqt".includes(name));
  const vector = new Uint8Array(circuit.sourceCount).fill(1);
  const expected = Uint8Array.from(cleared, (isCleared) => (isCleared ? 0 : 1));
  return { groups, resetTests: [{ capture: atSpeed[0], port: "rn", vector, expected }], chainTest: true };
}

const text = (chunks: Iterable<Uint8Array>) => Buffer.concat([...chunks]).toString();

/** Every change of a pin and every expected value, with its time from the start. */
function happenings(program: Program) {
  const found: [time: number, kind: string, pin: number, level: number][] = [];
  const levels = design.flat!.ports.map(({ direction }) => (direction === "inout" ? 3 : X));
  let start = 0;
  for (const { cycles, period, events } of [...program].flatMap(({ runs }) => runs)) {
    for (let cycle = 0; cycle < cycles; cycle++, start += period) {
      for (const { kind, time, pins, values } of events) {
        pins.forEach((pin, at) => {
          const level = values[(values.length > pins.length ? cycle * pins.length : 0) + at];
          if (level !== (kind === "drive" ? levels[pin] : X))
            found.push([+(start + time).toFixed(6), kind, pin, level]);
          if (kind === "drive") levels[pin] = level;
        });
      }
    }
  }
  return found.sort((a, b) => a[0] - b[0] || a[2] - b[2]);
}

test("the sample has every kind of capture", () => {
  expect(still.some(({ scan }) => scan.chains[0].halfShifted)).toBe(true);
  expect(atSpeed.map(({ scan }) => scan.testedEdge)).toContain("trailing");
  expect(design.scan!.ports.some(({ enable }) => enable !== undefined)).toBe(true);
  for (const { pairs } of randomSet(6).groups) expect(pairs.length).toBeGreaterThan(2);
});

test.each([{ period: 4 }, { period: 4, inputDelay: 2 }])(
  "STIL spells the program's cycles under %j",
  (timing) => {
    const set = randomSet(6);
    const own = happenings(cyclesOf(scanProgram(set, timing)));
    const stil = [...writeStil(set, timing)].join("");
    const blocks: Block[] = [];
    const program = new StilProgram(scanWiring(captures[0]), undefined, expect.unreachable, (block) =>
      blocks.push(block),
    );
    for (const parsed of statementsOfText(stil, undefined, expect.unreachable)) program.add(parsed);
    program.finish();
    expect(happenings(blocks)).toEqual(own);

    const isClock = (pin: number) => ["c", "k"].includes(design.flat!.ports[pin].name);
    const edges = new Set(own.filter(([time, , pin]) => time > 0 && isClock(pin)).map(([time]) => time));
    expect(own.filter(([time, , pin]) => !isClock(pin) && edges.has(time))).toEqual([]);
  },
);

test("the tests pass on the chip, together and each by itself", () => {
  const set = randomSet(6);
  expect(replayTestSet(set)).toMatchObject({ mismatches: 0, unconfirmed: 0, contention: undefined });

  const program = scanProgram(set);
  const alone = [
    program.chainTest,
    ...Array.from({ length: program.patternCount }, (_, at) => [program.pattern(at)]),
  ];
  const simulator = new ChipSimulator(design.flat!);
  const replays = alone.map((tests) => simulator.replay(cyclesOf(program, tests)));
  expect(replays.filter(({ mismatches, unconfirmed }) => mismatches + unconfirmed > 0)).toEqual([]);
  expect(replays.reduce((sum, { compared }) => sum + compared, 0)).toBe(replayTestSet(set)!.compared);
});

test("a replay names the pattern, cycle, pin and cell of a wrong value", () => {
  const set = randomSet(0);
  const [reset] = set.resetTests!;
  const expected = reset.expected.slice();
  expected[design.circuit.netNames.indexOf("r") - design.circuit.inputCount] = 0;
  expect(replayTestSet({ ...set, resetTests: [{ ...reset, expected }] })!.examples).toEqual([
    expect.stringMatching(/^pattern 0, cycle \d+: output so\[1\], from scan cell f2, is 0, expected 1$/),
  ]);
});

test("the testbench passes, and fails where a reset or a chain is cut", (context) => {
  needs(context, "iverilog");
  const set = randomSet(6);
  const testbench = [...writeTestbench(set)];
  const count = scanProgram(set).patternCount;

  expect(testbench.join("")).not.toMatch(/force|dut\./);
  expect(simulate(sample("mixed.v"), testbench).stdout).toBe(`PASS: ${count} patterns\n`);
  expect(
    simulate(sample("mixed.v").replace(".CK(k), .RN(rn)", ".CK(k), .RN(1'b1)"), testbench).stdout,
  ).toMatch(new RegExp(`^pattern ${count - 1}: scan cell f4`));
  expect(simulate(sample("mixed.v").replace(".SI(sn)", ".SI(s)"), testbench).stdout).toMatch(/^chain test: /);
});

test.each([
  ["static", still],
  ["at-speed", atSpeed],
])("STIL of %s captures reads back by capture", (_, wanted) => {
  const whole = randomSet(6);
  const groups = whole.groups.filter(({ capture }) => wanted.some((each) => each === capture));
  const read = parseStil([...writeStil({ ...whole, groups })].join(""), wanted[0], { captures: wanted });

  expect(read).toMatchObject({ chainTest: true, comparison: { mismatches: 0, unconfirmed: 0 } });
  expect(read.resetTests).toMatchObject([{ port: "rn", expected: whole.resetTests![0].expected }]);
  for (const { capture, launch, pairs } of groups) {
    const found = read.groups.filter((group) => group.capture === capture && group.launch === launch);
    expect(found.flatMap((group) => group.pairs).length, capture.name).toBe(pairs.length);
  }
});

test("writes and reads the frozen sample of version 2", () => {
  const frozen = parseTestSet(sample("version-2.pat"), captures);
  expect(frozen.groups.map(({ capture }) => capture)).toEqual(captures);
  expect(frozen).toMatchObject({ chainTest: true, resetTests: [{ port: "rn" }] });
  expect(replayTestSet(frozen)).toMatchObject({ mismatches: 0, unconfirmed: 0 });
  expect(text(writeTestSet(frozen, captures[0], { responses: true }))).toBe(sample("version-2.pat"));
});

test("writes version 1 where that holds the tests", () => {
  const [group] = randomSet(3).groups;
  const written = text(writeTestSet({ groups: [group, group], chainTest: true }, group.capture));
  expect(parsePatterns(written, group.capture.circuit).pairs).toEqual([...group.pairs, ...group.pairs]);
  expect(text(writeTestSet({ groups: [group] }, captures[1]))).toMatch(/^# atspeed patterns 2\n/);
});

test.each([
  [/group "[^"]*"/, "group other", '3: the design has no capture "other"'],
  ['" static', '" slow', '3: "slow" is not a launch mode'],
  ['" static', '" static fast', '3: "fast" is not known'],
  ['" static', '" capture', "6: a row of this section needs two vectors"],
  ["chain-test", "0101", "2: this line is in no section"],
  ["patterns 2", "patterns 1", "2: this is not a pattern file of version 2"],
])("refuses %s turned into %j", (from, to, message) => {
  const damaged = sample("version-2.pat").replace(from, to);
  expect(() => parseTestSet(damaged, captures, { file: "t.pat" })).toThrow(`t.pat:${message}`);
});

test("refuses a damaged file of version 2 only with a located error", () => {
  expect(
    fuzz(sample("version-2.pat"), (bytes, file) => parseTestSet(bytes, captures, { file })),
  ).toBeGreaterThan(0.5);
});
