import {
  checkedCount,
  type Circuit,
  copyPair,
  type Logic,
  logicOf,
  type Pair,
  unitDelays,
} from "@atspeed/circuit";
import { runInOrder, type RunOptions } from "@atspeed/tasks";
import type { BudgetOptions } from "../budgets.js";
import type { TimingOptions } from "../waveform/timing-simulator.js";
import { countDetectedPaths, faultsPerPair } from "./path-count.js";
import { type IddtPath, IddtPaths, type PathMask, type Weights } from "./path-list.js";
import {
  firstPairOf,
  launchAt,
  PAIRS_PER_WORD,
  subgraphJob,
  type Subgraphs,
  type SubgraphSetting,
} from "./path-pins.js";
import { type DetectionRule, ruleOf } from "./sites.js";

export interface IddtPathOptions extends TimingOptions, BudgetOptions, RunOptions {
  /** Default `switching`. */
  readonly rule?: DetectionRule;
  /** `any` (default) also counts the paths that stop at a gate which drives no endpoint. */
  readonly ends?: "any" | "endpoints";
  /** Only these distinct faults are counted. Default: all that `ends` allows. */
  readonly paths?: readonly IddtPath[];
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
  /** The index of the first pair that does, or -1. */
  firstPair(path: IddtPath): number;
  /** The faults that some pair detects, one by one. */
  detectedPaths(): Iterable<IddtPath>;
}

type Counts = Omit<IddtPathGrade, "pairsGraded" | "detects" | "firstPair" | "detectedPaths">;

export function subgraphSettingOf(circuit: Circuit, options: IddtPathOptions): SubgraphSetting {
  const { delays = unitDelays(circuit), delayMode, maxEvents } = options;
  return { circuit: logicOf(circuit), rule: ruleOf(options.rule), timing: { delays, delayMode, maxEvents } };
}

/** The path delay faults that the pairs show in the supply current, counted without listing any. */
export async function gradeIddtPaths(
  circuit: Circuit,
  patterns: readonly Pair[],
  options: IddtPathOptions = {},
): Promise<IddtPathGrade> {
  const setting = subgraphSettingOf(circuit, options);
  const all = new IddtPaths(circuit, options.ends);
  checkedCount("the number of pairs", patterns.length, 0);
  function* tasks(): Generator<Pair[], void> {
    for (let first = 0; first < patterns.length; first += PAIRS_PER_WORD) {
      yield patterns.slice(first, first + PAIRS_PER_WORD).map(copyPair);
    }
  }

  const subgraphs: Subgraphs[] = [];
  let pairsGraded = 0;
  for await (const words of runInOrder(subgraphJob, setting, tasks(), options)) {
    pairsGraded = Math.min(patterns.length, PAIRS_PER_WORD * subgraphs.push(words));
    options.onProgress?.({ phase: "simulating transitions", fraction: pairsGraded / patterns.length });
  }

  const { paths } = options;
  const firstPair = (path: IddtPath): number => firstPairOf(circuit, subgraphs, path);
  const detects = (path: IddtPath): boolean => firstPair(path) >= 0;
  const counts = paths ? countListed(paths, firstPair, pairsGraded) : await countAll(all, subgraphs, options);
  return {
    ...counts,
    newFaults: counts.newFaults.slice(0, pairsGraded),
    pairsGraded,
    detects,
    firstPair,
    detectedPaths: () => paths?.filter(detects) ?? all.within(masksOf(circuit, subgraphs)),
  };
}

async function countAll(
  { circuit, weights, perNet, count: faults }: IddtPaths,
  subgraphs: readonly Subgraphs[],
  { countingBytes: budget = 2 ** 28, signal, iddtBudgets }: IddtPathOptions,
): Promise<Counts> {
  const { endpointsOn } = circuit;
  const count = await countDetectedPaths(circuit, subgraphs, weights, { budget, signal, iddtBudgets });
  const detected = weighted(count.detected, weights);
  return {
    faults,
    detected,
    exact: count.exact,
    detectedAtMost: count.exact ? detected : upperBound(faultsPerPair(circuit, subgraphs, weights), faults),
    toEndpoints: { faults: weighted(perNet, endpointsOn), detected: weighted(count.detected, endpointsOn) },
    newFaults: count.credit,
  };
}

function countListed(
  paths: readonly IddtPath[],
  firstPair: (path: IddtPath) => number,
  pairs: number,
): Counts {
  const newFaults = new Array<bigint>(pairs).fill(0n);
  const toEndpoints = { faults: 0n, detected: 0n };
  let detected = 0n;
  for (const path of paths) {
    const isWhole = path.endpoint !== undefined;
    if (isWhole) toEndpoints.faults++;

    const pair = firstPair(path);
    if (pair < 0) continue;
    newFaults[pair]++;
    detected++;
    if (isWhole) toEndpoints.detected++;
  }
  return {
    faults: BigInt(paths.length),
    detected,
    exact: true,
    detectedAtMost: detected,
    toEndpoints,
    newFaults,
  };
}

/** A bit for each pair that detects the path so far. */
function masksOf(circuit: Logic, subgraphs: readonly Subgraphs[]): PathMask {
  return {
    launch: (source, rising) =>
      Int32Array.from(subgraphs, (words) => words[launchAt(circuit, source, rising)]),
    pass(mask, pin) {
      const left = mask.map((lanes, at) => lanes & subgraphs[at][pin]);
      return left.some(Boolean) ? left : undefined;
    },
  };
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
