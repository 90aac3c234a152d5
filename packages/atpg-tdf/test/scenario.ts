import { evaluate, seededRandom, testRules } from "@atspeed/circuit";
import { allPairs, detectsLineFault, randomCircuit, randomTestMode } from "@atspeed/testing";

export const text = ({ v1, v2 }) => `${v1} ${v2}`;

/** A small circuit in a random mode, with every pair that the mode allows. */
export function scenario(seed, shape = {}) {
  const circuit = randomCircuit(seed, shape);
  const model = seed % 3 ? "transition" : "stuck-at";
  const random = seededRandom(seed, 7);
  const required = Array.from({ length: Math.max(0, random.below(6) - 3) }, () => ({
    net: random.below(circuit.netCount),
    value: random.below(2),
  }));
  const options = {
    ...randomTestMode(seed, circuit),
    required,
    model,
    seed,
    sites: seed % 2 ? "pins" : "lines",
  };

  const meetsRequired = ({ v1, v2 }) =>
    required.every(({ net, value }) => [v1, v2].every((vector) => evaluate(circuit, vector)[net] === value));
  const applicable =
    model === "transition"
      ? allPairs(circuit, options)
      : allPairs(circuit, { constraints: options.constraints, holdInputs: true, holdState: true });

  const { observed } = testRules(circuit, options);
  const detectedBy = (some, list) =>
    [...list].map((fault) => some.some((pair) => detectsLineFault(circuit, pair, fault, model, observed)));
  return { circuit, options, pairs: applicable.filter(meetsRequired), detectedBy, meetsRequired };
}
