import { has, setOf } from "./bit-set.js";
import type { PackingProblem } from "./first-fit.js";

const PAIR_BUDGET = { conflicts: 50 };

/**
 * Counts requirements no two of which can share a pair, picked greedily from `order`. No test set for them
 * is smaller. With `thorough`, the solver is asked about each pair that propagation leaves open.
 */
export function incompatibleCount(
  problem: PackingProblem,
  order: readonly number[],
  thorough: boolean,
): number {
  const { solver, requirements, index } = problem;
  let count = 0;
  for (let rest = order; rest.length > 0; count++) {
    const [picked, others] = [rest[0], rest.slice(1)];
    const maybeCompatible = setOf(others, requirements.length);
    solver.assumeOnly(requirements[picked]);
    if (solver.propagate()) index.exclude(maybeCompatible, solver.implied());
    index.work += 4 * others.length;
    rest = others.filter(
      (other) =>
        !has(maybeCompatible, other) ||
        (thorough && solver.solve(requirements[other], PAIR_BUDGET) === "unsat"),
    );
  }
  solver.retractTo(0);
  return count;
}
