// A path through an XOR is tested only if the side inputs end on known values.
import { CircuitBuilder, NetKind, seededRandom, testRules, X } from "@atspeed/circuit";
import { gradePathFaults } from "@atspeed/fault-sim";
import {
  allPairs,
  allPathFaults,
  faultKey,
  randomPairs,
  randomTestMode,
  testedPathFaults,
  twoFrames,
} from "@atspeed/testing";
import { expect, test } from "vitest";
import { classifyPathFaults, generatePathTests, longestPaths, PathProver } from "../src/index.js";

const { And, Nor, Xor, Xnor } = NetKind;
const keys = (faults) => [...faults].map(faultKey).sort();

/** Half its gates are XORs, and an unknown net feeds the logic and at times a flip-flop. */
function murkyCircuit(seed) {
  const random = seededRandom(seed);
  const builder = new CircuitBuilder().input("a").input("b").unknown("u");
  const nets = ["a", "b", "u", "p", "q"];
  const pick = () => nets[random.below(nets.length)];
  for (let gate = 0; gate < 7; gate++) {
    const inputs = Array.from({ length: random.below(4) ? 2 : 3 }, pick);
    builder.gate([And, Nor, Xor, Xnor][random.below(4)], `g${gate}`, inputs);
    nets.push(`g${gate}`);
  }
  return builder.flipFlop("p", pick()).flipFlop("q", pick()).output("g5").output("g6").build();
}

test("every engine agrees with exhaustive simulation, and a detection always has a known response", async () => {
  for (let seed = 0; seed < 60; seed++) {
    const circuit = murkyCircuit(seed);
    const options = { ...randomTestMode(seed, circuit), sensitization: "non-robust" };
    const testable = keys(testedPathFaults(circuit, allPairs(circuit, options), "non-robust", options));
    const all = allPathFaults(circuit);

    expect(keys((await classifyPathFaults(circuit, options)).sets.testable)).toEqual(testable);
    expect(keys((await classifyPathFaults(circuit, { ...options, faults: all })).sets.testable)).toEqual(
      testable,
    );
    const { paths } = await longestPaths(circuit, all.length + 1, { ...options, testableOnly: true });
    expect(keys(paths.map(({ fault }) => fault))).toEqual(testable);

    const { patterns, sets } = await generatePathTests(circuit, {
      ...options,
      fill: seed % 2 ? "x" : "random",
    });
    expect(keys(sets.detected)).toEqual(testable);
    expect(keys(testedPathFaults(circuit, patterns, "non-robust", options))).toEqual(testable);

    for (const pair of randomPairs(circuit, 8, seededRandom(seed), true)) {
      const { detected } = gradePathFaults(circuit, [pair]).sets;
      expect(keys(detected)).toEqual(keys(testedPathFaults(circuit, [pair], "non-robust")));
      const { final } = twoFrames(circuit, pair);
      for (const { endpoint } of detected) expect(final[circuit.endpoints[endpoint]]).not.toBe(X);
    }
  }
});

test("an unknown side input is given as the reason", async () => {
  const circuit = new CircuitBuilder().input("a").unknown("u").gate(Xor, "y", ["a", "u"]).output("y").build();
  const reason = await new PathProver(circuit, testRules(circuit)).explain(allPathFaults(circuit)[0]);
  expect(reason).toEqual([{ net: 1, gate: 2, need: "final" }]);
});

test("fill x gives an XOR's side input a value under v2, and leaves the rest", async () => {
  const circuit = new CircuitBuilder()
    .input("a")
    .input("b")
    .input("spare")
    .gate(Xor, "y", ["a", "b"])
    .output("y")
    .build();
  const { patterns, faults } = await generatePathTests(circuit, { fill: "x", sensitization: "non-robust" });
  expect(faults.detected).toBe(4n);
  for (const { v2 } of patterns) expect([...v2].map((value) => value === X)).toEqual([false, false, true]);
});
