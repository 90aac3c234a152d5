import { type Circuit, controllingValue, type Pair, X } from "@atspeed/circuit";
import { parseNetlist } from "@atspeed/netlist-io";
import { allPairs, dataPath, needs, randomCircuit, randomTestMode } from "@atspeed/testing";
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import {
  type IddtPath,
  decideIddtPaths,
  gateDelays,
  generateIddtPathTests,
  gradeIddtPaths,
  IddtPaths,
  TimingSimulator,
} from "../src/index.js";
import { FIG_22, FIG_26, signals } from "./patent-circuits.js";

/** Every path to every net, with the faults that it stands for. */
function listPaths(circuit: Circuit) {
  const paths = Array.from({ length: 2 * circuit.sourceCount }, (_, at) => ({
    source: at >> 1,
    rising: at % 2 === 1,
    pins: [] as number[],
    net: at >> 1,
  }));
  for (const path of paths) {
    for (const pin of circuit.fanout.subarray(
      circuit.fanoutStart[path.net],
      circuit.fanoutStart[path.net + 1],
    )) {
      paths.push({ ...path, pins: [...path.pins, pin], net: circuit.pinGate[pin] });
    }
  }
  return paths.map((path) => ({
    ...path,
    weight: circuit.endpointsOn[path.net] || Number(path.pins.length > 0),
  }));
}

/** Steps 2201 to 2207, a path at a time, under unit delays. */
function judge(circuit: Circuit, pair: Pair) {
  const { start, time, value, initial } = new TimingSimulator(circuit).simulate(pair);
  const trains = Array.from(initial, (_, net) =>
    Array.from({ length: start[net + 1] - start[net] }, (_, at) => ({
      time: time[start[net] + at],
      to: value[start[net] + at],
    })),
  );
  const switches = (net) =>
    initial[net] !== X && trains[net].length > 0 && trains[net].every(({ to }) => to !== X);
  const ofLastKind = (net) => trains[net].filter(({ to }) => to === trains[net].at(-1).to);
  const passes = (pin) => {
    const gate = circuit.pinGate[pin];
    const kind = circuit.kind[gate];
    const explains = (input, output) =>
      output.time === input.time + 1 &&
      (controllingValue(kind) < 0 || output.to === (input.to ^ ((kind + 1) % 2)));
    const sides = [...circuit.fanin.keys()].filter((side) => circuit.pinGate[side] === gate && side !== pin);
    const finalOn = (side) => trains[circuit.fanin[side]].at(-1)?.to ?? initial[circuit.fanin[side]];
    return (
      switches(gate) &&
      sides.every((side) => finalOn(side) !== X && finalOn(side) !== controllingValue(kind)) &&
      (trains[gate].length === 1 ||
        ofLastKind(gate).some((output) =>
          ofLastKind(circuit.fanin[pin]).some((input) => explains(input, output)),
        ))
    );
  };
  return ({ source, rising, pins }) =>
    switches(source) && pair.v2[source] === Number(rising) && pins.every(passes);
}

describe("Fig. 28 of Ishida and Yamaguchi", () => {
  const delay = { n1: 1, n2: 1, n3: 3, n4: 2, n5: 1, z1: 1, z2: 1 };
  const delays = gateDelays(FIG_26, (gate) => delay[FIG_26.netNames[gate]]);
  it.each([
    ["FHHL", "x1 n1 n2 n4 z1", 4n],
    ["FHLL", "x1 n1 n3 n4 z1", 5n],
  ])("%s detects %s", async (inputs, path, withShort) => {
    for (const rule of ["switching", "propagation"] as const) {
      const grade = await gradeIddtPaths(FIG_26, [signals(inputs)], { delays, rule });
      const found = listPaths(FIG_26).filter((one) => FIG_26.endpointsOn[one.net] && grade.detects(one));
      const names = found.map(({ source, pins }) =>
        [source, ...pins.map((pin) => FIG_26.pinGate[pin])].map((net) => FIG_26.netNames[net]).join(" "),
      );
      expect(names).toEqual([path]);
      expect([grade.toEndpoints.detected, grade.detected]).toEqual([1n, withShort]);
    }
  });
});

it("lets two inputs that fall together hide each other", async () => {
  const circuit = parseNetlist("INPUT(a)\nINPUT(b)\nOUTPUT(z)\nz=AND(a,b)", { format: "bench" });
  const detected = async (inputs, rule) =>
    (await gradeIddtPaths(circuit, [signals(inputs)], { rule })).detected;
  expect([
    await detected("FF", "switching"),
    await detected("FF", "propagation"),
    await detected("RR", "propagation"),
  ]).toEqual([0n, 0n, 2n]);
});

it("counts what judging each path finds", async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const circuit = randomCircuit(seed);
      const pairs = allPairs(circuit, randomTestMode(seed, circuit))
        .filter((_, at) => (at * 7 + seed) % 5 < 2)
        .slice(0, 70);
      const judges = pairs.map((pair) => judge(circuit, pair));
      const paths = listPaths(circuit);
      const newFaults = pairs.map(() => 0n);
      const grade = await gradeIddtPaths(circuit, pairs);
      const strict = await gradeIddtPaths(circuit, pairs, { rule: "propagation" });
      for (const path of paths) {
        const first = judges.findIndex((detects) => detects(path));
        expect(grade.detects(path)).toBe(first >= 0);
        if (first >= 0) newFaults[first] += BigInt(path.weight);
        else expect(strict.detects(path)).toBe(false);
      }
      expect(grade.newFaults).toEqual(newFaults);
      expect(grade.detected).toBe(newFaults.reduce((a, b) => a + b, 0n));
      expect(grade.faults).toBe(BigInt(paths.reduce((sum, { weight }) => sum + weight, 0)));
    }),
    { seed: 1, numRuns: 80 },
  );
}, 60_000);

