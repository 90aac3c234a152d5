import type { Pair } from "@atspeed/circuit";
import type { CurrentSimulator, PulseSummary } from "./current-model.js";
import type { DefectSite } from "./defects.js";
import { chargePerTransitionTime, delayPerTransitionTime } from "./equations.js";
import type { Trains } from "./trains.js";

/** The least change that the instrument tells from a good device. One that is left out is not measured. */
export interface Resolution {
  /** In pC. */
  readonly charge?: number;
  /** Of the pulse width, in ns. */
  readonly time?: number;
}

interface Prospect {
  readonly pair: number;
  /** The size that would show if no hazard came or went; infinite where only that could show it. */
  readonly estimate: number;
}

/** Per site, the pairs that should reveal the smallest defect there, best first; and per pair its good summary. */
export function promisingPairs(
  simulator: CurrentSimulator,
  pairs: readonly Pair[],
  sites: readonly DefectSite[],
  { resolution, keep }: { resolution: Resolution; keep: number },
): { prospects: Prospect[][]; good: PulseSummary[] } {
  const prospects = sites.map((): Prospect[] => []);
  const good = pairs.map((vectors, pair) => {
    const summary = simulator.summarize(vectors);
    const estimateAt = estimator(simulator, simulator.timing.simulate(vectors), summary, resolution);
    sites.forEach((site, index) => {
      const estimate = estimateAt(site);
      if (estimate === undefined) return;
      const best = prospects[index];
      let rank = best.length;
      while (rank > 0 && best[rank - 1].estimate > estimate) rank--;
      if (rank >= keep) return;
      best.splice(rank, 0, { pair, estimate });
      if (best.length > keep) best.pop();
    });
    return summary;
  });
  return { prospects, good };
}

/** Gives `undefined` for a site whose net does not switch. */
function estimator(
  simulator: CurrentSimulator,
  trains: Trains,
  { pulseWidth }: PulseSummary,
  { charge = Infinity, time: step = Infinity }: Resolution,
): (site: DefectSite) => number | undefined {
  const { circuit, technology } = simulator;
  const { start, time, value, cause, causePin } = trains;
  const { transitionTime } = technology;
  // Per event and per pin: about when the last pulse that would move with it ends.
  const eventReach = new Float64Array(time.length).fill(-Infinity);
  const pinReach = new Float64Array(circuit.fanin.length).fill(-Infinity);
  const switchings = new Int32Array(circuit.fanin.length);
  for (const net of circuit.endpoints) {
    for (let event = start[net]; event < start[net + 1]; event++) eventReach[event] = time[event] + transitionTime / 8;
  }
  for (let event = time.length - 1; event >= start[circuit.firstGate]; event--) {
    if (value[event] === 1) eventReach[event] = Math.max(eventReach[event], time[event] + transitionTime / 2);
    const reach = Math.max(eventReach[event], time[cause[event]] + transitionTime / 8);
    eventReach[cause[event]] = Math.max(eventReach[cause[event]], reach);
    pinReach[causePin[event]] = Math.max(pinReach[causePin[event]], reach);
    switchings[causePin[event]]++;
  }
  const delayToShow = (reach: number): number => Math.max(0, pulseWidth - reach) + step;
  return (site) => {
    if (start[site.net] === start[site.net + 1]) return undefined;
    if (site.kind === "delay") {
      let reach = -Infinity;
      for (let event = start[site.net]; event < start[site.net + 1]; event++) {
        if (site.edge !== (value[event] === 1 ? "fall" : "rise")) reach = Math.max(reach, eventReach[event]);
      }
      return delayToShow(reach);
    }
    const { pins, endpoints, stretchPerOhm } = simulator.behindOpen(site);
    let reach = endpoints.length > 0 ? time[start[site.net + 1] - 1] + transitionTime / 8 : -Infinity;
    let count = endpoints.length * (start[site.net + 1] - start[site.net]);
    for (const pin of pins) {
      reach = Math.max(reach, pinReach[pin]);
      count += switchings[pin];
    }
    const byCharge = charge / (count * chargePerTransitionTime(technology));
    const byWidth = delayToShow(reach) / delayPerTransitionTime(technology, true);
    return Math.min(byCharge, byWidth) / stretchPerOhm;
  };
}
