import type { Circuit, Pair } from "@atspeed/circuit";
import {
  type CurrentSimulator,
  describeIddtFault,
  gradeIddtPaths,
  iddtFaultsByPair,
  type IddtPath,
} from "@atspeed/iddt-sim";
import { iddtPathNamer } from "../models/iddt-path-list.js";
import type { CurrentOptions } from "./options.js";

export interface Detections {
  readonly detected: bigint;
  /** For paths, the first `MOST_PATHS_NAMED` of them. */
  readonly detectedFaults?: readonly string[];
  /** The patent's fault simulation lists these too, but another input hides the late one, and no current changes. */
  readonly hiddenFaults?: readonly string[];
}

/** Pairs that are applied in one capture of the chip. */
export interface Run {
  readonly circuit: Circuit;
  readonly simulator: CurrentSimulator;
  readonly pairs: readonly Pair[];
}

const MOST_PATHS_NAMED = 10_000;

/** For each pair in turn, what it detects on its own. `paths` narrows the path faults to a list. */
export async function* detectionsByPair(
  run: Run,
  options: CurrentOptions,
  paths?: readonly IddtPath[],
): AsyncGenerator<Detections, void> {
  if (options.model === "iddt-path") yield* pathsByPair(run, options, paths);
  else yield* linesByPair(run, options);
}

async function* pathsByPair(
  { circuit, simulator, pairs }: Run,
  { detectionRule: rule, pathEnds: ends, listFaults, delayMode, maxEvents }: CurrentOptions,
  paths?: readonly IddtPath[],
): AsyncGenerator<Detections, void> {
  const options = { rule, ends, paths, delays: simulator.timing.delays, delayMode, maxEvents };
  const nameOf = iddtPathNamer(circuit);
  for (const pair of pairs) {
    const grade = await gradeIddtPaths(circuit, [pair], options);
    const named: string[] = [];
    for (const path of listFaults ? grade.detectedPaths() : [])
      if (named.push(nameOf(path).join(" ")) === MOST_PATHS_NAMED) break;
    yield { detected: grade.detected, detectedFaults: listFaults ? named : undefined };
  }
}

function* linesByPair(
  { circuit, pairs }: Run,
  { model: name, detectionRule: rule, listFaults }: CurrentOptions,
): Generator<Detections, void> {
  const model = name === "iddt-open" ? "open" : "gate";
  const nameOf = (fault: number): string => describeIddtFault(circuit, model, fault);
  const published = listFaults
    ? iddtFaultsByPair(circuit, pairs, { model, rule, withHidden: true })
    : undefined;
  for (const faults of iddtFaultsByPair(circuit, pairs, { model, rule })) {
    const shown = new Set(published && faults);
    const hidden = published?.next().value?.filter((fault) => !shown.has(fault));
    yield {
      detected: BigInt(faults.length),
      detectedFaults: published && Array.from(faults, nameOf),
      hiddenFaults: hidden && Array.from(hidden, nameOf),
    };
  }
}
