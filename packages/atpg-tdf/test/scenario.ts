import { testRules } from "@atspeed/circuit";
import { allPairs, detectsLineFault, randomCircuit, randomTestMode } from "@atspeed/testing";

export const text = ({ v1, v2 }) => `${v1} ${v2}`;

/** A small circuit in a random mode, with every pair that the mode allows. */
export function scenario(seed) {
  const circuit = randomCircuit(seed);
  const model = seed % 3 ? "transition" : "stuck-at";
  const options = { ...randomTestMode(seed, circuit), model, seed, sites: seed % 2 ? "pins" : "lines" };
  const { observed } = testRules(circuit, options);
  const pairs =
    model === "transition"
      ? allPairs(circuit, options)
      : allPairs(circuit, { constraints: options.constraints }).filter(({ v1, v2 }) => `${v1}` === `${v2}`);
  const detectedBy = (some, list) =>
    [...list].map((fault) => some.some((pair) => detectsLineFault(circuit, pair, fault, model, observed)));
  return { circuit, options, pairs, detectedBy };
}
