// What a tester can apply and observe, read from the mode itself and not from the `testRules` that the engines use.
import { type Circuit, type Pair, type TestMode } from "@atspeed/circuit";
import { settle } from "./settle.js";

const EITHER = [0, 1];

/** Every vector that takes one of the choices for each source. */
function vectorsOf(circuit: Circuit, choicesFor: (source: number) => number[]): Uint8Array[] {
  let vectors: number[][] = [[]];
  for (let source = 0; source < circuit.sourceCount; source++) {
    vectors = vectors.flatMap((start) => choicesFor(source).map((value) => [...start, value]));
  }
  return vectors.map((vector) => Uint8Array.from(vector));
}

/** A chain's first cell takes the scan input, which is free, and so is a cell on no chain. */
function afterShift(circuit: Circuit, flipFlop: number, v1: Uint8Array): number[] {
  if (circuit.scanChains.length === 0) return flipFlop === circuit.inputCount ? EITHER : [v1[flipFlop - 1]];
  for (const { cells } of circuit.scanChains) {
    const at = cells.findIndex((cell) => cell.flipFlop === flipFlop);
    if (at > 0) return [v1[cells[at - 1].flipFlop] ^ Number(cells[at].inverted)];
  }
  return EITHER;
}

/** Every pair that the mode can apply. A flip-flop that captures an unknown is `X` under v2. */
export function allPairs(circuit: Circuit, mode: TestMode = {}): Pair[] {
  const { inputCount, outputCount, endpoints, netNames } = circuit;
  const constraintOn = (source: number): number | undefined =>
    source < inputCount ? mode.constraints?.get(netNames[source]) : undefined;

  const underV1 = (source: number): number[] => {
    const level = constraintOn(source);
    return level === undefined ? EITHER : [level];
  };

  return vectorsOf(circuit, underV1).flatMap((v1) => {
    const response = settle(circuit, v1);
    const underV2 = (source: number): number[] => {
      if (source < inputCount) return mode.holdInputs ? [v1[source]] : underV1(source);
      if (mode.holdState) return [v1[source]];
      if (mode.launch === "capture") return [response[endpoints[outputCount + source - inputCount]]];
      return mode.launch === "shift" ? afterShift(circuit, source, v1) : EITHER;
    };
    return vectorsOf(circuit, underV2).map((v2) => ({ v1, v2 }));
  });
}

/** Outputs come first among the endpoints, then the flip-flops. */
export function isObserved(circuit: Circuit, endpoint: number, mode: TestMode): boolean {
  return !mode.maskOutputs || endpoint >= circuit.outputCount;
}
