// The smallest open or delay at each site that a given resolution of charge or time can show. An estimate picks the
// most promising pairs, and simulation then narrows the size down by bisection.
import {
  type Circuit,
  copyPair,
  InputError,
  type Logic,
  logicOf,
  type Pair,
  sinkCount,
} from "@atspeed/circuit";
import { type Job, runInOrder, type RunOptions } from "@atspeed/tasks";
import { type CurrentOptions, CurrentSimulator } from "./current-model.js";
import { type DefectSite, LARGEST_DEFECT } from "./defects.js";
import { promisingPairs, type Resolution } from "./promising-pairs.js";

export interface SmallestDefectOptions extends CurrentOptions, RunOptions {
  readonly resolution: Resolution;
  /** Default: `defectSites(circuit)`. */
  readonly sites?: readonly DefectSite[];
  /** How many of its most promising pairs are simulated for a site. Default: 8. */
  readonly pairsPerSite?: number;
}

/** A simulation has shown that this pair reveals a defect of this size, by this detector. */
export interface Revealed {
  readonly size: number;
  readonly pair: number;
  readonly detector: "charge" | "pulseWidth";
}

export interface SmallestDefect {
  readonly site: DefectSite;
  /** Absent when no pair that was tried reveals a defect there. */
  readonly revealed?: Revealed;
}

/** An open in every stem and every branch, and a slow rise and a slow fall of every gate. */
export function defectSites(circuit: Logic): DefectSite[] {
  const { fanout, fanoutStart } = circuit;
  const sites: DefectSite[] = [];
  for (let net = 0; net < circuit.netCount; net++) {
    sites.push({ kind: "open", net });
    if (sinkCount(circuit, net) < 2) continue;
    for (const pin of fanout.subarray(fanoutStart[net], fanoutStart[net + 1]))
      sites.push({ kind: "open", net, pin });
  }
  circuit.endpoints.forEach((net, endpoint) => {
    if (sinkCount(circuit, net) > 1) sites.push({ kind: "open", net, endpoint });
  });
  for (let net = circuit.firstGate; net < circuit.netCount; net++) {
    sites.push({ kind: "delay", net, edge: "rise" }, { kind: "delay", net, edge: "fall" });
  }
  return sites;
}

interface Shared {
  readonly circuit: Logic;
  readonly pairs: readonly Pair[];
  readonly sites: readonly DefectSite[];
  readonly options: CurrentOptions;
  readonly resolution: Resolution;
  readonly keep: number;
}

const SITES_PER_TASK = 16;
/** Sizes are found to within this factor. */
const TOLERANCE = 1.01;
/** Below these sizes, in ohms and ns, we look no further. */
const SMALLEST = { open: 1, delay: 1e-6 } as const;

/** A task is the index of its first site. */
export const smallestDefectsJob: Job<Shared, number, SmallestDefect[]> = {
  name: "iddt-sim/smallest-defects",
  revision: 2,
  prepare({ circuit, pairs, sites, options, resolution, keep }) {
    const simulator = new CurrentSimulator(circuit, options);
    const { prospects, good } = promisingPairs(simulator, pairs, sites, { resolution, keep });
    const { charge = Infinity, time = Infinity } = resolution;

    const search = (site: DefectSite, index: number): SmallestDefect => {
      const nsPerUnit = site.kind === "open" ? simulator.behindOpen(site).stretchPerOhm : 1;
      let best: Revealed | undefined;
      for (const { pair, estimate } of prospects[index]) {
        const reveal = (size: number): Revealed | undefined => {
          const faulty = simulator.summarize(pairs[pair], { ...site, size });
          if (Math.abs(faulty.charge - good[pair].charge) >= charge)
            return { size, pair, detector: "charge" };
          // A shift below the resolution can tip a late hazard over the threshold, but so can any good device.
          const widened =
            size * nsPerUnit >= time && Math.abs(faulty.pulseWidth - good[pair].pulseWidth) >= time;
          return widened ? { size, pair, detector: "pulseWidth" } : undefined;
        };
        const largest = LARGEST_DEFECT[site.kind];
        const guess = Math.max(SMALLEST[site.kind], estimate * Math.sqrt(TOLERANCE));
        const found: Revealed | undefined = best
          ? reveal(best.size / TOLERANCE)
          : ((guess < largest ? reveal(guess) : undefined) ?? reveal(largest));
        if (found) best = narrow(found, reveal, SMALLEST[site.kind]);
      }
      return best ? { site, revealed: best } : { site };
    };
    return (first) => sites.slice(first, first + SITES_PER_TASK).map((site, i) => search(site, first + i));
  },
};

/** Steps down by growing factors until the defect hides, then bisects. A good estimate costs one simulation. */
function narrow(found: Revealed, reveal: (size: number) => Revealed | undefined, floor: number): Revealed {
  let hidden = 0;
  for (let factor = TOLERANCE; hidden === 0; factor **= 4) {
    if (found.size <= floor) return found;
    const size = Math.max(floor, found.size / factor);
    const smaller = reveal(size);
    if (smaller) found = smaller;
    else hidden = size;
  }
  while (found.size / TOLERANCE > hidden) {
    const size = Math.sqrt(hidden * found.size);
    const smaller = reveal(size);
    if (smaller) found = smaller;
    else hidden = size;
  }
  return found;
}

/** Per site, the smallest defect that the pairs were found to reveal. After an abort, the last sites are missing. */
export async function smallestDefects(
  circuit: Logic & Pick<Circuit, "cells">,
  pairs: readonly Pair[],
  options: SmallestDefectOptions,
): Promise<SmallestDefect[]> {
  const { resolution, sites = defectSites(circuit), pairsPerSite = 8, delayMode, maxEvents } = options;
  const steps = [resolution.charge, resolution.time].filter((step) => step !== undefined);
  if (steps.length === 0 || !steps.every((step) => step > 0)) {
    throw new InputError(
      "the resolution is missing or not above 0",
      "Give a charge in pC, a time in ns, or both",
    );
  }
  const { technology, electrical, threshold, timing } = new CurrentSimulator(circuit, options);
  const shared: Shared = {
    circuit: logicOf(circuit),
    pairs: pairs.map(copyPair),
    options: { technology, electrical, threshold, delays: timing.delays, delayMode, maxEvents },
    ...{ sites, resolution, keep: pairsPerSite },
  };
  const firsts = Array.from(
    { length: Math.ceil(sites.length / SITES_PER_TASK) },
    (_, i) => i * SITES_PER_TASK,
  );
  const results: SmallestDefect[] = [];
  for await (const batch of runInOrder(smallestDefectsJob, shared, firsts, options)) {
    results.push(...batch);
    options.onProgress?.({ phase: "sizing defects", fraction: results.length / sites.length });
  }
  return results;
}
