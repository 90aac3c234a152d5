// Tests for the longest testable path through each of many goals. Every pair is simulated, and credited with all that it
// happens to test, so most goals never need a search of their own. The first round gives each goal a test that is
// proved to come near its longest, or a proof that it has none. Further rounds close the gap for as long as the budget lasts.
import { fillPairs } from "@atspeed/atpg-core";
import { copyPair, type Pair, type PathFault, seededRandom, weakestOf } from "@atspeed/circuit";
import { calmedPairs, SensitisedPaths, type TimingMasks } from "@atspeed/fault-sim";
import { withoutExcepted } from "@atspeed/pathsets";
import { runInOrder, type RunOptions } from "@atspeed/tasks";
import { budgetsOf, type PathBudgets } from "../budgets.js";
import { isLonger, SAME_LENGTH } from "../longest/search.js";
import { Bounds } from "./bounds.js";
import { coverJob, type CoverOutcome, type CoverSetting, type CoverTask } from "./cover-task.js";
import { Ledger } from "./ledger.js";
import type { LengthsThrough } from "./small-delays.js";

/** Per round, by what share a goal's bound may exceed its length, and how many times the first round's work it gets. */
const ROUNDS = [
  { tolerance: 0.15, work: 1 },
  { tolerance: 0.15, work: 8 },
  { tolerance: 0.05, work: 2 },
  { tolerance: SAME_LENGTH, work: 4 },
  { tolerance: SAME_LENGTH, work: 100 },
];
const FIRST_TASK_GOALS = 8;
/** Of the budget for further rounds, which a small circuit does not get in full. */
const LEAST_SHARE = 0.1;

export class Cover {
  readonly ledger: Ledger;
  /** Per goal, the longest path that a search has found, whether or not its test was masked. */
  private readonly found: CoverOutcome["found"][number][] = [];
  private readonly bounds: Bounds;
  private readonly budgets: PathBudgets;
  private tasksMade = 0;

  constructor(
    private readonly setting: CoverSetting,
    readonly goals: Int32Array,
    private readonly masks?: TimingMasks,
  ) {
    const { circuit, rules, delays, exceptions = [], sensitization } = setting;
    const paths = new SensitisedPaths(circuit, delays, rules.observed, weakestOf(sensitization));
    this.ledger = new Ledger(circuit, goals, paths, masks?.maskOf);
    this.bounds = new Bounds(circuit, withoutExcepted(circuit, delays, exceptions), rules.observed);
    this.budgets = budgetsOf(setting);
  }

  /** The longest testable path that is known through a goal. */
  private longestAt(at: number): number {
    return Math.max(this.ledger.lengths[at], this.found[at]?.length ?? -Infinity);
  }

  /** No testable path through the goal is longer. */
  private boundAt(at: number): number {
    return Math.max(this.bounds.of(this.goals[at]), this.longestAt(at));
  }

  isOpenAt(at: number, tolerance = SAME_LENGTH): boolean {
    return isLonger(this.boundAt(at), this.longestAt(at), tolerance);
  }

  lengths(): LengthsThrough {
    const { lengths: tested } = this.ledger;
    return {
      tested,
      longest: tested.map((_, at) => this.longestAt(at)),
      bounds: tested.map((_, at) => this.boundAt(at)),
    };
  }

  /** The paths that were found, and are longer than any that is tested through their goal. */
  untestedPaths(): PathFault[] {
    return this.found.flatMap((path, at) =>
      path && isLonger(path.length, this.ledger.lengths[at]) ? path.fault : [],
    );
  }

