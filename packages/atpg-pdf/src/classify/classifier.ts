import type { Sensitization } from "@atspeed/circuit";
import { Zdd } from "@atspeed/dd";
import { PathSet } from "@atspeed/pathsets";
import { runInOrder, type RunOptions } from "@atspeed/tasks";
import { budgetsOf, type PathBudgets } from "../budgets.js";
import { EITHER } from "../conditions.js";
import type { Setting } from "../options.js";
import { faultsOfBranches, withEndpoints } from "./branch-sets.js";
import { netAt, placeOf } from "./cone-graph.js";
import { type Branch, classifyJob, type ClassifyTask } from "./task.js";

/**
 * Decides all the faults of a circuit for one kind of test. A task that runs out of ticks hands back the
 * branches that it has not entered, and they become two new tasks. Tasks are merged in the order of their
 * making, so neither the result nor where a budget cuts it off depends on the executor.
 */
export class Classifier {
  ticks = 0;
  private readonly budgets: PathBudgets;
  private readonly zdd = new Zdd();
  /** Per root, its observed endpoints: those that differ only by buffers and inverters share one search. */
  private readonly endpointsOf = new Map<number, number[]>();
  private readonly found = new Map<number, number>();
  private readonly aborted: Branch[] = [];
  /** The tasks that are not merged yet. */
  private readonly queue: ClassifyTask[] = [];

  constructor(
    private readonly setting: Setting,
    private readonly sensitization: Sensitization,
  ) {
    const { circuit, rules } = setting;
    this.budgets = budgetsOf(setting);
    circuit.endpoints.forEach((net, endpoint) => {
      if (!rules.observed[endpoint]) return;
      const root = netAt(placeOf(circuit, net, EITHER));
      if (!this.endpointsOf.get(root)?.push(endpoint)) this.endpointsOf.set(root, [endpoint]);
    });
    const roots = [...this.endpointsOf.keys()].map((root) => ({ root, route: [] }));
    this.deal(roots, this.budgets.firstTasks, this.budgets.firstTaskTicks);
  }

  /** Nothing more will be decided: either all is, or the effort's budget is spent. */
  get isOver(): boolean {
    return (
      this.queue.length === 0 ||
      this.ticks >= this.budgets.classifyTicks ||
      this.zdd.size > this.budgets.classifyNodes
    );
  }

  /** Works until `ticks` passes `until`, or it is over, or the signal aborts. */
  async advance(until: number, options: RunOptions): Promise<void> {
    if (this.isOver) return;
    const { queue, zdd, found, budgets } = this;
    let issued = 0;
    // Not a generator, which would stay ended: the queue can run dry for now and be refilled by a merge.
    const next = (): IteratorResult<ClassifyTask> =>
      issued < queue.length ? { value: queue[issued++] } : { done: true, value: undefined };
    for await (const outcome of runInOrder(
      classifyJob,
      this.setting,
      { [Symbol.iterator]: () => ({ next }) },
      options,
    )) {
      const task = queue.shift()!;
      issued--;
      this.ticks += outcome.ticks;
      for (const [root, faults] of outcome.testable)
        found.set(root, zdd.union(found.get(root) ?? 0, zdd.import(faults)));
      this.aborted.push(...outcome.aborted);
      this.deal(outcome.left, 2, Math.min(task.ticks * budgets.taskGrowth, budgets.mostTaskTicks));
      // How much is left is unknown. A queued task leads to a few more, on average.
      const ticksAhead = 2 * queue.length * task.ticks;
      const fraction = Math.max(
        this.ticks / (this.ticks + ticksAhead),
        this.ticks / this.budgets.classifyTicks,
      );
      options.onProgress?.({
        phase: `deciding ${this.sensitization} testability`,
        fraction: Math.min(fraction, 1),
      });
      if (this.ticks >= until || this.isOver) return;
    }
  }

  /** The faults proved testable so far. With `once`, those of only one endpoint per root. */
  testable(once = false): PathSet {
    return this.toSet(this.found, once);
  }

  /** The faults not decided so far. */
  undecided(): PathSet {
    const branches = this.aborted.concat(this.queue.flatMap((task) => task.branches));
    return this.toSet(faultsOfBranches(this.setting.circuit, this.zdd, branches), false);
  }

  private toSet(byRoot: ReadonlyMap<number, number>, once: boolean): PathSet {
    const { circuit } = this.setting;
    const byEndpoint = [...byRoot].flatMap(([root, faults]) =>
      this.endpointsOf
        .get(root)!
        .slice(0, once ? 1 : undefined)
        .map((endpoint) => [endpoint, faults] as const),
    );
    return PathSet.fromZdd(circuit, this.zdd, withEndpoints(circuit, this.zdd, byEndpoint));
  }

  /** Deals the branches out like cards, since neighbours tend to be of one size. */
  private deal(branches: readonly Branch[], hands: number, ticks: number): void {
    for (let hand = 0; hand < Math.min(hands, branches.length); hand++) {
      const dealt = branches.filter((_, at) => at % hands === hand);
      this.queue.push({ sensitization: this.sensitization, branches: dealt, ticks });
    }
  }
}
