// Finds the candidates of a testable cover. Each segment that no path crosses yet gets a search for a testable path
// through it, steered through other such segments. A segment with no testable path is proved so by the same search.
import { type PathFault, type Random, seededRandom } from "@atspeed/circuit";
import { shuffledRanks } from "@atspeed/pathsets";
import { runInOrder, type RunOptions } from "@atspeed/tasks";
import type { CoverBudgets } from "../budgets.js";
import type { CircuitSegments } from "./circuit-segments.js";
import { Goal, goalsOf, independentGoals } from "./goals.js";
import { searchJob, type SearchSetting, type SearchTask } from "./search-job.js";

/**
 * Testable faults that meet every goal that can be met, `passes` times over in different orders, to choose
 * a cover from. A goal that stays open was aborted.
 */
export async function generateCandidates(
  segments: CircuitSegments,
  goals: Uint8Array,
  setting: SearchSetting,
  options: RunOptions & { readonly budgets: CoverBudgets; readonly seed: number },
): Promise<PathFault[]> {
  const { seed, onProgress, signal } = options;
  const { passes, tasksPerDirection, mostTargetsPerTask, tasksAhead } = options.budgets;
  const faults: PathFault[] = [];
  for (let pass = 0; pass < passes && !signal?.aborted; pass++) {
    const state = pass === 0 ? Goal.Open : Goal.Covered;
    const order = searchOrder(segments, goals, state, seededRandom(seed, pass));
    const wanted = [0, 1].map((rising) =>
      segments.isSegment.map((_, arc) => Number(goals[2 * arc + rising] === state)),
    );
    const issued: number[] = [];
    const tasks = function* (): Generator<SearchTask, void> {
      const size = Math.min(mostTargetsPerTask, Math.ceil(segments.count / tasksPerDirection / 4));
      const read = [0, 0];
      for (let rising = 0; read[0] + read[1] < order[0].length + order[1].length; rising ^= 1) {
        const targets: number[] = [];
        while (targets.length < size && read[rising] < order[rising].length) {
          const segment = order[rising][read[rising]++];
          if (wanted[rising][segment]) targets.push(segment);
        }
        if (targets.length === 0) continue;
        const done = (read[0] + read[1]) / (order[0].length + order[1].length);
        onProgress?.({ phase: "Finding testable paths", fraction: (pass + done) / passes });
        issued.push(rising);
        yield { rising: rising === 1, targets, wanted: wanted[rising].slice() };
      }
    };
    for await (const outcome of runInOrder(searchJob, setting, tasks(), { ...options, window: tasksAhead })) {
      const rising = issued.shift()!;
      for (const segment of outcome.untestable) {
        goals[2 * segment + rising] = Goal.Untestable;
        wanted[rising][segment] = 0;
      }
      for (const fault of outcome.faults) {
        faults.push(fault);
        for (const goal of goalsOf(segments, fault)) {
          goals[goal] = Goal.Covered;
          wanted[rising][goal >> 1] = 0;
        }
      }
    }
  }
  return faults;
}

/** Per direction, the segments in a state. Those that need a path each come first: others are met on the way. */
function searchOrder(
  segments: CircuitSegments,
  goals: Uint8Array,
  state: number,
  random: Random,
): number[][] {
  const shuffle = (list: number[]): number[] =>
    Array.from(shuffledRanks(BigInt(list.length), random), (rank) => list[Number(rank)]);
  const first = new Set(independentGoals(segments, goals, state));
  const rest = [...goals.keys()].filter((goal) => goals[goal] === state && !first.has(goal));
  const order = shuffle([...first]).concat(shuffle(rest));
  return [0, 1].map((rising) => order.filter((goal) => (goal & 1) === rising).map((goal) => goal >> 1));
}
