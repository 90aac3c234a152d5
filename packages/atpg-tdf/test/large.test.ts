import { type Circuit, CircuitBuilder, NetKind, seededRandom } from "@atspeed/circuit";
import { lineFaults } from "@atspeed/fault-sim";
import { detectsLineFault, randomCircuit } from "@atspeed/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { generateLineTests } from "../src/index.js";
import { compactTests } from "../src/compact/compact.js";
import { Excerpt } from "../src/parts/excerpt.js";
import { splitIntoRegions } from "../src/parts/regions.js";
import { complete, settingOf } from "../src/setting.js";
import { scenario, text } from "./scenario.js";

/** Unconnected copies of a circuit, each beside a chain of buffers. */
function copies(circuit: Circuit, count: number, buffers: number) {
  const { netCount, inputCount, sourceCount, outputCount, kind, fanin, faninStart, endpoints } = circuit;
  const builder = new CircuitBuilder();
  for (let copy = 0; copy < count; copy++) {
    const name = (net: number) => `c${copy}_${net}`;
    builder.input(name(netCount)).output(name(netCount + buffers));
    for (let net = netCount; net < netCount + buffers; net++)
      builder.gate(NetKind.Buf, name(net + 1), [name(net)]);
    for (let net = 0; net < netCount; net++) {
      const inputs = Array.from(fanin.subarray(faninStart[net], faninStart[net + 1]), name);
      if (net < inputCount) builder.input(name(net));
      else if (net < sourceCount)
        builder.flipFlop(name(net), name(endpoints[outputCount + net - inputCount]));
      else builder.gate(kind[net] as never, name(net), inputs);
    }
    for (let at = 0; at < outputCount; at++) builder.output(`o${copy}_${at}`, { net: name(endpoints[at]) });
  }
  return builder.build();
}

test("a large circuit, whose pairs grow region by region, gets the verdicts of its parts", async () => {
  const part = randomCircuit(5, { gates: 100, inputs: 12, flipFlops: 30, constants: false, unknowns: false });
  const large = copies(part, 30, 2500);
  expect(splitIntoRegions(settingOf(large, {}), lineFaults(large)).length).toBeGreaterThan(1);
  const [one, all] = [
    await generateLineTests(part, { launch: "capture" }),
    await generateLineTests(large, { launch: "capture" }),
  ];
  expect(all.faults).toMatchObject({ untestable: 30n * one.faults.untestable, aborted: 0n });
  expect(all.patterns.length).toBeLessThan(3 * one.patterns.length);
});

test("a pair detects a fault in its excerpt just when it does in the whole circuit", () => {
  const property = fc.property(fc.nat(), (seed) => {
    const { circuit, options, pairs, detectedBy } = scenario(seed);
    const random = seededRandom(seed);
    const faults = lineFaults(circuit).filter(() => random.below(8) === 0);
    const excerpt = new Excerpt(settingOf(circuit, options), faults);
    const { circuit: part, rules, model } = excerpt.setting;
    for (const pair of pairs.filter(() => random.below(pairs.length) < 32)) {
      const narrow = excerpt.narrow(pair);
      const inPart = Array.from(excerpt.faults, (fault) =>
        detectsLineFault(part, narrow, fault, model, rules.observed),
      );
      expect(inPart).toEqual(detectedBy([pair], faults));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("regions that share sources together detect every testable fault, with pairs that the mode allows", async () => {
  let split = 0;
  const property = fc.asyncProperty(fc.nat(), fc.constantFrom("random", "0", "x"), async (seed, fill) => {
    const { circuit, options, pairs, detectedBy } = scenario(seed);
    const setting = settingOf(circuit, options);
    const testable = detectedBy(pairs, lineFaults(circuit));
    const faults = lineFaults(circuit).filter((_, at) => testable[at]);
    const regions = splitIntoRegions(setting, faults, 3);
    if (regions.length > 1) split++;
    const demand = {
      faults,
      regions,
      wanted: faults.map(() => 1),
      hardness: new Float64Array(faults.length),
    };
    const patterns = await compactTests({ ...setting, fill, scanOrder: [] }, demand, {});
    expect(detectedBy(patterns, faults)).not.toContain(false);
    complete(setting, patterns, { random: seededRandom(seed) });
    expect(pairs.map(text)).toEqual(expect.arrayContaining(patterns.map(text)));
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
  expect(split).toBeGreaterThan(75);
});
