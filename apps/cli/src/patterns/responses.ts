import { type Circuit, evaluate, locate, type Pair, type TestMode, X } from "@atspeed/circuit";
import type { PatternSet } from "@atspeed/pattern-io";

/** Per pair, each endpoint's value under v2, or `X` where it is unknown or masked. */
export function expectedResponses(circuit: Circuit, pairs: readonly Pair[], mode: TestMode): Uint8Array[] {
  return pairs.map(({ v2 }) => {
    const values = evaluate(circuit, v2);
    const response = Uint8Array.from(circuit.endpoints, (net) => values[net]);
    return mode.maskOutputs ? response.fill(X, 0, circuit.outputCount) : response;
  });
}

export interface Comparison {
  /** How many expected values are 0 or 1, at endpoints that are observed. */
  readonly compared: number;
  /** Those of them where the circuit gives the other value, or an unknown one. */
  readonly mismatches: number;
  /** The first few mismatches, in words. */
  readonly examples: readonly string[];
}

const EXAMPLES = 5;

export function compareResponses(
  circuit: Circuit,
  set: PatternSet,
  mode: TestMode,
  file: string,
): Comparison | undefined {
  if (!set.responses) return undefined;
  const { outputCount, outputNames, netNames, inputCount } = circuit;
  const nameOf = (endpoint: number): string =>
    endpoint < outputCount
      ? `output ${outputNames[endpoint]}`
      : `flip-flop ${netNames[inputCount + endpoint - outputCount]}`;
  const simulated = expectedResponses(circuit, set.pairs, mode);
  const examples: string[] = [];
  let [compared, mismatches] = [0, 0];
  set.responses.forEach((expected, index) => {
    const actual = simulated[index];
    for (let endpoint = mode.maskOutputs ? outputCount : 0; endpoint < expected.length; endpoint++) {
      if (expected[endpoint] === X) continue;
      compared++;
      if (expected[endpoint] === actual[endpoint] || ++mismatches > EXAMPLES) continue;
      const place = locate({ file, line: set.lines?.[index] });
      examples.push(
        `${place}${nameOf(endpoint)} is ${"01x"[actual[endpoint]]}, expected ${expected[endpoint]}`,
      );
    }
  });
  return { compared, mismatches, examples };
}
