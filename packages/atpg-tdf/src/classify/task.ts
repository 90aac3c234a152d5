import { CONFLICT_BUDGET, Frames } from "@atspeed/atpg-core";
import { type Pair, seededRandom } from "@atspeed/circuit";
import { LineSimulator } from "@atspeed/fault-sim";
import { LANES } from "@atspeed/logic-sim";
import type { Answer } from "@atspeed/sat";
import { type Job, yieldToHost } from "@atspeed/tasks";
import { Detection } from "../detection.js";
import { Excerpt } from "../parts/excerpt.js";
import { Router } from "../router.js";
import { blankPair, complete, type Setting } from "../setting.js";

export const Verdict = { Open: 0, Testable: 1, Untestable: 2 } as const;

/**
 * How many gates past its stem a fault is followed, round by round, after a first round that tries one route.
 * Most untestable faults fail nearby, and a test that gets an effect that far often gets it out, so few faults
 * need a copy of their whole cone.
 */
const WINDOWS = [0, 24, 256, Infinity];
/** Fewer than a block holds: a test tends to detect its fault's neighbours, which then need no search. */
const CUBES_PER_BLOCK = 32;
const EARLY_BUDGET = { conflicts: 300 };
/** The solver starts afresh when it holds this many times what its largest question needed, plus the spare. */
const CLUTTER = 2;
const SPARE_VARIABLES = 2000;

/** Decides faults, which should be neighbours. The output has a `Verdict` for each. */
export const decideJob: Job<Setting, Int32Array, Uint8Array> = {
  name: "atpg-tdf/decide",
  prepare: (whole, closed) => (faults) => decide(new Excerpt(whole, faults), closed),
};

async function decide({ setting, faults }: Excerpt, closed?: AbortSignal): Promise<Uint8Array> {
  const { circuit, rules, model, effort, seed } = setting;
  const frames = new Frames(circuit, rules);
  const { solver } = frames;
  const detection = new Detection(frames, model);
  const simulator = new LineSimulator(circuit, rules.observed, model);

  const router = new Router(detection);

  /** "unsat" is a proof. "sat" is one only if `detection.isExact`, and else a cube that is worth simulating. */
  const ask = (fault: number, window: number): Answer | Promise<Answer> => {
    solver.assumeOnly(detection.require(fault, window));
    if (window === Infinity) return solver.solveHard([], { conflicts: CONFLICT_BUDGET[effort] });
    if (window > 0 || detection.isExact) return solver.solve([], EARLY_BUDGET);
    const { depth } = solver;
    if (!solver.propagate()) return "unsat";
    const routed = router.route(detection.excite(fault, [])) ? solver.solve([], EARLY_BUDGET) : undefined;
    if (routed === "sat" || (routed === "unsat" && solver.refutedDepth <= depth)) return routed;
    solver.retractTo(depth);
    return solver.solve([], EARLY_BUDGET);
  };

  const verdicts = new Uint8Array(faults.length);
  const wanted = new Int32Array(faults.length).fill(1);
  const random = seededRandom(seed, faults[0]);
  const settle = (at: number, verdict: number): void => {
    verdicts[at] = verdict;
    wanted[at] = 0;
  };
  const cubes: Pair[] = [];
  const block = Array.from({ length: LANES }, () => blankPair(circuit));
  const simulate = async (): Promise<void> => {
    // Spare lanes try the same cubes with other fills.
    block.forEach(({ v1, v2 }, lane) => {
      v1.set(cubes[lane % cubes.length].v1);
      v2.set(cubes[lane % cubes.length].v2);
    });
    cubes.length = 0;
    complete(setting, block, { random });
    simulator.run(block, faults, wanted, (at) => settle(at, Verdict.Testable));
    await yieldToHost();
    closed?.throwIfAborted();
  };

  for (const window of WINDOWS) {
    for (let at = 0, largest = -Infinity; at < faults.length; at++) {
      if (verdicts[at] !== Verdict.Open) continue;
      if (solver.variableCount > CLUTTER * largest + SPARE_VARIABLES) {
        frames.clear();
        router.forget();
      }
      const before = solver.variableCount;
      const answer = await ask(faults[at], window);
      largest = Math.max(largest, solver.variableCount - before);
      if (answer === "unsat") settle(at, Verdict.Untestable);
      if (answer !== "sat") continue;
      if (detection.isExact) settle(at, Verdict.Testable);
      if (cubes.push(frames.pairOf()) === CUBES_PER_BLOCK) await simulate();
    }
    if (cubes.length > 0) await simulate();
  }
  return verdicts;
}
