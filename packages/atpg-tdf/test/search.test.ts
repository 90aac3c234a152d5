import { fillPairs } from "@atspeed/atpg-core";
import { seededRandom } from "@atspeed/circuit";
import { gradeLineFaults, lineFaults } from "@atspeed/fault-sim";
import { randomCircuit, randomTestMode } from "@atspeed/testing";
import { expect, test } from "vitest";
import { classifyLineFaults, VerificationError } from "../src/index.js";
import { SatSearch } from "../src/search/sat-search.js";
import { Answer, Searcher } from "../src/search/searcher.js";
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
      searcher.draftFound();
      searcher.freezeDraft(1);
      const pair = completed(setting, searcher.cubeOf(1), random);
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

test("a cube detects every fault that was merged into it, and following a guide never fails", async () => {
  for (let seed = 0; seed < 30; seed++) {
    const circuit = randomCircuit(seed, { inputs: 20, flipFlops: 20, gates: 150, unknowns: seed % 3 === 0 });
    const mode = { ...randomTestMode(seed, circuit), model: seed % 4 ? "transition" : "stuck-at" };
    const setting = settingOf(circuit, { ...mode, fill: seed % 2 ? "random" : "x" });
    const [searcher, random] = [new Searcher(setting), seededRandom(seed)];
    const detectedBy = async (pair) => {
      const { list, firstPair } = await gradeLineFaults(circuit, [pair], mode);
      return [...list.filter((_, at) => firstPair[at] === 0)];
    };

    searcher.startBlock(seed, 1);
    searcher.surveyRoutes("cubes");
    const merged = [...lineFaults(circuit)].filter(
      (fault) => random.below(8) === 0 && searcher.merge(fault, 1, 20),
    );
    const pair = completed(setting, searcher.cubeOf(1), random);
    const detected = await detectedBy(pair);
    expect(detected).toEqual(expect.arrayContaining(merged));

    searcher.guideBy([pair], 1);
    searcher.surveyRoutes("guides");
    expect(searcher.draftByGuide(detected, 2)).toBe(true);
    searcher.freezeDraft(2);
    expect(await detectedBy(completed(setting, searcher.cubeOf(2), random))).toEqual(
      expect.arrayContaining(detected),
    );
  }
});

test("a draft detects every fault that it has taken in, and takes in more than one", async () => {
  let members = 0;
  for (let seed = 0; seed < 30; seed++) {
    const circuit = randomCircuit(seed, { inputs: 20, flipFlops: 20, gates: 150, unknowns: seed % 3 === 0 });
    const mode = { ...randomTestMode(seed, circuit), model: seed % 4 ? "transition" : "stuck-at" };
    const setting = settingOf(circuit, { ...mode, fill: seed % 2 ? "random" : "x" });
    const [searcher, random] = [new Searcher(setting), seededRandom(seed)];
    const faults = [...lineFaults(circuit)].filter(() => random.below(4) === 0);

    searcher.startBlock(seed, 1);
    const held = [faults.find((fault) => searcher.searchAlone(fault, 1e6) === Answer.Found)];
    searcher.draftFound();
    searcher.surveyRoutes("cubes");
    while (faults.length > 0) {
      const onTrial = faults.splice(0, 20).filter((fault) => searcher.propose(fault, 3));
      if (searcher.justifyDraft(seed % 5)) held.push(...onTrial);
    }
    searcher.freezeDraft(1);

    const pair = completed(setting, searcher.cubeOf(1), random);
    const { detected } = await gradeLineFaults(circuit, [pair], {
      ...mode,
      faults: Int32Array.from(new Set(held)),
    });
    expect(Number(detected)).toBe(new Set(held).size);
    members += held.length;
  }
  expect(members).toBeGreaterThan(300);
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
