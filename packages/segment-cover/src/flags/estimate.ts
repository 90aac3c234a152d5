import type { PathOptions } from "@atspeed/atpg-pdf";
import { type Circuit, type Pair, testRules, weakestOf } from "@atspeed/circuit";
import { PathLanes } from "@atspeed/logic-sim";
import { CircuitSegments } from "../circuit/circuit-segments.js";
import { FlagCounter } from "./flag-counter.js";

export interface FlagOptions extends Pick<PathOptions, "sensitization" | "maskOutputs"> {
  /** The nodes in a segment: 2 (the default) is Pomeranz and Reddy's method, 3 Heragu's, and more the modified one. */
  readonly segment?: number;
}

/** A lower bound on the path delay faults that the pairs detect, from a flag per segment. It depends on their order. */
export function estimateByFlags(circuit: Circuit, pairs: readonly Pair[], options: FlagOptions = {}): bigint {
  const segments = new CircuitSegments(circuit, testRules(circuit, options).observed, options.segment ?? 2);
  const sensitization = weakestOf(options.sensitization);
  const lanes = new PathLanes(circuit, pairs.length);
  const counters = [new FlagCounter(segments), new FlagCounter(segments)];
  const open = new Int32Array(segments.labelCount).fill(-1);
  for (let first = 0; first < pairs.length; first += lanes.capacity) {
    const words = lanes.load(pairs, first, sensitization);
    for (let word = 0; word < words; word++) {
      const wordOf = (row: number): number => (row < 0 ? -1 : lanes.rows[row * lanes.stride + word]);
      lanes.rowOf.forEach((row, pin) => (open[segments.firstPin + pin] = wordOf(row)));
      const used = Math.min(32, pairs.length - first - 32 * word);
      counters.forEach((counter, rising) => {
        for (let source = 0; source < circuit.sourceCount; source++)
          open[source] = wordOf(2 * source + rising);
        for (let lane = 0; lane < used; lane++) counter.add(open, 1 << lane);
      });
    }
  }
  return counters[0].total + counters[1].total;
}
