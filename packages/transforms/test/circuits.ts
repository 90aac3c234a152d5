import { parseNetlist } from "@atspeed/netlist-io";
import fc from "fast-check";

/** `bench("a b", "z = AND(a, b)")`: the last gate is the output. */
export function bench(inputs: string, ...gates: string[]) {
  const declared = inputs.split(" ").map((name) => `INPUT(${name})`);
  return parseNetlist([...declared, `OUTPUT(${gates.at(-1).split(" ")[0]})`, ...gates].join("\n"), {
    format: "bench",
  });
}

export function forSeeds(numRuns: number, check: (seed: number) => void | Promise<void>) {
  return fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => void (await check(seed))),
    { seed: 1, numRuns },
  );
}

export function allVectors(count: number) {
  return Array.from({ length: 2 ** count }, (_, bits) =>
    Uint8Array.from({ length: count }, (_, at) => (bits >> at) & 1),
  );
}
