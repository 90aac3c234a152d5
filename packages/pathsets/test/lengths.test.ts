import {
  type Circuit,
  type Delays,
  inversion,
  isXor,
  type PathFault,
  seededRandom,
  unitDelays,
} from "@atspeed/circuit";
import { allPathFaults, randomCircuit } from "@atspeed/testing";
import { expect, test } from "vitest";
import { countPaths, faultLength, PathLengths, PathSet, SetLengths, type Through } from "../src/index.js";
import { chain, forSeeds, keys, netsOf } from "./circuits.js";

function randomDelays(circuit: Circuit, seed: number): Delays {
  const random = seededRandom(seed, 5);
  const draw = (length: number) => Float64Array.from({ length }, () => random.below(7) - 1);
  const both = (length: number) => ({ rise: draw(length), fall: draw(length) });
  const { sourceCount, fanin, endpoints } = circuit;
  return { sources: both(sourceCount), pins: both(fanin.length), endpoints: both(endpoints.length) };
}

/** Tries every direction at every XOR. */
function plainLength(circuit: Circuit, delays: Delays, fault: PathFault): number {
  const way = (rising: boolean) => (rising ? "rise" : "fall");
  const from = (at: number, rising: boolean): number => {
    if (at === fault.pins.length) return delays.endpoints[way(rising)][fault.endpoint];
    const pin = fault.pins[at];
    const gate = circuit.pinGate[pin];
    const free = isXor(circuit.kind[gate]) && circuit.faninStart[gate + 1] - circuit.faninStart[gate] > 1;
    const outs = free ? [true, false] : [rising !== (inversion(circuit.kind[gate]) === 1)];
    return Math.max(...outs.map((out) => delays.pins[way(out)][pin] + from(at + 1, out)));
  };
  return delays.sources[way(fault.rising)][fault.source] + from(0, fault.rising);
}

test("faults come longest first, each once, overall and through any place", () =>
  forSeeds((seed) => {
    const circuit = randomCircuit(seed);
    const delays = randomDelays(circuit, seed);
    const observed = Uint8Array.from(circuit.endpoints, (_, endpoint) => ((seed >> endpoint) & 3 ? 1 : 0));
    const lengths = new PathLengths(circuit, delays, observed);
    const faults = allPathFaults(circuit).filter(({ endpoint }) => observed[endpoint]);
    const [net, pin] = [seed % circuit.netCount, seed % circuit.fanin.length];
    const cases: [Through | undefined, PathFault[]][] = [
      [undefined, faults],
      [{ net }, faults.filter((fault) => netsOf(circuit, fault).includes(net))],
      [{ pin }, faults.filter(({ pins }) => pins.includes(pin))],
      [{ endpoint: 0 }, faults.filter(({ endpoint }) => endpoint === 0)],
    ];
    for (const [through, expected] of cases) {
      const found = [...lengths.descending(through)];
      const sorted = expected.map((fault) => plainLength(circuit, delays, fault)).sort((a, b) => b - a);
      expect(keys(found)).toEqual(keys(expected));
      expect(found.map(({ length }) => length)).toEqual(sorted);
      expect(found.map((fault) => faultLength(circuit, delays, fault))).toEqual(sorted);
      if (!through) expect(lengths.longest).toBe(sorted[0] ?? -Infinity);
    }
  }));

test("the order, the counts by length and the mean length of a set agree with listing", () =>
  forSeeds((seed) => {
    const circuit = randomCircuit(seed);
    const delays = randomDelays(circuit, seed);
    const set = PathSet.of(circuit, PathSet.all(circuit).sample(50, seededRandom(seed)));
    const lengths = [...set].map((fault) => plainLength(circuit, delays, fault)).sort((a, b) => a - b);
    const ordered = new SetLengths(set, delays);
    expect([...ordered.descending()].map(({ length }) => length)).toEqual(lengths.toReversed());
    const net = seed % circuit.netCount;
    const through = [...ordered.descending({ net })];
    expect(keys(through)).toEqual(keys(set.filter({ through: { nets: [net] } })));
    expect(through.map(({ length }) => length)).toEqual(
      through.map((fault) => plainLength(circuit, delays, fault)).sort((a, b) => b - a),
    );
    const counts = set.countByLength(delays);
    expect(counts.flatMap(({ length, count }) => Array(Number(count)).fill(length))).toEqual(lengths);
    expect(set.meanLength(delays) * lengths.length).toBeCloseTo(lengths.reduce((a, b) => a + b, 0));
  }));

test("a chain of 200,000 inverters", () => {
  const circuit = chain(200_000, 1);
  const delays = unitDelays(circuit);
  const all = PathSet.all(circuit);
  expect(countPaths(circuit)).toBe(1n);
  expect(all.countByLength(delays)).toEqual([{ length: 200_000, count: 2n }]);
  const found = [...new PathLengths(circuit, delays).descending({ net: 1000 })];
  expect(found.map((fault) => [fault.length, all.has(fault)])).toEqual(Array(2).fill([200_000, true]));
});

test("2^2000 paths of one length neither stall the order nor overflow the mean", () => {
  const circuit = chain(2000, 2);
  const [first, second] = new PathLengths(circuit, unitDelays(circuit)).descending();
  expect([first.length, second.length]).toEqual([2000, 2000]);
  expect(PathSet.all(circuit).meanLength(unitDelays(circuit))).toBe(2000);
});
