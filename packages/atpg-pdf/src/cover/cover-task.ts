// One batch of goals: a search through each, and then the paths that were found packed into pairs.
import { fillPairs, Frames, packRequirements, type Requirement } from "@atspeed/atpg-core";
import { type Delays, type Pair, type PathFault, seededRandom, weakestOf } from "@atspeed/circuit";
import { type Job, yieldToHost } from "@atspeed/tasks";
import { budgetsOf, type PathBudgets } from "../budgets.js";
import { PathConditions } from "../conditions.js";
import type { PackSetting } from "../generate/pack-task.js";
import { Crossings } from "../longest/crossing.js";
import { OpenPaths } from "../longest/open-paths.js";
import { PathGraph } from "../longest/path-graph.js";
import { type FoundPath, LongestSearch } from "../longest/search.js";
import type { PathOptions } from "../options.js";
import { segmentOf } from "./goals.js";

export interface CoverSetting extends PackSetting {
  readonly delays: Delays;
  readonly sensitization: NonNullable<PathOptions["sensitization"]>;
}

export interface CoverTask {
  readonly goals: Int32Array;
  /** Per goal, the length that is tested already, and the bound that is proved. */
  readonly floors: Float64Array;
  readonly ceilings: Float64Array;
  readonly tolerance: number;
  readonly ticksPerGoal: number;
  /** Tells this task's random numbers from those of the others. */
  readonly stream: number;
}

export interface CoverOutcome {
  readonly patterns: readonly Pair[];
  /** Per goal: the longest path that was found, if any, and the bound on all. */
  readonly found: readonly (Pick<FoundPath, "fault" | "length"> | undefined)[];
  readonly bounds: Float64Array;
  readonly ticks: number;
}

export const coverJob: Job<CoverSetting, CoverTask, CoverOutcome> = {
  name: "atpg-pdf/cover",
  prepare(setting, signal) {
    const { circuit, rules, delays, exceptions, sensitization, fill, seed, scanOrder } = setting;
    const budgets = budgetsOf(setting);
    const frames = new Frames(circuit, rules);
    const graph = new PathGraph(circuit, delays, rules.observed, exceptions);
    const open = new OpenPaths(
      graph,
      new PathConditions(frames, weakestOf(sensitization), fill === "x"),
      "transition",
    );
    const robust = sensitization === "best" ? new PathConditions(frames, "robust") : undefined;
    const clock = (): number => frames.solver.ticks + open.work * budgets.ticksPerStep;

    return async (task) => {
      frames.clear();
      const began = clock();
      const searches = await searchAll(open, task, budgets, signal);
      const paths = searches.flatMap(({ found }) => found);

      const wanted: { requirement: Requirement; cube: Pair }[] = [];
      for (const { fault, literals, cube } of distinct(paths)) {
        for (const requirement of robust ? robustly(robust, fault, literals, budgets) : [literals])
          wanted.push({ requirement, cube });
        await breathe(signal);
      }

      const requirements = wanted.map(({ requirement }) => requirement);
      const { groups } = await packRequirements(frames.solver, requirements, { effort: "low", seed, signal });
      // A path that is too hard for the packer keeps the test that its search found.
      const packed = new Set(groups.flatMap(({ members }) => members));
      const alone = new Set(wanted.filter((_, at) => !packed.has(at)).map(({ cube }) => cube));
      const patterns = [...groups.map(({ cube }) => frames.pairOf(cube)), ...alone];
      fillPairs(circuit, rules, patterns, {
        fill,
        random: seededRandom(seed, task.stream),
        order: scanOrder,
      });

      return {
        patterns,
        found: searches.map(({ found: [path] }) => path && { fault: path.fault, length: path.length }),
        bounds: Float64Array.from(searches, ({ upperBound }) => upperBound),
        ticks: clock() - began,
      };
    };
  },
};

async function breathe(signal?: AbortSignal): Promise<void> {
  await yieldToHost();
  signal?.throwIfAborted();
}

async function searchAll(
  open: OpenPaths,
  task: CoverTask,
  budgets: PathBudgets,
  signal?: AbortSignal,
): Promise<LongestSearch[]> {
  const { goals, floors, ceilings, tolerance, ticksPerGoal } = task;
  const segments = Array.from(goals, (goal) => segmentOf(open.graph.circuit, goal));
  const conflicts = ticksPerGoal * budgets.conflictsPerTick;
  const searches: LongestSearch[] = [];
  for (const [at, segment] of segments.entries()) {
    const search = new LongestSearch(
      open,
      [segment],
      { count: 1, floor: floors[at], ceiling: ceilings[at], tolerance, conflicts },
      budgets,
    );
    await search.run(ticksPerGoal);
    searches.push(search);
    await breathe(signal);
  }

  // These come last, since their literals slow the solver down.
  const crossings = new Crossings(open.graph, open.conditions);
  for (const [at, search] of searches.entries()) {
    if (search.isExact || search.found.length > 0 || floors[at] > -Infinity) continue;
    await search.findAny(crossings.literalsOf(segments[at]), conflicts);
    await breathe(signal);
  }
  return searches;
}

function distinct(paths: readonly FoundPath[]): Iterable<FoundPath> {
  return new Map(paths.map((path) => [path.literals.toSorted().join(), path])).values();
}

/** A robust test where one is easily found. It stands beside the given one if it cannot keep that one's directions. */
function robustly(
  robust: PathConditions,
  fault: PathFault,
  given: readonly number[],
  budgets: PathBudgets,
): Requirement[] {
  const { solver } = robust.frames;
  const own = robust.of(fault);
  const isEasy = (more: readonly number[]): boolean =>
    solver.solve(more, { conflicts: budgets.searchConflicts }) === "sat";

  solver.assumeOnly(own);
  if (isEasy(given)) return [[...own, ...given]];
  return solver.refutedDepth > own.length && isEasy([]) ? [own, given] : [given];
}
