import { type Circuit, locate, type Pair, type TestMode, X } from "@atspeed/circuit";
import { endpointNames } from "../patterns/header.js";
import type { PatternSet } from "../patterns/pattern-set.js";
import { withResponses } from "./settle.js";

/** Per pair, each endpoint's value under v2, or `X` where it is unknown or masked. */
export function expectedResponses(
  circuit: Circuit,
  pairs: readonly Pair[],
  mode: TestMode = {},
): Uint8Array[] {
  const responses = Array.from(
    withResponses(circuit, pairs, ({ v2 }) => v2),
    ([, response]) => response,
  );
  if (mode.maskOutputs) for (const response of responses) response.fill(X, 0, circuit.outputCount);
  return responses;
}

/** How a file's expected values of 0 or 1 compare with the circuit's. */
export interface Comparison {
  /** Those where the circuit's value is known too. */
  readonly compared: number;
  /** Those of them that differ. */
  readonly mismatches: number;
  /** Those where the circuit's value is unknown. */
  readonly unconfirmed: number;
  /** The first few mismatches, in words. */
  readonly examples: readonly string[];
}

export const EXAMPLES = 5;

export function joinComparisons(earlier: Comparison, later: Comparison): Comparison {
  return {
    compared: earlier.compared + later.compared,
    mismatches: earlier.mismatches + later.mismatches,
    unconfirmed: earlier.unconfirmed + later.unconfirmed,
    examples: [...earlier.examples, ...later.examples].slice(0, EXAMPLES),
  };
}

class Tally implements Comparison {
  compared = 0;
  mismatches = 0;
  unconfirmed = 0;
  readonly examples: string[] = [];
  readonly #file?: string;

  constructor(file?: string) {
    this.#file = file;
  }

  add(expected: number, actual: number, name: string, line?: number): void {
    if (expected === X) return;
    if (actual === X) return void this.unconfirmed++;
    this.compared++;
    if (actual === expected || ++this.mismatches > EXAMPLES) return;
    this.examples.push(`${locate({ file: this.#file, line })}${name} is ${actual}, expected ${expected}`);
  }
}

/** `undefined` if the patterns have no responses. */
export function compareResponses(
  circuit: Circuit,
  { pairs, responses, lines }: PatternSet,
  mode: TestMode = {},
  { file }: { file?: string } = {},
): Comparison | undefined {
  if (!responses) return undefined;
  const names = endpointNames(circuit).map(
    (name, at) => `${at < circuit.outputCount ? "output" : "flip-flop"} ${name}`,
  );
  const tally = new Tally(file);
  for (const [, actual, index] of withResponses(circuit, pairs, ({ v2 }) => v2)) {
    for (let endpoint = mode.maskOutputs ? circuit.outputCount : 0; endpoint < actual.length; endpoint++) {
      tally.add(responses[index][endpoint], actual[endpoint], names[endpoint], lines?.[index]);
    }
  }
  return tally;
}
