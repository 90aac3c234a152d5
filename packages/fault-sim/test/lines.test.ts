import { CircuitBuilder, countLines, NetKind, seededRandom, testRules } from "@atspeed/circuit";
import { detectsLineFault, randomCircuit, randomPairs, randomTestMode } from "@atspeed/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { gradeLineFaults, lineFaultId, lineFaultOf, lineFaults } from "../src/index.js";

test("detections agree with simulating each faulty circuit", async () => {
  const models = fc.constantFrom("transition", "stuck-at");
  const property = fc.asyncProperty(
    fc.nat(),
    models,
    fc.constantFrom(0, 3, 20, 140),
    async (seed, model, count) => {
      const circuit = randomCircuit(seed);
      const options = {
        ...randomTestMode(seed, circuit),
        model,
        sites: seed % 2 ? "pins" : "lines",
        detections: 3,
      };
      const { observed } = testRules(circuit, options);
      const pairs = randomPairs(circuit, count, seededRandom(seed), seed % 3 === 0);
      const { list, firstPair, timesDetected } = await gradeLineFaults(circuit, pairs, options);
      const detecting = [...list].map((fault) =>
        [...pairs.keys()].filter((at) => detectsLineFault(circuit, pairs[at], fault, model, observed)),
      );
      expect([...firstPair]).toEqual(detecting.map((each) => each[0] ?? -1));
      const tests = pairs.map(({ v1, v2 }) => `${model === "transition" && v1} ${v2}`);
      const times = detecting.map((each) => new Set(each.map((at) => tests[at])).size);
      expect([...timesDetected]).toEqual(times.map((different) => Math.min(3, different)));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 80 });
});

test("a long list of pairs, which takes many tasks, gives each fault its first pair", async () => {
  const circuit = randomCircuit(5, { gates: 60 });
  const { observed } = testRules(circuit, {});
  const pairs = randomPairs(circuit, 40, seededRandom(5));
  const [gap, idle] = [701, { v1: pairs[0].v1, v2: pairs[0].v1 }];
  const spread = pairs.flatMap((pair) => [pair, ...Array(gap - 1).fill(idle)]);
  const { list, firstPair } = await gradeLineFaults(circuit, spread);
  const first = [...list].map((fault) =>
    pairs.findIndex((pair) => detectsLineFault(circuit, pair, fault, "transition", observed)),
  );
  expect(Math.max(...first)).toBeGreaterThan(30);
  expect([...firstPair]).toEqual(first.map((at) => (at < 0 ? -1 : gap * at)));
});

test("each line has two faults, whose numbers can be read and written", () => {
  const circuit = randomCircuit(3, { gates: 30 });
  const faults = lineFaults(circuit);
  expect(faults.length).toBe(2 * countLines(circuit));
  expect(faults.map((fault) => lineFaultId(circuit, lineFaultOf(circuit, fault)))).toEqual(faults);
});

test("a cell netlist has faults on its ports and cell pins, and none inside a cell", () => {
  const builder = new CircuitBuilder().input("a").input("b").output("y");
  const instance = builder.instance("u1", "ANDNOT");
  builder.gate(NetKind.Not, "inner", ["b"], { instance, inputPorts: ["B"] });
  builder.gate(NetKind.And, "y", ["a", "inner"], { instance, port: "Y", inputPorts: ["A"] });
  expect(lineFaults(builder.build()).length).toBe(2 * (3 + 3));
});
