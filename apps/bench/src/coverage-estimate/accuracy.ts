// Estimates against the truth from full classification, for random patterns and non-robust tests.
import { classifyPathFaults } from "@atspeed/atpg-pdf";
import { type Circuit, unitDelays } from "@atspeed/circuit";
import { estimatePathCoverage, type PathEstimateOptions } from "@atspeed/coverage-estimate";
import { gradePathFaults } from "@atspeed/fault-sim";
import type { PathSet } from "@atspeed/pathsets";
import { randomPairs } from "../random-pairs.js";
import type { Context } from "../context.js";
import type { Row } from "../suite.js";
import { rounded } from "../timing.js";

const CIRCUITS = ["s713", "s1196", "c432", "s1423", "s5378"];
const PAIRS = 2000;
const SEEDS = 200;
const sensitization = "non-robust";

interface Known {
  readonly circuit: Circuit;
  readonly detected: PathSet;
  readonly testable: PathSet;
  readonly truth: number;
}

async function known(context: Context, name: string): Promise<Known> {
  const circuit = await context.circuit(name);
  const pairs = randomPairs(circuit, PAIRS, context.settings.seed);
  const { detected } = gradePathFaults(circuit, pairs, { sensitization }).sets;
  const { testable } = (await classifyPathFaults(circuit, { sensitization })).sets;
  return { circuit, detected, testable, truth: Number(detected.count()) / Number(testable.count()) };
}

export async function* calibration(context: Context): AsyncIterable<Row> {
  const { full, seed } = context.settings;
  for (const name of full ? CIRCUITS : CIRCUITS.slice(0, 1)) {
    const { circuit, detected, testable, truth } = await known(context, name);
    const weights = unitDelays(circuit);
    const cases: [string, PathEstimateOptions, number][] = [["300 faults", { sample: 300 }, truth]];
    if (full) {
      const byWeight = (truth * detected.meanLength(weights)) / testable.meanLength(weights);
      cases.push(
        ["3 points", { precision: 0.03 }, truth],
        ["300 by gates", { sample: 300, weights }, byWeight],
      );
    }
    for (const [label, options, exact] of cases) {
      let held = 0;
      for (let run = 0; run < SEEDS; run++) {
        const { low, high } = await estimatePathCoverage(circuit, detected, {
          ...options,
          seed: seed * SEEDS + run,
        });
        if (low <= exact && exact <= high) held++;
      }
      const ours = (100 * held) / SEEDS;
      // 93% is what chance allows a true 95% interval to fall to, over this many seeds.
      const verdict = ours >= 93 ? "reproduced" : "differs";
      yield {
        item: `${name}, ${label}`,
        measure: "intervals that hold the truth, %",
        reference: 95,
        ours,
        verdict,
      };
    }
  }
}

export async function* longestPathBias(context: Context): AsyncIterable<Row> {
  for (const name of context.settings.full ? [...CIRCUITS, "c1908", "s38417"] : CIRCUITS.slice(0, 2)) {
    const { circuit, detected, truth } = await known(context, name);
    const longestUnder = unitDelays(circuit);
    for (const prescreen of ["never", "before"] as const) {
      const biased = await estimatePathCoverage(circuit, detected, { longestUnder, prescreen });
      const uniform = await estimatePathCoverage(circuit, detected, {
        sample: biased.sampled,
        seed: context.settings.seed,
        prescreen,
      });
      yield {
        item: `${name}, ${biased.sampled} faults`,
        measure: `test coverage ${prescreen === "before" ? "with" : "without"} the pre-screen, %`,
        reference: rounded(100 * truth),
        ours: rounded(100 * biased.testCoverage),
        verdict: "differs",
        why: `the sample is biased; a uniform one of that size gives ${rounded(100 * uniform.testCoverage)}`,
      };
    }
  }
}
