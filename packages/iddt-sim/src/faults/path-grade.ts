import {
  checkedCount,
  type Circuit,
  copyPair,
  type Logic,
  logicOf,
  oneOf,
  type Pair,
  unitDelays,
} from "@atspeed/circuit";
import { runInOrder, type RunOptions } from "@atspeed/tasks";
import type { BudgetOptions } from "../budgets.js";
import type { TimingOptions } from "../waveform/timing-simulator.js";
import { countDetectedPaths, faultsPerPair, type Weights } from "./path-count.js";
import { launchAt, PAIRS_PER_WORD, subgraphJob, type Subgraphs } from "./path-pins.js";
import { type DetectionRule, ruleOf } from "./sites.js";

export interface IddtPathOptions extends TimingOptions, BudgetOptions, RunOptions {
  /** Default `switching`. */
  readonly rule?: DetectionRule;
  /** `any` (default) also counts the paths that stop at a gate which drives no endpoint. */
  readonly ends?: "any" | "endpoints";
  /** Roughly the most bytes that counting may hold. Past it the count is a lower bound. Default 256 MiB. */
  readonly countingBytes?: number;
}

export interface IddtPathGrade {
  readonly faults: bigint;
  /** A lower bound unless `exact`. */
  readonly detected: bigint;
  readonly exact: boolean;
  /** An upper bound, which equals `detected` if that is exact. */
  readonly detectedAtMost: bigint;
  /** The share of both counts that is on paths to an endpoint. */
  readonly toEndpoints: { readonly faults: bigint; readonly detected: bigint };
  /** Per pair graded, the faults that no earlier pair detects (roughly, unless `exact`). They add up to `detected`. */
  readonly newFaults: readonly bigint[];
  /** Fewer than all only after an abort. */
  readonly pairsGraded: number;
  /** Whether some pair detects this fault, which must end where `ends` allows. Always exact. */
  detects(path: {
    readonly source: number;
    readonly rising: boolean;
    readonly pins: readonly number[];
  }): boolean;
}

/** The path delay faults that the pairs show in the supply current, counted without listing any. */
export async function gradeIddtPaths(
  circuit: Circuit,
  patterns: readonly Pair[],
  options: IddtPathOptions = {},
): Promise<IddtPathGrade> {
  const [rule, ends] = [ruleOf(options.rule), oneOf("ends", options.ends, ["any", "endpoints"])];
  checkedCount("the number of pairs", patterns.length, 0);
  const { countingBytes = 2 ** 28 } = options;
  const { delays = unitDelays(circuit), delayMode, maxEvents } = options;
  function* tasks(): Generator<Pair[], void> {
    for (let first = 0; first < patterns.length; first += PAIRS_PER_WORD) {
      yield patterns.slice(first, first + PAIRS_PER_WORD).map(copyPair);
    }
  }
  const setting = { circuit: logicOf(circuit), rule, timing: { delays, delayMode, maxEvents } };
  const subgraphs: Subgraphs[] = [];
  let pairsGraded = 0;
  for await (const words of runInOrder(subgraphJob, setting, tasks(), options)) {
    pairsGraded = Math.min(patterns.length, PAIRS_PER_WORD * subgraphs.push(words));
    options.onProgress?.({ phase: "simulating transitions", fraction: pairsGraded / patterns.length });
  }

  const { endpointsOn, firstGate } = circuit;
  const weights = endpointsOn.map((count, net) => count || Number(ends === "any" && net >= firstGate));
  const count = await countDetectedPaths(circuit, subgraphs, weights, {
    budget: countingBytes,
    signal: options.signal,
    iddtBudgets: options.iddtBudgets,
  });
  const all = faultsPerNet(circuit);
  const [faults, detected] = [weighted(all, weights), weighted(count.detected, weights)];
  return {
    faults,
    detected,
    exact: count.exact,
    detectedAtMost: count.exact ? detected : upperBound(faultsPerPair(circuit, subgraphs, weights), faults),
    toEndpoints: { faults: weighted(all, endpointsOn), detected: weighted(count.detected, endpointsOn) },
    newFaults: count.credit.slice(0, pairsGraded),
    pairsGraded,
    detects: ({ source, rising, pins }) =>
      subgraphs.some(
        (words) =>
          pins.reduce((lanes, pin) => lanes & words[pin], words[launchAt(circuit, source, rising)]) !== 0,
      ),
  };
}

function faultsPerNet({ netCount, sourceCount, fanin, pinGate }: Logic): bigint[] {
  const faults = Array.from({ length: netCount }, (_, net): bigint => (net < sourceCount ? 2n : 0n));
  fanin.forEach((net, pin) => (faults[pinGate[pin]] += faults[net]));
  return faults;
}

function weighted(perNet: readonly bigint[], weights: Weights): bigint {
  return perNet.reduce((sum, paths, net) => sum + paths * BigInt(weights[net]), 0n);
}

/** The pairs' own counts added up, with room for their rounding. */
function upperBound(perPair: Float64Array, faults: bigint): bigint {
  const sum = perPair.reduce((a, b) => a + b, 0);
  const bound = sum <= Number.MAX_SAFE_INTEGER ? sum : sum * (1 + 1e-6);
  return bound < faults ? BigInt(bound) : faults;
}