  /** Yields the pairs that are of use when they are found. Later ones may outdo them: the ledger says which are needed. */
  async *search(options: RunOptions): AsyncGenerator<Pair[], void> {
    const { tighteningTicks, goalsForFullBudget } = this.budgets;
    const allowed =
      tighteningTicks * Math.min(1, Math.max(LEAST_SHARE, this.goals.length / goalsForFullBudget));
    let ticksLeft = allowed;

    for (const [round, { tolerance, work }] of ROUNDS.entries()) {
      if (options.signal?.aborted || (round > 0 && ticksLeft <= 0)) return;
      const queue = this.openGoals(tolerance, round);
      const sent: { places: number[]; fraction: number }[] = [];
      const hasTime = (): boolean => round === 0 || ticksLeft > 0;
      const tasks = this.tasks(queue, tolerance, work * this.budgets.goalTicks, sent, hasTime);

      for await (const outcome of runInOrder(coverJob, this.setting, tasks, {
        ...options,
        window: this.budgets.coverTasksAhead,
      })) {
        const { places, fraction } = sent.shift()!;
        if (round > 0) ticksLeft -= outcome.ticks;
        yield this.merge(places, outcome);

        if (round === 0) options.onProgress?.({ phase: "seeking a long path through each gate", fraction });
        else
          options.onProgress?.({
            phase: "seeking longer paths",
            fraction: Math.min(1, 1 - ticksLeft / allowed),
          });
      }
    }
  }

  /** At first in random order, since far-off goals pack well. Later, those with the most to gain come first. */
  private openGoals(tolerance: number, round: number): number[] {
    const random = seededRandom(this.setting.seed, round);
    const open = [...this.goals.keys()].filter((at) => this.isOpenAt(at, tolerance));
    const gap = (at: number): number => Math.min(this.boundAt(at) - this.longestAt(at), Number.MAX_VALUE);
    const keyed = open.map((at) => ({ at, key: round === 0 ? random.bits() : gap(at) }));
    return keyed.sort((a, b) => b.key - a.key).map(({ at }) => at);
  }

  private *tasks(
    queue: readonly number[],
    tolerance: number,
    ticksPerGoal: number,
    sent: { places: number[]; fraction: number }[],
    hasTime: () => boolean,
  ): Generator<CoverTask, void> {
    const { goalsPerTask, coverTaskTicks } = this.budgets;
    const most = Math.max(1, Math.min(goalsPerTask, coverTaskTicks / ticksPerGoal));

    for (let next = 0; next < queue.length && hasTime();) {
      // The first pairs settle the most goals, so the first tasks are small.
      const size = Math.min(most, FIRST_TASK_GOALS * 2 ** (this.tasksMade >> 1));
      const places: number[] = [];
      for (; next < queue.length && places.length < size; next++)
        if (this.isOpenAt(queue[next], tolerance)) places.push(queue[next]);
      if (places.length === 0) return;

      sent.push({ places, fraction: next / queue.length });
      yield {
        goals: Int32Array.from(places, (at) => this.goals[at]),
        floors: Float64Array.from(places, (at) => this.longestAt(at)),
        ceilings: Float64Array.from(places, (at) => this.boundAt(at)),
        tolerance,
        ticksPerGoal,
        stream: this.tasksMade++,
      };
    }
  }

  private merge(places: readonly number[], { patterns, found, bounds }: CoverOutcome): Pair[] {
    places.forEach((at, index) => {
      this.bounds.lower(this.goals[at], bounds[index]);
      if (found[index]) this.found[at] = found[index];
    });
    this.bounds.spread();
    return this.ledger.add([...patterns, ...this.standIns(patterns)]);
  }

  /** Variants that may succeed where a pair fails. They come after it, so one counts only if it does better. */
  private standIns(patterns: readonly Pair[]): Pair[] {
    const { circuit, rules, fill, seed } = this.setting;
    // The solver knows that a net and its complement differ, whatever their value. Simulation with x does not.
    const filled = fill === "x" ? patterns.map(copyPair) : [];
    fillPairs(circuit, rules, filled, { fill: "0", random: seededRandom(seed) });
    return [...filled, ...(this.masks ? calmedPairs(circuit, rules, this.masks, patterns) : [])];
  }
}
