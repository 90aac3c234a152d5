// Counts the paths that any of many pairs detect, without listing them. It goes through the gates in order, and keeps
// for each net only how many paths reach it under each set of pairs.
import type { Logic } from "@atspeed/circuit";
import { yieldToHost } from "@atspeed/tasks";
import { type BudgetOptions, budgetsOf } from "../budgets.js";
import { PathClasses } from "./path-classes.js";
import type { Weights } from "./path-list.js";
import { launchAt, type Subgraphs } from "./path-pins.js";

interface PathCount {
  /** Per net, the paths to it that some pair detects. A lower bound unless `exact`. */
  readonly detected: bigint[];
  /** Per pair, the faults credited to it. Each detected fault is credited to one pair that detects it. */
  readonly credit: bigint[];
  readonly exact: boolean;
}

/**
 * Counts the union of the pairs' subgraphs in one sweep. Paths to a net that the same pairs detect have the same
 * future, so they travel as one class. Once the classes outgrow `budget` bytes, or the signal aborts, each net's
 * are narrowed. That can lose paths, and never invents one.
 */
export async function countDetectedPaths(
  circuit: Logic,
  subgraphs: readonly Subgraphs[],
  weights: Weights,
  options: BudgetOptions & { readonly budget: number; readonly signal?: AbortSignal },
): Promise<PathCount> {
  const { budget, signal } = options;
  const { classesWhenFull, turnover, bytesBetweenYields } = budgetsOf(options);
  const { netCount, sourceCount, fanin, faninStart, fanoutStart } = circuit;
  const everyPair = Int32Array.from({ length: 32 * subgraphs.length }, (_, pair) => pair);
  const credit = Array.from(everyPair, () => 0n);
  const detected = new Array<bigint>(netCount).fill(0n);
  const none = new PathClasses(0);
  const classesOf = new Array<PathClasses>(netCount).fill(none);
  const readersLeft = Int32Array.from(
    { length: netCount },
    (_, net) => fanoutStart[net + 1] - fanoutStart[net],
  );
  const column = new Int32Array(subgraphs.length);
  const pairsAt = (word: number): Int32Array => {
    for (let at = 0; at < column.length; at++) column[at] = subgraphs[at][word];
    return column;
  };
  let promise: Float64Array | undefined;
  let [held, made, yieldAt, exact] = [0, 0, bytesBetweenYields, true];

  for (let net = 0; net < netCount; net++) {
    const inputs = fanin.subarray(faninStart[net], faninStart[net + 1]);
    const classes = new PathClasses(inputs.reduce((most, input) => most + classesOf[input].paths.length, 2));
    for (const rising of net < sourceCount ? [false, true] : []) {
      classes.add(1n, everyPair, 0, everyPair.length, pairsAt(launchAt(circuit, net, rising)));
    }
    for (const [offset, input] of inputs.entries()) {
      const { paths, pairs, start, bytes } = classesOf[input];
      const mask = pairsAt(faninStart[net] + offset);
      for (let at = 0; at < paths.length; at++) classes.add(paths[at], pairs, start[at], start[at + 1], mask);
      if (--readersLeft[input] > 0) continue;
      held -= bytes;
      classesOf[input] = none;
    }
    detected[net] = classes.paths.reduce((sum, paths) => sum + paths, 0n);
    const weight = BigInt(weights[net]);
    for (let at = 0; weight > 0n && at < classes.paths.length; at++) {
      credit[classes.pairs[classes.start[at]]] += classes.paths[at] * weight;
    }
    if (readersLeft[net] === 0) continue;

    made += classes.bytes;
    if (held + classes.bytes > budget || made > turnover * budget || signal?.aborted) {
      promise ??= faultsPerPair(circuit, subgraphs, weights);
    }
    classesOf[net] = promise ? classes.narrowed(classesWhenFull, promise) : classes;
    exact &&= classesOf[net] === classes;
    held += classesOf[net].bytes;
    if (made < yieldAt) continue;
    yieldAt = made + bytesBetweenYields;
    await yieldToHost();
  }
  return { detected, credit, exact };
}

/** Per pair, how many faults it detects by itself, rounded to a double. */
export function faultsPerPair(
  circuit: Logic,
  subgraphs: readonly Subgraphs[],
  weights: Weights,
): Float64Array {
  const { netCount, sourceCount, fanin, faninStart } = circuit;
  const totals = new Float64Array(32 * subgraphs.length);
  const paths = new Float64Array(netCount);
  for (let pair = 0; pair < totals.length; pair++) {
    const [words, bit] = [subgraphs[pair >> 5], 1 << (pair & 31)];
    for (let net = 0; net < netCount; net++) {
      const launches =
        net < sourceCount ? words[launchAt(circuit, net, false)] | words[launchAt(circuit, net, true)] : 0;
      paths[net] = launches & bit ? 1 : 0;
      for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++)
        if (words[pin] & bit) paths[net] += paths[fanin[pin]];
      if (weights[net] > 0) totals[pair] += weights[net] * paths[net];
    }
  }
  return totals;
}
