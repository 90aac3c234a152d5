import { fillPairs } from "@atspeed/atpg-core";
import { seededRandom, testRules } from "@atspeed/circuit";
import { faultLength } from "@atspeed/pathsets";
import { allPathFaults, faultKey, isExcepted, pathJudge, randomExceptions } from "@atspeed/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { PathProver } from "../src/index.js";
import { longestTestablePaths } from "../src/longest/overall.js";
import { satisfies, scenario } from "./scenario.js";

test("the longest testable faults are those of brute force, overall, under exceptions and through each net", async () => {
  const property = fc.asyncProperty(fc.nat(), fc.constantFrom(1, 3, 100), async (seed, count) => {
    const { circuit, options, testable } = scenario(seed);
    const lengthOf = (fault) => faultLength(circuit, options.delays, fault);
    const check = ({ paths, exact }, candidates) => {
      expect(exact).toBe(true);
      expect(paths.map(({ length }) => length)).toEqual(
        candidates
          .map(lengthOf)
          .sort((a, b) => b - a)
          .slice(0, count),
      );
      expect(paths.map(({ fault }) => lengthOf(fault))).toEqual(paths.map(({ length }) => length));
      expect(new Set(paths.map(({ fault }) => faultKey(fault))).size).toBe(paths.length);
      expect(candidates).toEqual(expect.arrayContaining(paths.map(({ fault }) => fault)));
    };
    check(await longestTestablePaths(circuit, count, options), testable);
    const exceptions = randomExceptions(seed, circuit);
    const timed = testable.filter((fault) => !isExcepted(circuit, fault, exceptions));
    check(await longestTestablePaths(circuit, count, { ...options, timing: { exceptions } }), timed);
    const prover = new PathProver(circuit, testRules(circuit, options), options);
    for (let net = 0; net < circuit.netCount; net++) {
      const crossing = testable.filter(
        ({ source, pins }) => source === net || pins.some((pin) => circuit.pinGate[pin] === net),
      );
      check(await prover.longestThrough({ net }, options.delays, count), crossing);
    }
  });
  await fc.assert(property, { seed: 2, numRuns: 150 });
});

test("one fault at a time: a test, or a minimal set of conditions that no pair meets", async () => {
  const property = fc.asyncProperty(fc.nat(), async (seed) => {
    const { circuit, options, pairs, testable } = scenario(seed);
    const rules = testRules(circuit, options);
    const prover = new PathProver(circuit, rules, options);
    const testableKeys = new Set(testable.map(faultKey));
    for (const fault of allPathFaults(circuit)
      .filter(({ endpoint }) => rules.observed[endpoint])
      .slice(0, 24)) {
      const { status, cube } = await prover.decide(fault);
      expect(status).toBe(testableKeys.has(faultKey(fault)) ? "testable" : "untestable");
      if (cube) {
        fillPairs(circuit, rules, [cube], { fill: "random", random: seededRandom(seed) });
        expect(pathJudge(circuit, cube)(fault, options.sensitization)).toBe(true);
        const segment = { net: fault.source, pins: fault.pins.slice(0, 2), rising: fault.rising };
        expect((await prover.decideSegments([segment])).status).toBe("testable");
        continue;
      }
      const conflict = await prover.explain(fault);
      const isMet = (conditions) => pairs.some((pair) => satisfies(circuit, pair, fault, conditions));
      expect(isMet(conflict)).toBe(false);
      for (const spare of conflict) expect(isMet(conflict.filter((other) => other !== spare))).toBe(true);
    }
  });
  await fc.assert(property, { seed: 3, numRuns: 120 });
});
