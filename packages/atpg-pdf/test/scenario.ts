import { seededRandom, X } from "@atspeed/circuit";
import { allPairs, randomCircuit, randomTestMode, testedPathFaults, twoFrames } from "@atspeed/testing";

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
