import { fillPairs } from "@atspeed/atpg-core";
import { seededRandom } from "@atspeed/circuit";
import { gradeLineFaults, lineFaults } from "@atspeed/fault-sim";
import { randomCircuit, randomTestMode } from "@atspeed/testing";
import { expect, test } from "vitest";
import { classifyLineFaults, VerificationError } from "../src/index.js";
import { SatSearch } from "../src/search/sat-search.js";
import { Answer, cubeIn, Merged, Searcher } from "../src/search/searcher.js";
import { settingOf } from "../src/setting.js";
import { verifyJob, verifyUntestable } from "../src/verify/verify.js";
import { scenario } from "./scenario.js";

function completed({ circuit, rules, model, fill }, cube, random) {
  fillPairs(circuit, rules, [cube], { fill, random });
  return model === "stuck-at" ? { v1: cube.v2, v2: cube.v2 } : cube;
}

test("each search, and the second proof, agrees with exhaustive simulation on every fault", async () => {
  for (let seed = 0; seed < 80; seed++) {
    const { circuit, options, pairs, detectedBy, meetsRequired } = scenario(seed);
    const setting = settingOf(circuit, { ...options, fill: seed % 4 ? "random" : "x" });
    const faults = lineFaults(circuit, options.sites);
    const testable = detectedBy(pairs, faults);
    const [searcher, satSearch, random] = [new Searcher(setting), new SatSearch(setting), seededRandom(seed)];

    for (const [at, fault] of faults.entries()) {
      searcher.startBlock(seed, 1);
      expect(searcher.searchAlone(fault, 1e6)).toBe(testable[at] ? Answer.Found : Answer.Refuted);
      expect((await satSearch.decide(fault)) === "untestable").toBe(!testable[at]);
      if (!testable[at]) continue;
      searcher.addFound(1);
      const pair = completed(setting, cubeIn(searcher.cubes(), 0), random);
      expect([...detectedBy([pair], [fault]), meetsRequired(pair)]).toEqual([true, true]);
    }
    if (seed % 3 === seed % 2)
      expect(await verifyJob.prepare(setting)(faults)).toEqual(faults.filter((_, at) => testable[at]));
  }
});

test("searches that build on one another, on circuits that need many conflicts, agree with the SAT solver", async () => {
  for (let seed = 0; seed < 12; seed++) {
    const circuit = randomCircuit(seed, { inputs: 10, flipFlops: 10, gates: 250, unknowns: seed % 3 === 0 });
    const mode = { ...randomTestMode(seed, circuit), model: seed % 4 ? "transition" : "stuck-at" };
    const setting = settingOf(circuit, mode);
    const [searcher, satSearch] = [new Searcher(setting), new SatSearch(setting)];
    const faults = lineFaults(circuit);

    searcher.startBlock(seed, 1);
    const answers = Array.from(faults, (fault) => searcher.searchAlone(fault, 1e6));
    const expected = [];
    for (const fault of faults)
      expected.push((await satSearch.decide(fault)) === "untestable" ? Answer.Refuted : Answer.Found);
    expect(answers).toEqual(expected);
  }
});

test("a cube detects every fault that has joined it, in any way, and a planted test keeps its faults", async () => {
  const joined = { led: 0, repaired: 0, extended: 0 };
  for (let seed = 0; seed < 60; seed++) {
    const circuit = randomCircuit(seed, { inputs: 20, flipFlops: 20, gates: 150, unknowns: seed % 3 === 0 });
    const mode = { ...randomTestMode(seed, circuit), model: seed % 4 ? "transition" : "stuck-at" };
    const setting = settingOf(circuit, mode);
    const [searcher, random] = [new Searcher(setting), seededRandom(seed)];
    const some = (oneIn) => [...lineFaults(circuit)].filter(() => random.below(oneIn) === 0);
    const testIn = (lane) => completed(setting, cubeIn(searcher.cubes(), lane), random);
    const detectedBy = async (pair) => {
      const { list, firstPair } = await gradeLineFaults(circuit, [pair], mode);
      return [...list.filter((_, at) => firstPair[at] === 0)];
    };

    // Three lanes share the clauses that are learnt.
    const held = [[], [], []];
    const offer = (faults, join) => {
      for (const fault of faults) {
        const lane = random.below(3);
        if (join(fault, 1 << lane)) held[lane].push(fault);
      }
    };

    searcher.startBlock(seed, 1);
    offer(some(100), (fault, lane) => {
      if (searcher.searchAlone(fault, 1e6) !== Answer.Found || !searcher.lanesThatFit(lane)) return false;
      searcher.addFound(lane);
      return ++joined.led;
    });
    searcher.settleCubes();
    searcher.surveyRoutes();
    offer(some(4), (fault, lane) => {
      const merged = searcher.merge(fault, lane, seed % 30, 6);
      if (merged === Merged.ByRepair) joined.repaired++;
      return merged;
    });
    searcher.trimCubes(7);
    searcher.freezeCubes(7);
    offer(some(2), (fault, lane) => searcher.extend(fault, lane, 2) && ++joined.extended);

    const pairs = [0, 1, 2].map(testIn);
    const detected = await Promise.all(pairs.map(detectedBy));
    held.forEach((faults, lane) => expect(detected[lane]).toEqual(expect.arrayContaining(faults)));

    searcher.plant([{ pair: pairs[0], kept: detected[0] }], 3);
    expect(await detectedBy(testIn(3))).toEqual(expect.arrayContaining(detected[0]));
  }
  for (const count of Object.values(joined)) expect(count).toBeGreaterThan(50);
});

test("what is learnt in the lanes refutes no fault that has a test", () => {
  for (let seed = 0; seed < 20; seed++) {
    const circuit = randomCircuit(seed, { inputs: 12, flipFlops: 20, gates: 400 });
    const setting = settingOf(circuit, { launch: "capture" });
    const [searcher, random, faults] = [new Searcher(setting), seededRandom(seed), lineFaults(circuit)];
    const answers = () => Array.from(faults, (fault) => searcher.searchAlone(fault, 1e6));

    searcher.startBlock(seed, 1);
    const expected = answers();
    searcher.startBlock(seed, 1);
    searcher.surveyRoutes();
    for (const fault of faults) searcher.merge(fault, 1 << random.below(31), 100, 6);
    expect(answers()).toEqual(expected);
  }
});

test("the second proof passes true proofs, and names a fault that has a test", async () => {
  const circuit = randomCircuit(4, { inputs: 10, flipFlops: 10, gates: 400 });
  const { list, statusOf, untestable } = await classifyLineFaults(circuit, {
    launch: "capture",
    verify: true,
  });
  expect(untestable).toBeGreaterThan(0n);

  const testable = list.filter((_, at) => statusOf(at) === "testable").slice(0, 5);
  const error = await verifyUntestable(settingOf(circuit, { launch: "capture" }), testable, {}).catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(VerificationError);
  expect(error.faults.toSorted()).toEqual(testable);
});
