import type { Circuit, Pair } from "@atspeed/circuit";
import {
  type CurrentSimulator,
  describeIddtFault,
  gradeIddtPaths,
  iddtFaultsByPair,
} from "@atspeed/iddt-sim";
import type { CurrentOptions } from "./options.js";

export interface Detections {
  readonly detected: bigint;
  readonly detectedFaults?: readonly string[];
}

/** For each pair in turn, what it detects on its own. */
export async function* detectionsByPair(
  circuit: Circuit,
  pairs: readonly Pair[],
  simulator: CurrentSimulator,
  { model, detectionRule: rule, listFaults, delayMode, maxEvents }: CurrentOptions,
): AsyncGenerator<Detections, void> {
  if (model === "iddt-path") {
    const options = { rule, delays: simulator.timing.delays, delayMode, maxEvents };
    for (const pair of pairs) yield { detected: (await gradeIddtPaths(circuit, [pair], options)).detected };
    return;
  }
  const kind = model === "iddt-open" ? "open" : "gate";
  const nameOf = (fault: number): string => describeIddtFault(circuit, kind, fault);
  for (const faults of iddtFaultsByPair(circuit, pairs, { model: kind, rule })) {
    yield {
      detected: BigInt(faults.length),
      detectedFaults: listFaults ? Array.from(faults, nameOf) : undefined,
    };
  }
}
