import type { Solver } from "@atspeed/sat";
import { yieldToHost } from "@atspeed/tasks";
import { type BitSet, has, remove, setOf } from "./bit-set.js";
import type { ConflictIndex, Requirement } from "./conflict-index.js";
import { growPair } from "./grow.js";

/** Requirements, by index, that one cube of the solver meets together. */
export interface Group {
  readonly members: readonly number[];
  readonly cube: readonly number[];
}

export interface PackingProblem {
  readonly solver: Solver;
  readonly requirements: readonly Requirement[];
  readonly index: ConflictIndex;
  /** Conflicts for the question whether one more requirement fits. */
  readonly mergeConflicts: number;
  /** The solver's ticks after which a group is closed, besides those that its members earn it. */
  readonly groupTicks: number;
  readonly signal?: AbortSignal;
}

const TICKS_PER_MEMBER = 800;
const TICKS_BETWEEN_YIELDS = 500_000;

/**
 * Fills one group at a time with whatever still fits, taking the requirements in the given order.
 * `alone` gives a cube for a requirement that starts a group, or nothing to leave that one out.
 */
export async function firstFit(
  problem: PackingProblem,
  order: readonly number[],
  alone: (requirement: number) => Promise<readonly number[] | undefined>,
): Promise<Group[]> {
  const unplaced = setOf(order, problem.requirements.length);
  const groups: Group[] = [];
  let yieldAt = problem.solver.ticks + TICKS_BETWEEN_YIELDS;
  for (let first = 0; first < order.length; first++) {
    if (!has(unplaced, order[first])) continue;
    remove(unplaced, order[first]);
    const cube = await alone(order[first]);
    if (!cube) continue;
    const group = grow(problem, order, first, cube, unplaced.slice());
    for (const member of group.members) remove(unplaced, member);
    groups.push(group);
    if (problem.solver.ticks < yieldAt) continue;
    yieldAt = problem.solver.ticks + TICKS_BETWEEN_YIELDS;
    await yieldToHost();
    problem.signal?.throwIfAborted();
  }
  problem.solver.retractTo(0);
  return groups;
}

function grow(
  problem: PackingProblem,
  order: readonly number[],
  first: number,
  firstCube: readonly number[],
  candidates: BitSet,
): Group {
  const { solver, requirements, index } = problem;
  solver.retractTo(0);
  if (!admit(problem, requirements[order[first]], candidates))
    return { members: [order[first]], cube: firstCube };
  const saved = candidates.slice();
  let impliedWhenSaved = solver.implied().length;
  const { members, cube = firstCube } = growPair(solver, {
    first: first + 1,
    end: order.length,
    admit: (at) => has(candidates, order[at]) && admit(problem, requirements[order[at]], candidates),
    confirm() {
      saved.set(candidates);
      impliedWhenSaved = solver.implied().length;
    },
    rewind() {
      candidates.set(saved);
      index.exclude(candidates, solver.implied(), impliedWhenSaved);
    },
    conflicts: problem.mergeConflicts,
    ticks: problem.groupTicks,
    ticksPerMember: TICKS_PER_MEMBER,
  });
  index.work += order.length - first;
  return { members: [first, ...members].map((at) => order[at]), cube };
}

/** Assumes a requirement and sheds the candidates that it rules out, unless propagation refutes it. */
function admit({ solver, index }: PackingProblem, requirement: Requirement, candidates: BitSet): boolean {
  const { depth } = solver;
  if (!solver.propagate()) return false;
  const known = solver.implied().length;
  for (let at = 0; at < requirement.length; at++) solver.assume(requirement[at]);
  const fits = solver.propagate();
  if (fits) index.exclude(candidates, solver.implied(), known);
  else solver.retractTo(depth);
  return fits;
}
