import type { Solver } from "@atspeed/sat";

/** The faults that might join a pair, and how far to go for them. */
export interface Growth {
  /** Candidates are the numbers from `first` up to `end`, tried in that order. */
  readonly first: number;
  readonly end: number;
  /** Assumes what the candidate needs and propagates it, or leaves the solver as it was and returns false. */
  admit(candidate: number): boolean;
  /** Told that everything assumed so far is satisfiable. */
  confirm?(): void;
  /** Told that some of what was assumed since the last `confirm` has been retracted. */
  rewind?(): void;
  /** For the question whether a candidate fits. */
  readonly conflicts: number;
  /** The solver's ticks after which the pair is closed, besides those that its members earn it. */
  readonly ticks: number;
  readonly ticksPerMember: number;
}

/**
 * Dynamic compaction of one pair. The solver's assumptions must be satisfiable; more are added for as many
 * candidates as fit. They are requirements, not input values, so the solver stays free to meet the earlier
 * ones in another way. Returns the candidates taken and, if there are any, a cube for it all.
 *
 * A candidate that survives propagation nearly always fits, and a search costs as much as the whole pair.
 * So candidates join in batches, which double while the searches succeed, and one search checks each.
 */
export function growPair(solver: Solver, growth: Growth): { members: number[]; cube?: number[] } {
  const members: number[] = [];
  /** Per member, the solver's depth before it. */
  const depths: number[] = [];
  const start = solver.ticks;
  const hasTime = (): boolean => solver.ticks - start < growth.ticks + members.length * growth.ticksPerMember;
  let cube: number[] | undefined;
  let confirmed = 0;
  for (let next = growth.first, batch = 1; ;) {
    for (let room = batch; room > 0 && next < growth.end && hasTime(); next++) {
      const { depth } = solver;
      if (!growth.admit(next)) continue;
      members.push(next);
      depths.push(depth);
      room--;
    }
    const pending = members.length - confirmed;
    if (pending === 0) return { members, cube };
    const answer = solver.solve(undefined, { conflicts: growth.conflicts + pending });
    if (answer === "sat") {
      cube = solver.cube();
      confirmed = members.length;
      solver.propagate();
      growth.confirm?.();
      batch = Math.max(1, 2 * batch);
      continue;
    }
    // A refutation points at the member to blame. Without one, the later half goes and is tried again.
    const blamed = depths.findLastIndex((depth) => depth < solver.refutedDepth);
    const kept = answer === "unsat" ? Math.max(blamed, confirmed) : confirmed + (pending >> 1);
    const isRefused = answer === "unsat" || pending === 1;
    next = members[kept] + (isRefused ? 1 : 0);
    solver.retractTo(depths[kept]);
    members.length = depths.length = kept;
    batch = isRefused ? Math.max(1, batch >> 1) : 0;
    solver.propagate();
    growth.rewind?.();
  }
}
