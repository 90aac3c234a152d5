// The K longest testable paths through each gate, which test every gate for the smallest delay that could matter
// there. Each gate gets a search of its own, which has only to beat the paths already found across it.
import { Frames } from "@atspeed/atpg-core";
import {
  type Delays,
  type Logic,
  type PathFault,
  pinCount,
  type Sensitization,
  sinkCount,
} from "@atspeed/circuit";
import { PathSet, PathVariables } from "@atspeed/pathsets";
import { inSlices, type Job } from "@atspeed/tasks";
import { budgetsOf } from "../budgets.js";
import { PathConditions } from "../conditions.js";
import type { Setting } from "../options.js";
import { OpenPaths } from "./open-paths.js";
import { PathGraph } from "./path-graph.js";
import { LongestSearch, type TestablePath } from "./search.js";

interface PerGateSetting extends Setting {
  readonly delays: Delays;
  readonly sensitization: Sensitization;
  readonly count: number;
}

interface PerGateOutcome {
  /** The `data` of a `PathSet`. */
  readonly faults: Int32Array;
  /** Gates whose budget ran out, so that a longer testable path through them may exist. */
  readonly unproved: number;
}

/**
 * The gates to search, in batches. Those of one cone stand together, outputs first, because they share both
 * their encoding and their longest paths. A buffer or inverter that carries all its driver's paths is left out.
 */
export function gateBatches(circuit: Logic, size: number): Int32Array[] {
  const { firstGate, faninStart, fanin } = circuit;
  const seen = new Uint8Array(circuit.netCount);
  const gates: number[] = [];
  const stack = Array.from(circuit.endpoints).reverse();
  for (let gate = stack.pop(); gate !== undefined; gate = stack.pop()) {
    if (gate < firstGate || seen[gate]) continue;
    seen[gate] = 1;
    const driver = fanin[faninStart[gate]];
    if (pinCount(circuit, gate) > 1 || driver < firstGate || sinkCount(circuit, driver) > 1) gates.push(gate);
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) stack.push(fanin[pin]);
  }
  return inSlices(Int32Array.from(gates), size);
}

export const perGateJob: Job<PerGateSetting, Int32Array, PerGateOutcome> = {
  name: "atpg-pdf/per-gate",
  revision: 3,
  prepare(setting) {
    const { circuit, rules, count } = setting;
    const budgets = budgetsOf(setting);
    const frames = new Frames(circuit, rules);
    const conditions = new PathConditions(frames, setting.sensitization);
    const open = new OpenPaths(
      new PathGraph(circuit, setting.delays, rules.observed, setting.exceptions),
      conditions,
      "fault",
    );
    const variables = new PathVariables(circuit);
    const keyOf = (fault: PathFault): string => variables.encode(fault).join();

    const most = count * budgets.gateTicks;
    const mean = most * budgets.meanGateShare;

    return async (gates) => {
      frames.clear();
      // Per gate still to come, the paths found so far that cross it: its search has only to beat them.
      const crossing = new Map(Array.from(gates, (gate) => [gate, [] as TestablePath[]]));
      const chosen = new Map<string, PathFault>();
      let [unproved, spare] = [0, mean * gates.length];
      for (const [net, known] of crossing) {
        crossing.delete(net);
        const floor = known.sort((a, b) => b.length - a.length)[count - 1]?.length;
        const search = new LongestSearch(open, [{ net }], { count, floor }, budgets);
        const { ticks } = search;
        const share = Math.max(spare / (crossing.size + 1), mean / 4);
        await search.run(Math.min(budgets.mostGateShares * share, most));
        // A gate that no test crosses yet gets more time: that matters more than the last bit of length.
        while (
          !search.isFinished &&
          known.length + search.found.length === 0 &&
          search.ticks - ticks < most / 2
        ) {
          await search.run(mean);
        }
        spare -= search.ticks - ticks;
        if (!search.isExact) unproved++;
        for (const path of search.found) {
          const key = keyOf(path.fault);
          if (chosen.has(key)) continue;
          chosen.set(key, path.fault);
          for (const pin of path.fault.pins) crossing.get(circuit.pinGate[pin])?.push(path);
        }
      }
      return { faults: PathSet.of(circuit, chosen.values()).data, unproved };
    };
  },
};