it("lists, numbers and counts the same faults", async () => {
  for (let seed = 0; seed < 30; seed++) {
    const circuit = randomCircuit(seed);
    const ends = seed % 2 ? "any" : "endpoints";
    const all = new IddtPaths(circuit, ends);
    const keys = (paths) =>
      Array.from(paths, (path: IddtPath) => [path.source, path.rising, path.endpoint, path.pins].join());
    const ranked = Array.from({ length: Number(all.count) }, (_, rank) => all.unrank(BigInt(rank)));
    expect(new Set(keys(all))).toEqual(new Set(keys(ranked)));
    expect(new Set(keys(all)).size).toBe(Number(all.count));

    const pairs = allPairs(circuit).slice(0, 70);
    const counted = await gradeIddtPaths(circuit, pairs, { ends });
    const listed = await gradeIddtPaths(circuit, pairs, { ends, paths: [...all] });
    expect(keys(counted.detectedPaths())).toEqual(keys(listed.detectedPaths()));
    expect([listed.newFaults, listed.toEndpoints]).toEqual([counted.newFaults, counted.toEndpoints]);
  }
});

it("decides single faults by the solver as trying every pair does, and seldom gives up", async () => {
  const tally = { testable: 0, untestable: 0, aborted: 0 };
  for (let seed = 0; seed < 40; seed++) {
    const circuit = randomCircuit(seed);
    const options = {
      ...randomTestMode(seed, circuit),
      rule: seed % 2 ? "switching" : "propagation",
    } as const;
    const truth = await gradeIddtPaths(circuit, allPairs(circuit, options), options);
    const paths = [...new IddtPaths(circuit)];
    const verdicts = await decideIddtPaths(circuit, paths, { ...options, maxPairs: 0 });
    verdicts.forEach(({ status }, at) => {
      tally[status]++;
      if (status !== "aborted") expect(status === "testable").toBe(truth.detects(paths[at]));
    });

    const { grade } = await generateIddtPathTests(circuit, { ...options, paths, maxPairs: 0 });
    expect(Number(grade.detected)).toBeGreaterThanOrEqual(verdicts.filter(({ test }) => test).length);
  }
  expect(Math.min(tally.testable, tally.untestable)).toBeGreaterThan(3 * tally.aborted);
});

it("brackets the exact count when memory runs short", { timeout: 60_000 }, async (context) => {
  needs(context, "data");
  const circuit = parseNetlist(readFileSync(dataPath("iscas85/bench/c432.bench")), { format: "bench" });
  const { patterns, grade } = await generateIddtPathTests(circuit, { maxPairs: 256 });
  const bounded = await gradeIddtPaths(circuit, patterns, {
    countingBytes: 0,
    iddtBudgets: { classesWhenFull: 8 },
  });
  expect([grade.exact, bounded.exact]).toEqual([true, false]);
  expect(bounded.detected).toBeLessThanOrEqual(grade.detected);
  expect(bounded.detected).toBeGreaterThan(grade.detected / 2n);
  expect(bounded.detectedAtMost).toBeGreaterThanOrEqual(grade.detected);
});

describe("generation", () => {
  it("stops at the first pair that meets the target", async () => {
    const { patterns, grade, targetMet } = await generateIddtPathTests(FIG_22, { target: 0.5 });
    expect(targetMet).toBe(true);
    expect(2n * grade.detected).toBeGreaterThanOrEqual(grade.faults);
    expect(2n * (await gradeIddtPaths(FIG_22, patterns.slice(0, -1))).detected).toBeLessThan(grade.faults);
  });

  it("keeps only the given pairs that add a fault", async () => {
    const candidates = ["LLL", "RLL", "RLL", "LRH"].map(signals);
    const { patterns, grade, targetMet } = await generateIddtPathTests(FIG_22, { candidates });
    expect([patterns, targetMet]).toEqual([[candidates[1], candidates[3]], false]);
    expect(grade.newFaults).toEqual((await gradeIddtPaths(FIG_22, patterns)).newFaults);
  });

  it("proves the rest untestable only by trying every pair", async () => {
    for (let seed = 0; seed < 20; seed++) {
      const circuit = randomCircuit(seed);
      const mode = randomTestMode(seed, circuit);
      const { faults, detected } = await gradeIddtPaths(circuit, allPairs(circuit, mode));
      const { grade, untestable } = await generateIddtPathTests(circuit, mode);
      expect([grade.detected, untestable]).toEqual([detected, faults - detected]);
    }
    expect((await generateIddtPathTests(FIG_26, { maxPairs: 255 })).untestable).toBe(0n);
  });

  it("refuses a target above 1", async () => {
    await expect(generateIddtPathTests(FIG_22, { target: 95 })).rejects.toThrow("cannot be a target");
  });
});
