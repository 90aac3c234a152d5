import { evaluate, seededRandom, X } from "@atspeed/circuit";
import { randomCircuit, randomPairs, twoFrames } from "@atspeed/testing";
import { expect, test } from "vitest";
import { LANES, responsesTo, Simulator, WORDS } from "../src/index.js";

test("all three planes, and the responses, agree with plain simulation", () => {
  for (let seed = 0; seed < 40; seed++) {
    const circuit = randomCircuit(seed, { inputs: 1 + seed, gates: 40 });
    const pairs = randomPairs(circuit, LANES + 1 + seed, seededRandom(seed), true);
    const simulator = new Simulator(circuit);
    const read = (plane, lane) => {
      const values = simulator.values(plane);
      const has = (net, value) => (values[(2 * net + value) * WORDS + (lane >> 5)] >>> (lane % 32)) & 1;
      return circuit.netNames.map((_, net) => (has(net, 0) ? 0 : has(net, 1) ? 1 : X));
    };
    pairs.forEach((pair, at) => {
      if (at % LANES === 0) simulator.load(pairs, at);
      const { final, steady } = twoFrames(circuit, pair);
      const expected = [
        evaluate(circuit, pair.v1),
        final,
        final.map((value, net) => (steady[net] ? value : X)),
      ];
      expect(["v1", "v2", "steady"].map((plane) => read(plane, at % LANES)).join()).toBe(expected.join());
    });
    const responses = pairs.map(({ v2 }) =>
      Uint8Array.from(circuit.endpoints, (net) => evaluate(circuit, v2)[net]),
    );
    expect([
      ...responsesTo(
        circuit,
        pairs.map(({ v2 }) => v2),
      ),
    ]).toEqual(responses);
  }
});

test("a vector of the wrong length is refused", () => {
  const pair = { v1: Uint8Array.of(0), v2: Uint8Array.of(1) };
  expect(() => new Simulator(randomCircuit(1, { inputs: 3 })).load([pair])).toThrow("has 1 values");
});
