import { fillPairs } from "@atspeed/atpg-core";
import { evaluate, FREE, type Logic, type Pair, type Random, type TestRules, X } from "@atspeed/circuit";

/** Those that give every required net its value. Two drivers that fight on a bus would drown any other current. */
function meetingRequired(circuit: Logic, { required }: TestRules, pairs: Pair[]): Pair[] {
  if (!required) return pairs;
  const meets = (vector: Uint8Array): boolean => {
    const values = evaluate(circuit, vector);
    return required.every((rail) => values[rail >> 1] === (rail & 1));
  };
  return pairs.filter(({ v1, v2 }) => meets(v1) && meets(v2));
}

/** There are fewer than `count` if some break a requirement of the rules. */
export function randomPairs(circuit: Logic, rules: TestRules, count: number, random: Random): Pair[] {
  const blank = (): Uint8Array => new Uint8Array(circuit.sourceCount).fill(X);
  const pairs = Array.from({ length: count }, () => ({ v1: blank(), v2: blank() }));
  fillPairs(circuit, rules, pairs, { fill: "random", random });
  return meetingRequired(circuit, rules, pairs);
}

/** Every pair that the rules allow, in random order, or `undefined` if there are more than `most`. */
export function everyPair(
  circuit: Logic,
  rules: TestRules,
  most: number,
  random: Random,
): Pair[] | undefined {
  const freeIn = (given: Int8Array | Int32Array): number[] =>
    [...given.keys()].filter((source) => given[source] === FREE);
  const [first, second] = [freeIn(rules.fixed), freeIn(rules.origin)];
  const count = 2 ** (first.length + second.length);
  if (count > Math.min(most, 2 ** 30)) return undefined;
  const vector = (sources: readonly number[], bits: number): Uint8Array => {
    const values = new Uint8Array(circuit.sourceCount).fill(X);
    sources.forEach((source, at) => (values[source] = (bits >> at) & 1));
    return values;
  };
  const pairs: Pair[] = [];
  for (let bits = 0; bits < count; bits++) {
    const place = random.below(bits + 1);
    pairs[bits] = pairs[place];
    pairs[place] = { v1: vector(first, bits), v2: vector(second, bits >> first.length) };
  }
  fillPairs(circuit, rules, pairs, { fill: "x", random });
  return meetingRequired(circuit, rules, pairs);
}
