import { InputError, seededRandom } from "@atspeed/circuit";
import { allPathFaults, randomCircuit } from "@atspeed/testing";
import { expect, test } from "vitest";
import { countPaths, PathSet } from "../src/index.js";
import { chain, forSeeds, keys, netsOf } from "./circuits.js";

test("counts, ranks and iteration agree with listing the faults", () =>
  forSeeds((seed) => {
    const circuit = randomCircuit(seed);
    const observed = Uint8Array.from(circuit.endpoints, (_, endpoint) => ((seed >> endpoint) & 3 ? 1 : 0));
    const faults = allPathFaults(circuit).filter(({ endpoint }) => observed[endpoint]);
    const all = PathSet.all(circuit, observed);
    expect([all.count(), 2n * countPaths(circuit, observed)]).toEqual(Array(2).fill(BigInt(faults.length)));
    expect(keys(all)).toEqual(keys(faults));
    expect(keys(all.sample(1e9, seededRandom(seed)))).toEqual(keys(faults));
    expect(faults.map((_, rank) => all.unrank(BigInt(rank)))).toEqual([...all]);
    expect([...all].map((fault) => Number(all.rank(fault)))).toEqual([...faults.keys()]);
    expect(PathSet.of(circuit, [...faults, ...faults]).equals(all)).toBe(true);
  }));

test("set operations and filters agree with lists", () =>
  forSeeds((seed) => {
    const circuit = randomCircuit(seed);
    const random = seededRandom(seed);
    const faults = allPathFaults(circuit);
    const [a, b] = [0, 1].map(() => new Set(faults.filter(() => random.below(2))));
    const [first, second] = [PathSet.of(circuit, a), PathSet.of(circuit, b)];
    expect(faults.filter((fault) => first.has(fault))).toEqual([...a]);
    expect(keys(first.union(second))).toEqual(keys(new Set([...a, ...b])));
    expect(keys(first.intersection(second))).toEqual(keys([...a].filter((fault) => b.has(fault))));
    expect(keys(first.difference(second))).toEqual(keys([...a].filter((fault) => !b.has(fault))));
    expect(PathSet.deserialize(circuit, first.serialize()).equals(first)).toBe(true);

    const sites = { nets: [random.below(circuit.netCount)], pins: [random.below(circuit.fanin.length)] };
    const crossing = [...a].filter(
      (fault) => netsOf(circuit, fault).includes(sites.nets[0]) || fault.pins.includes(sites.pins[0]),
    );
    expect(keys(first.filter({ through: sites }))).toEqual(keys(crossing));
    expect(keys(first.filter({ avoiding: sites }))).toEqual(
      keys([...a].filter((f) => !crossing.includes(f))),
    );
    expect(keys(first.filter({ sources: [0], endpoints: [0], rising: false }))).toEqual(
      keys([...a].filter(({ source, endpoint, rising }) => source === 0 && endpoint === 0 && !rising)),
    );
  }));

test("samples from 10^28 faults are uniform at every gate", () => {
  const all = PathSet.all(chain(60, 3));
  expect(all.count()).toBe(2n * 3n ** 60n);
  const uses = Array(180).fill(0);
  for (const { pins } of all.sample(3000, seededRandom(1))) for (const pin of pins) uses[pin]++;
  // Four standard deviations.
  expect(uses.filter((count) => Math.abs(count - 1000) > 104)).toEqual([]);
});

test("a fault that is not a path, or a rank past the end, is refused", () => {
  const all = PathSet.all(chain(2, 2));
  expect(() => all.has({ source: 0, pins: [2, 0], endpoint: 0, rising: true })).toThrow(RangeError);
  expect(() => all.unrank(8n)).toThrow(RangeError);
  expect(() => all.union(PathSet.all(chain(3, 2)))).toThrow(RangeError);
});

test("version 1 of the stored form still reads, and damage is noticed", () => {
  const circuit = chain(1, 2);
  const bytes = Buffer.from("QVBTAWMiMV0BAAAAAAAAAAEAAAADAAAAAAAAAAIAAAAEAAAAAAAAAAMAAAAEAAAA", "base64");
  const fault = { source: 0, pins: [1], endpoint: 0, rising: true };
  expect(Buffer.from(PathSet.of(circuit, [fault]).serialize()).toString("base64")).toBe(
    bytes.toString("base64"),
  );
  expect([...PathSet.deserialize(circuit, bytes)]).toEqual([fault]);
  expect(() => PathSet.deserialize(chain(2, 2), bytes)).toThrow("another circuit");
  for (let length = 0; length < bytes.length; length++) {
    expect(() => PathSet.deserialize(circuit, bytes.subarray(0, length))).toThrow(InputError);
  }
});
