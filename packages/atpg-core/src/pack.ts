import { type Random, seededRandom } from "@atspeed/circuit";
import type { Solver } from "@atspeed/sat";
import { incompatibleCount } from "./clique.js";
import { ConflictIndex, type Requirement } from "./conflict-index.js";
import { firstFit, type Group, type PackingProblem } from "./first-fit.js";
import { CONFLICT_BUDGET, type Effort } from "./status.js";

export interface Packing {
  /** A requirement is in no group only if it is unsatisfiable or its budget ran out. */
  readonly groups: readonly Group[];
  /** This many of the grouped requirements are pairwise incompatible, so fewer groups cannot do. */
  readonly lowerBound: number;
}

/** `work` and `passes` limit what follows the first pass; `work` is in solver ticks. */
const LIMITS = {
  low: { mergeConflicts: 5, groupTicks: 5e3, passes: 0, work: 0 },
  normal: { mergeConflicts: 30, groupTicks: 2e4, passes: 20, work: 1e7 },
  high: { mergeConflicts: 300, groupTicks: 1e6, passes: 1000, work: 1e8 },
};
/** A word of the index costs about this share of a propagated literal. */
const TICKS_PER_WORD = 1 / 16;

/**
 * Meets every requirement with few cubes: first fit under SAT, the most opposed first, then Culberson's
 * iterated greedy method. Each further pass takes the groups whole in a new order, so it needs no more
 * of them, and a group whose members all fit elsewhere disappears.
 *
 * List requirements that start with the same literals next to each other: it is much faster.
 * If the signal aborts, the promise rejects: a part of a packing is of no use.
 */
export async function packRequirements(
  solver: Solver,
  requirements: readonly Requirement[],
  { effort = "normal", seed = 1, signal }: { effort?: Effort; seed?: number; signal?: AbortSignal } = {},
): Promise<Packing> {
  const limits = LIMITS[effort];
  const index = new ConflictIndex(solver, requirements);
  const problem: PackingProblem = { solver, requirements, index, signal, ...limits };
  const clock = (): number => solver.ticks + index.work * TICKS_PER_WORD;
  const opposition = index.opposition(requirements.length);
  const hardestFirst = (some: number[]): number[] =>
    some.sort((a, b) => opposition[b] - opposition[a] || a - b);

  let groups = await firstFit(problem, hardestFirst([...requirements.keys()]), async (requirement) => {
    solver.assumeOnly(requirements[requirement]);
    return (await solver.solveHard([], { conflicts: CONFLICT_BUDGET[effort] })) === "sat"
      ? solver.cube()
      : undefined;
  });
  const placed = hardestFirst(groups.flatMap(({ members }) => members));
  let lowerBound = incompatibleCount(problem, placed, false);

  const random = seededRandom(seed);
  const deadline = clock() + limits.work;
  for (let pass = 0; pass < limits.passes && groups.length > lowerBound && clock() < deadline; pass++) {
    const reordered = reorder(groups, pass, random);
    const cubeOf = new Map(groups.flatMap(({ members, cube }) => members.map((member) => [member, cube])));
    const order = reordered.flatMap(({ members }) => members);
    const repacked = await firstFit(problem, order, (requirement) => {
      solver.assumeOnly(requirements[requirement]);
      const isEasy = solver.solve([], { conflicts: limits.mergeConflicts }) === "sat";
      return Promise.resolve(isEasy ? solver.cube() : cubeOf.get(requirement));
    });
    if (repacked.length <= groups.length) groups = repacked;
    if (pass % 4 > 0) continue;
    // What starts a group fitted in none before it, so the starters are likely to exclude each other.
    const starters = groups.map(({ members }) => members[0]).reverse();
    const candidates = [...new Set([...starters, ...placed])];
    lowerBound = Math.max(
      lowerBound,
      incompatibleCount(problem, pass ? candidates : placed, placed.length < 4096),
    );
  }
  return { groups, lowerBound };
}

function reorder(groups: readonly Group[], pass: number, random: Random): Group[] {
  if (pass % 3 === 0) return groups.toReversed();
  const keyed = groups.map((group) => ({ group, key: random.bits() }));
  const bySize = pass % 3 === 1 ? 1 : 0;
  keyed.sort((a, b) => bySize * (b.group.members.length - a.group.members.length) || a.key - b.key);
  return keyed.map(({ group }) => group);
}
