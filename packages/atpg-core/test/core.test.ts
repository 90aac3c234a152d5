import { evaluate, seededRandom, testRules, X } from "@atspeed/circuit";
import { allPairs, randomCircuit, randomTestMode } from "@atspeed/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fillPairs, Frames, irredundantPairs, packRequirements } from "../src/index.js";

test("packing meets exactly the transitions that some allowed pair makes, above its lower bound", async () => {
  const fills = fc.constantFrom("random", "0", "1", "adjacent");
  const property = fc.asyncProperty(fc.nat(), fills, async (seed, fill) => {
    const circuit = randomCircuit(seed);
    const mode = randomTestMode(seed, circuit);
    const rules = testRules(circuit, mode);
    const frames = new Frames(circuit, rules);
    const wanted = circuit.netNames.flatMap((_, net) => [0, 1].map((to) => ({ net, to })));
    const madeBy = ({ v1, v2 }) => {
      const [first, second] = [evaluate(circuit, v1), evaluate(circuit, v2)];
      return [...wanted.keys()].filter(
        (at) => first[wanted[at].net] === 1 - wanted[at].to && second[wanted[at].net] === wanted[at].to,
      );
    };
    const requirements = wanted.map(({ net, to }) => [
      frames.holds(net, 1, 1 - to),
      frames.holds(net, 2, to),
    ]);
    const { groups, lowerBound } = await packRequirements(frames.solver, requirements, { seed });
    const pairs = groups.map(({ cube }) => frames.pairOf(cube));
    fillPairs(circuit, rules, pairs, { fill, random: seededRandom(seed) });

    const allowed = allPairs(circuit, mode);
    expect(new Set(groups.flatMap(({ members }) => members))).toEqual(new Set(allowed.flatMap(madeBy)));
    const text = ({ v1, v2 }) => `${v1} ${v2}`;
    expect(allowed.map(text)).toEqual(expect.arrayContaining(pairs.map(text)));
    groups.forEach(({ members }, at) => expect(madeBy(pairs[at])).toEqual(expect.arrayContaining(members)));
    expect(lowerBound).toBeLessThanOrEqual(groups.length);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([
  ["0", "00100"],
  ["1", "11101"],
  ["adjacent", "11100"],
  ["x", "22102"],
])("fill %s", (fill, expected) => {
  const circuit = randomCircuit(1, { inputs: 5, flipFlops: 0 });
  const pair = { v1: Uint8Array.of(X, X, 1, 0, X), v2: Uint8Array.of(X, X, 1, 0, X) };
  fillPairs(circuit, testRules(circuit), [pair], { fill, random: seededRandom(1) });
  expect([pair.v1.join(""), pair.v2.join("")]).toEqual([expected, expected]);
});

test("redundant pairs go, as far as the number of detections allows", () => {
  const detections = [[0], [0, 1], [1, 2], [2], [0, 2]];
  expect(irredundantPairs(detections, 3)).toEqual([2, 4]);
  expect(irredundantPairs(detections, 3, 2)).toEqual([1, 2, 4]);
});
