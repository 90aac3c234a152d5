import {
  CircuitBuilder,
  controllingValue,
  evaluate,
  inversion,
  NetKind,
  seededRandom,
  X,
} from "@atspeed/circuit";
import { faultLength, PathSet } from "@atspeed/pathsets";
import { isExcepted, randomCircuit, randomExceptions, randomPairs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { gradeLineFaults, gradePathFaults, TimingMasks } from "../src/index.js";

function scenario(seed) {
  const circuit = randomCircuit(seed);
  const random = seededRandom(seed, 3);
  const alike = (length) => {
    const times = Float64Array.from({ length }, () => random.below(4));
    return { rise: times, fall: times };
  };
  const { sourceCount, fanin, endpoints } = circuit;
  const delays = {
    sources: alike(sourceCount),
    pins: alike(fanin.length),
    endpoints: alike(endpoints.length),
  };
  const timing = { exceptions: randomExceptions(seed, circuit), delays, period: 6 + random.below(8) };
  return { circuit, timing, masks: new TimingMasks(circuit, timing) };
}

/** Unfolds the cone into a tree of paths. A source that changes is unknown along each path that is not promised. */
function sampled(
  circuit,
  { exceptions, delays, period },
  { v1, v2 },
  endpoint,
  net = circuit.endpoints[endpoint],
  pins = [],
) {
  if (net < circuit.sourceCount) {
    const path = { source: net, pins, endpoint, rising: true };
    const isPromised = !isExcepted(circuit, path, exceptions) && faultLength(circuit, delays, path) < period;
    return isPromised || v1[net] === v2[net] ? v2[net] : X;
  }
  if (net < circuit.firstGate) return evaluate(circuit, v2)[net];

  const values = [];
  for (let pin = circuit.faninStart[net]; pin < circuit.faninStart[net + 1]; pin++)
    values.push(
      sampled(circuit, { exceptions, delays, period }, { v1, v2 }, endpoint, circuit.fanin[pin], [
        pin,
        ...pins,
      ]),
    );
  const [controlling, inverts] = [controllingValue(circuit.kind[net]), inversion(circuit.kind[net])];
  if (values.includes(controlling)) return controlling ^ inverts;
  return values.includes(X)
    ? X
    : (controlling < 0 ? values.reduce((a, b) => a ^ b) : 1 - controlling) ^ inverts;
}

test("a value that is not masked holds however slow the untimed paths are, and few others are masked", () => {
  let [needed, needless] = [0, 0];
  for (let seed = 0; seed < 150; seed++) {
    const { circuit, timing, masks } = scenario(seed);
    const atRisk = [...masks.atRisk()];
    for (const pair of randomPairs(circuit, 8, seededRandom(seed), true)) {
      const [mask, finals] = [masks.maskOf(pair), evaluate(circuit, pair.v2)];
      expect(atRisk).toEqual(expect.arrayContaining([...mask]));
      circuit.endpoints.forEach((net, endpoint) => {
        if (finals[net] === X) return;
        const value = sampled(circuit, timing, pair, endpoint);
        if (!mask.includes(endpoint)) expect(value).toBe(finals[net]);
        else if (value === X) needed++;
        else needless++;
      });
    }
  }
  expect(needed).toBeGreaterThan(Math.max(100, 10 * needless));
});

test("grading under masks credits what each pair shows at the endpoints that are left to it", async () => {
  for (let seed = 0; seed < 12; seed++) {
    const { circuit, masks } = scenario(seed);
    const { maskOf } = masks;
    const pairs = randomPairs(circuit, seed < 2 ? 140 : 5, seededRandom(seed));
    const lines = await gradeLineFaults(circuit, pairs, { maskOf });

    const firstPair = lines.firstPair.map(() => -1);
    let paths = PathSet.of(circuit);
    for (const [at, pair] of pairs.entries()) {
      const mask = maskOf(pair);
      const unobserved = Uint8Array.from(circuit.endpoints, (_, endpoint) => Number(mask.includes(endpoint)));
      const own = await gradeLineFaults(circuit, [pair], { unobserved });
      own.firstPair.forEach((found, fault) => found === 0 && firstPair[fault] < 0 && (firstPair[fault] = at));
      paths = paths.union(gradePathFaults(circuit, [pair], { unobserved }).sets.detected);
    }
    expect(lines.firstPair).toEqual(firstPair);
    expect(gradePathFaults(circuit, pairs, { maskOf }).sets.detected.equals(paths)).toBe(true);
  }
});

test("a flip-flop that loses a race at the launch edge spoils what reads it", () => {
  const circuit = new CircuitBuilder()
    .input("a")
    .flipFlop("p", "a")
    .flipFlop("q", "p")
    .gate(NetKind.Not, "y", ["q"])
    .output("y")
    .build();
  const stages = [Int32Array.of(circuit.netNames.indexOf("p"))];
  const pair = { v1: Uint8Array.of(1, 0, 0), v2: Uint8Array.of(1, 1, 0) };
  const maskedWith = (races) => [
    ...new TimingMasks(circuit, { exceptions: [{ stages, races }], launchesByCapture: true }).maskOf(pair),
  ];
  expect([maskedWith(false), maskedWith(true)]).toEqual([[2], [0, 2]]);
});
