// The longest paths are mostly false, so they are not listed and tried. A path is grown gate by gate, with its
// conditions in the solver and a bound on the length that it can still reach. One that the solver refutes takes all
// its continuations with it.
import { Heap, type Pair, type PathFault } from "@atspeed/circuit";
import type { Answer, Solver } from "@atspeed/sat";
import type { PathBudgets } from "../budgets.js";
import type { PartialPath, PathMoves, Segment } from "./partial-path.js";

export interface TestablePath {
  readonly fault: PathFault;
  readonly length: number;
  /** A test, with `X` where it needs nothing. */
  readonly cube: Pair;
}

/** Lengths are sums in different orders, so equal ones can differ in their last bits. */
const TOLERANCE = 1e-12;

const isBefore = (a: PartialPath, b: PartialPath): boolean =>
  a.bound > b.bound || (a.bound === b.bound && a.level > b.level);

/**
 * Branch and bound for the `count` longest testable faults.
 *
 * Best-first search proves a result with the least work, but on a circuit whose long paths are nearly all
 * false it finds nothing for a long time. So it alternates with dives, which follow the best partial path
 * depth first to any testable fault. Stopped early, the search has faults to show, and a bound on the rest.
 */
export class LongestSearch {
  /** Longest first. */
  readonly found: TestablePath[] = [];
  private readonly solver: Solver;
  private readonly open = new Heap(isBefore);
  /** Paths whose conditions are on the solver's stack, by level, and the stack's depth after each. */
  private readonly assumed: PartialPath[] = [];
  private readonly depths: number[] = [];
  private longestAborted = -Infinity;
  private blindMoves = 0;
  private pathsMade = 0;
  private phase = 0;

  /** `floor` is a length that the caller has reached already: only longer faults are sought. */
  constructor(
    private readonly moves: PathMoves,
    private readonly count: number,
    private readonly budgets: PathBudgets,
    through?: Segment,
    private readonly floor = -Infinity,
  ) {
    this.solver = moves.conditions.frames.solver;
    for (const start of moves.starts(through)) this.open.push(start);
  }

  /** No testable fault is longer than this. */
  get upperBound(): number {
    return Math.max(
      this.open.top?.bound ?? -Infinity,
      this.longestAborted,
      this.found[0]?.length ?? this.floor,
    );
  }

  /** Nothing is left to search. */
  get isFinished(): boolean {
    return !this.isPromising(this.open.top?.bound ?? -Infinity);
  }

  /** `found` is proved to be the longest. */
  get isExact(): boolean {
    return this.isFinished && !this.isPromising(this.longestAborted);
  }

  get ticks(): number {
    return this.solver.ticks + this.pathsMade * this.budgets.ticksPerPath;
  }

  get openPaths(): number {
    return this.open.size;
  }

  /** Searches for about this many ticks. Others may use the solver between calls. */
  async run(ticks: number): Promise<void> {
    const until = this.ticks + ticks;
    this.assumed.length = 0;
    while (!this.isFinished && this.ticks < until) {
      const phaseTicks = this.budgets.firstPhaseTicks * 2 ** Math.min(this.phase >> 1, 9);
      // The first phase is best-first, since most searches end within it.
      await this.runPhase(this.phase++ % 2 === 1, Math.min(until, this.ticks + phaseTicks));
    }
  }

  private get toBeat(): number {
    return this.found.length < this.count ? this.floor : this.found[this.count - 1].length;
  }

  private isPromising(bound: number): boolean {
    return bound - Math.abs(bound) * TOLERANCE > this.toBeat;
  }

  private async runPhase(dives: boolean, until: number): Promise<void> {
    const stack: PartialPath[] = [];
    // A dive that has nothing to show yet may overrun its phase: a new one would have to start from the top.
    const overrun = until + (dives ? 8 * this.budgets.firstPhaseTicks * this.phase : 0);
    while (this.ticks < (stack.length > 0 && this.found.length === 0 ? overrun : until)) {
      if (stack.length === 0 && this.isFinished) break;
      const path = stack.pop() ?? this.open.pop()!;
      if (!this.isPromising(path.bound) || !this.assume(path)) continue;
      const isWhole = this.moves.isWhole(path);
      let answer = this.check(isWhole);
      if (isWhole && answer === "unknown")
        answer = await this.solver.solveHard([], { conflicts: this.budgets.conflicts });
      if (answer === "unsat") this.refute();
      else if (isWhole) this.finish(path, answer);
      else this.extend(path, dives ? stack : undefined);
    }
    for (const path of stack) if (this.isPromising(path.bound)) this.open.push(path);
  }

  private check(isWhole: boolean): Answer {
    if (!isWhole && ++this.blindMoves < this.budgets.blindMoves)
      return this.solver.propagate() ? "unknown" : "unsat";
    this.blindMoves = 0;
    return this.solver.solve(undefined, { conflicts: this.budgets.searchConflicts });
  }

  private extend(path: PartialPath, stack?: PartialPath[]): void {
    const extensions = this.moves.extensions(path);
    this.pathsMade += extensions.length;
    for (const next of extensions.sort((a, b) => a.bound - b.bound)) {
      if (this.isPromising(next.bound)) (stack ?? this.open).push(next);
    }
  }

  private finish(path: PartialPath, answer: Answer): void {
    const { found, moves } = this;
    if (answer === "unknown") {
      this.longestAborted = Math.max(this.longestAborted, path.bound);
      return;
    }
    const place = found.findLastIndex(({ length }) => length >= path.bound) + 1;
    found.splice(place, 0, {
      fault: moves.faultOf(path),
      length: path.bound,
      cube: moves.conditions.frames.pairOf(),
    });
    found.length = Math.min(found.length, this.count);
  }

  /** Puts the path's conditions on the solver's stack. False if it continues a refuted path. */
  private assume(path: PartialPath): boolean {
    const { assumed, depths, solver } = this;
    const missing: PartialPath[] = [];
    for (let at: PartialPath | undefined = path; at && assumed[at.level] !== at; at = at.parent) {
      if (at.refuted) return false;
      missing.push(at);
    }
    assumed.length = path.level + 1 - missing.length;
    solver.retractTo(assumed.length > 0 ? depths[assumed.length - 1] : 0);
    for (const next of missing.reverse()) {
      for (const literal of this.moves.literalsOf(next)) solver.assume(literal);
      depths[assumed.push(next) - 1] = solver.depth;
    }
    return true;
  }

  /** Marks the shortest part of the assumed path that the solver has just refuted. */
  private refute(): void {
    const { assumed, depths } = this;
    let level = assumed.length - 1;
    while (level > 0 && depths[level - 1] >= this.solver.refutedDepth) level--;
    assumed[level].refuted = true;
    assumed.length = level;
  }
}
