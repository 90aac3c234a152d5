import { InputError, testRules, unitDelays } from "@atspeed/circuit";
import { PathSet } from "@atspeed/pathsets";
import { randomCircuit } from "@atspeed/testing";
import { expect, test } from "vitest";
import { classifyPathFaults, generatePathTests, longestPaths, PathProver } from "../src/index.js";

const circuit = randomCircuit(7, { inputs: 6, gates: 20 });
const faults = [...PathSet.all(circuit)];
const prover = () => new PathProver(circuit, testRules(circuit));

test("questions asked at once get the answers of questions asked in turn", async () => {
  const [patient, eager, answers] = [prover(), prover(), []];
  for (const fault of faults) answers.push(await patient.decide(fault));
  expect(await Promise.all(faults.map((fault) => eager.decide(fault)))).toEqual(answers);
});

test("what is no path is refused, and not called untestable", async () => {
  const fault = faults.find(({ pins }) => pins.length > 1);
  const asked = prover();
  for (const wrong of [
    { fault },
    new Set([fault]),
    { ...fault, endpoint: 99 },
    { ...fault, pins: fault.pins.toReversed() },
  ])
    await expect(asked.decide(wrong)).rejects.toThrow(RangeError);
  await expect(asked.longestThrough({ net: -1 }, unitDelays(circuit))).rejects.toThrow(RangeError);
  expect(await asked.decide(fault)).toEqual(await prover().decide(fault));
});

test("misspelt options, empty targets and another circuit's delays are refused", async () => {
  await expect(classifyPathFaults(circuit, { sensitization: "nonrobust" })).rejects.toThrow(InputError);
  for (const target of ["longest", { pergate: 1 }, { longest: 0 }, { perGate: NaN }])
    await expect(generatePathTests(circuit, { target })).rejects.toThrow(InputError);
  await expect(longestPaths(circuit, 3, { delays: unitDelays(randomCircuit(1)) })).rejects.toThrow(
    RangeError,
  );
});
