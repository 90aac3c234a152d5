import { seededRandom, X } from "@atspeed/circuit";
import {
  allPairs,
  pathJudge,
  randomCircuit,
  randomTestMode,
  testedPathFaults,
  twoFrames,
} from "@atspeed/testing";

/** A random circuit, test mode and delays, with the testable faults by exhaustive simulation. */
export function scenario(seed) {
  const circuit = randomCircuit(seed);
  const random = seededRandom(seed, 2);
  const times = (length) => Float64Array.from({ length }, () => random.below(8) / 4);
  const both = (length) => ({ rise: times(length), fall: times(length) });
  const delays = {
    sources: both(circuit.sourceCount),
    pins: both(circuit.fanin.length),
    endpoints: both(circuit.endpoints.length),
  };
  const options = {
    ...randomTestMode(seed, circuit),
    sensitization: random.below(2) ? "robust" : "non-robust",
    delays,
  };
  const pairs = allPairs(circuit, options);
  return {
    circuit,
    options,
    pairs,
    testable: testedPathFaults(circuit, pairs, options.sensitization, options),
  };
}

/** Per gate and then per endpoint, the longest of the faults that a pair tests, with the directions that it gives. */
export function lengthsThrough(circuit, { delays, sensitization }, faults, pairs) {
  const gateCount = circuit.netCount - circuit.firstGate;
  const longest = new Array(gateCount + circuit.endpoints.length).fill(-Infinity);
  for (const pair of pairs) {
    const [tests, { final }] = [pathJudge(circuit, pair), twoFrames(circuit, pair)];
    const timeOf = (table, at, net) => table[final[net] ? "rise" : "fall"][at];
    for (const { source, pins, endpoint } of faults.filter((fault) => tests(fault, sensitization))) {
      const ends =
        timeOf(delays.sources, source, source) +
        timeOf(delays.endpoints, endpoint, circuit.endpoints[endpoint]);
      const length = pins.reduce((sum, pin) => sum + timeOf(delays.pins, pin, circuit.pinGate[pin]), ends);
      for (const at of [gateCount + endpoint, ...pins.map((pin) => circuit.pinGate[pin] - circuit.firstGate)])
        longest[at] = Math.max(longest[at], length);
    }
  }
  return longest;
}

export function satisfies(circuit, pair, fault, conditions) {
  const { final, steady } = twoFrames(circuit, pair);
  return conditions.every(({ net, gate, need, value }) => {
    if (need === "rise" || need === "fall")
      return `${pair.v1[net]}${pair.v2[net]}` === (need === "rise" ? "01" : "10");
    if (value === undefined ? final[net] === X : final[net] !== value) return false;
    const onPath = circuit.fanin[fault.pins.find((pin) => circuit.pinGate[pin] === gate)];
    return need === "final" || steady[net] || (need === "final-or-steady" && final[onPath] === value);
  });
}
