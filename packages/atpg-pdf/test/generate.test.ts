import { CircuitBuilder, NetKind, testRules, X } from "@atspeed/circuit";
import { faultLength, PathSet } from "@atspeed/pathsets";
import {
  allPathFaults,
  faultKey,
  isExcepted,
  randomCircuit,
  randomExceptions,
  testedPathFaults,
} from "@atspeed/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { slicesOf } from "../src/generate/slices.js";
import { generatePathTests } from "../src/index.js";
import { lengthsThrough, scenario } from "./scenario.js";

const keys = (faults) => [...faults].map(faultKey).sort();
const text = ({ v1, v2 }) => `${v1} ${v2}`;

test("the tests detect exactly the testable faults, robustly where they can, and obey the mode", async () => {
  const fills = fc.constantFrom("random", "0", "1", "adjacent", "x");
  const kinds = fc.constantFrom("best", "robust", "non-robust");
  const property = fc.asyncProperty(
    fc.nat(),
    fills,
    kinds,
    fc.boolean(),
    async (seed, fill, sensitization, listed) => {
      const { circuit, options, pairs } = scenario(seed);
      const target = listed ? { faults: allPathFaults(circuit) } : "all";
      const tests = await generatePathTests(circuit, { ...options, fill, sensitization, target, seed });
      const tested = (some, how) => keys(testedPathFaults(circuit, some, how, options));
      for (const how of sensitization === "best" ? ["robust", "non-robust"] : [sensitization]) {
        expect(tested(tests.patterns, how)).toEqual(tested(pairs, how));
      }
      expect(keys(tests.sets.detected)).toEqual(
        tested(pairs, sensitization === "robust" ? "robust" : "non-robust"),
      );
      const { total, detected } = tests.faults;
      expect(tests.faults).toMatchObject({ untestable: total - detected, aborted: 0n, untargeted: 0n });
      expect(tests.pairsLowerBound).toBeLessThanOrEqual(tests.patterns.length);
      if (fill !== "x") expect(pairs.map(text)).toEqual(expect.arrayContaining(tests.patterns.map(text)));
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 150 });
});

test("the per-gate target holds the longest testable faults through every gate", async () => {
  const property = fc.asyncProperty(fc.nat(), fc.integer({ min: 2, max: 3 }), async (seed, perGate) => {
    const { circuit, options, testable } = scenario(seed);
    const { sets, faults, longestProved } = await generatePathTests(circuit, {
      ...options,
      target: { perGate },
    });
    expect([longestProved, faults.aborted]).toEqual([true, 0n]);
    for (let gate = circuit.firstGate; gate < circuit.netCount; gate++) {
      const longest = (some) =>
        some
          .filter(({ pins }) => pins.some((pin) => circuit.pinGate[pin] === gate))
          .map((fault) => faultLength(circuit, options.delays, fault))
          .sort((a, b) => b - a)
          .slice(0, perGate);
      expect(longest([...sets.targeted])).toEqual(longest(testable));
    }
  });
  await fc.assert(property, { seed: 5, numRuns: 40 });
});

test("each gate and endpoint is tested along the longest path that any pair tests, exceptions aside", async () => {
  for (let seed = 0; seed < 100; seed++) {
    const { circuit, options, pairs } = scenario(seed);
    const exceptions = seed % 2 ? randomExceptions(seed, circuit) : [];
    const { observed } = testRules(circuit, options);
    const faults = allPathFaults(circuit).filter(
      (fault) => observed[fault.endpoint] && !isExcepted(circuit, fault, exceptions),
    );
    const longestOf = (some) => lengthsThrough(circuit, options, faults, some);
    // With no budget for its search, a gate falls back on the question whether any path crosses it.
    const pathBudgets =
      seed % 5 === 0 && exceptions.length === 0
        ? { goalTicks: 1, conflictsPerTick: 1000, tighteningTicks: 1 }
        : {};
    const tests = await generatePathTests(circuit, {
      ...options,
      target: { perGate: 1 },
      timing: { exceptions },
      pathBudgets,
    });

    const [{ tested, longest, bounds }, best] = [tests.lengthsThrough(), longestOf(pairs)];
    expect(best.every((length, at) => longest[at] <= length && length <= bounds[at])).toBe(true);
    expect([...longest].map(Number.isFinite)).toEqual(best.map(Number.isFinite));
    if (!pathBudgets.goalTicks)
      expect([[...longest], [...bounds], tests.longestProved]).toEqual([best, best, true]);
    if (exceptions.length > 0)
      expect(longestOf(tests.patterns).every((length, at) => length >= tested[at])).toBe(true);
    else expect([[...tested], [...longest]]).toEqual([longestOf(tests.patterns), [...tested]]);
    expect(tests.sets.targeted.difference(tests.sets.detected).equals(tests.sets.blocked)).toBe(true);
  }
});

test.each(["all", { perGate: 1 }, { longest: 5 }])(
  "a top-up of %j keeps the given pairs, and adds none to a whole set",
  async (target) => {
    const circuit = randomCircuit(11, { inputs: 12, flipFlops: 8, gates: 30, unknowns: false });
    const whole = await generatePathTests(circuit, { target });
    expect(whole.patterns.length).toBeGreaterThan(1);
    const existing = whole.patterns.slice(0, 1);
    const topped = await generatePathTests(circuit, { target, existing });
    expect(topped.patterns[0]).toBe(existing[0]);
    expect(topped.lengthsThrough().bounds).toEqual(whole.lengthsThrough().bounds);
    expect(topped.faults.aborted).toBe(0n);
    expect((await generatePathTests(circuit, { target, existing: whole.patterns })).patterns).toEqual(
      whole.patterns,
    );
  },
);

test("the paths through the gates count as detected even where grading runs out of memory", async () => {
  const circuit = randomCircuit(11, { inputs: 12, flipFlops: 8, gates: 30, unknowns: false });
  const { sets, exact } = await generatePathTests(circuit, { target: { perGate: 1 }, maxNodes: 4 });
  expect([exact, sets.targeted.count() > 0n, sets.targeted.difference(sets.detected).count()]).toEqual([
    false,
    true,
    0n,
  ]);
});

test("fill x leaves what no test needs", async () => {
  const circuit = new CircuitBuilder()
    .input("a")
    .input("spare")
    .gate(NetKind.Not, "y", ["a"])
    .output("y")
    .build();
  const { patterns } = await generatePathTests(circuit, { fill: "x" });
  expect(patterns.map(text).sort()).toEqual([`0,${X} 1,${X}`, `1,${X} 0,${X}`]);
});

test("a run that is aborted still tests what it has found, and calls nothing else untestable", async () => {
  const circuit = randomCircuit(2, { inputs: 14, gates: 80 });
  const controller = new AbortController();
  const cut = await generatePathTests(circuit, {
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  const whole = await generatePathTests(circuit);
  expect(cut.faults.detected).toBeGreaterThan(0n);
  expect(cut.sets.untestable.difference(whole.sets.untestable).count()).toBe(0n);
});

test.each([2, 3, 7])("%i slices hold every fault once", (count) => {
  const all = PathSet.all(randomCircuit(count, { gates: 20, flipFlops: 4 }));
  const slice = slicesOf(all, count);
  expect(keys(Array.from({ length: count }, (_, at) => [...slice(at)]).flat())).toEqual(keys(all));
});
