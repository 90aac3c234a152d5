import { type Circuit, type Pair, seededRandom } from "@atspeed/circuit";
import { parseNetlist } from "@atspeed/netlist-io";

export const bench = (text: string) => parseNetlist(text.replaceAll("; ", "\n"), { format: "bench" });

export const chain = bench("INPUT(a); OUTPUT(e); b = NOT(a); c = NOT(b); d = NOT(c); e = NOT(d)");

export const netOf = (circuit: Circuit, name: string) => circuit.netNames.indexOf(name);

/** From letters: L and H stay, R rises and F falls. */
export function pairOf(letters: string): Pair {
  const vector = (ones: string) => Uint8Array.from(letters, (letter) => Number(ones.includes(letter)));
  return { v1: vector("HF"), v2: vector("HR") };
}

export function randomPair(circuit: Circuit, seed: number, values = 2): Pair {
  const random = seededRandom(seed, 7);
  const vector = () => Uint8Array.from({ length: circuit.sourceCount }, () => random.below(values));
  return { v1: vector(), v2: vector() };
}
