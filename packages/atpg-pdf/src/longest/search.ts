// Branch and bound for the longest testable paths. Most long paths are false, and for few reasons, such as a
// multiplexer that cannot select two ways. So the search branches on reasons, not on paths.
//
// A case is some values that nets are assumed to have. Its bound is the longest path that those leave open. If that path
// is testable, it is the case's longest. If not, the solver names a few of its conditions that contradict each other,
// and the case is split by which of them fails first. Each part has lost every path that needs the failed condition.
import { Heap, type Pair, type PathFault } from "@atspeed/circuit";
import { faultLength } from "@atspeed/pathsets";
import { type Answer, not, type Solver } from "@atspeed/sat";
import type { PathBudgets } from "../budgets.js";
import { type Anchor, anchorsOf, type Segment } from "./anchors.js";
import { Candidate } from "./candidate.js";
import type { OpenPaths } from "./open-paths.js";
import { END } from "./path-graph.js";

export interface TestablePath {
  readonly fault: PathFault;
  readonly length: number;
  /** A test, with `X` where it needs nothing. */
  readonly cube: Pair;
}

export interface FoundPath extends TestablePath {
  /** Its conditions, until the solver is cleared. */
  readonly literals: readonly number[];
}

interface Case {
  readonly anchor: Anchor;
  readonly parent?: Case;
  /** What it adds to those of its parent. */
  readonly literals: readonly number[];
  readonly barred: readonly number[];
  /** No path of the case is longer. */
  readonly bound: number;
  /** Among equal bounds the latest goes first, since the solver still holds most of it. */
  readonly serial: number;
}

interface Aim {
  /** How many paths. */
  readonly count: number;
  /** A length that the caller has reached already, and one that it knows to be unbeatable. */
  readonly floor?: number;
  readonly ceiling?: number;
  /** The search ends once no path can be longer by more than this share. */
  readonly tolerance?: number;
  /** For the question whether one path is testable. Default: the budget's. */
  readonly conflicts?: number;
}

/** Lengths are sums in different orders, so equal ones can differ in their last bits. */
export const SAME_LENGTH = 1e-12;

export function isLonger(length: number, other: number, tolerance = SAME_LENGTH): boolean {
  return length - Math.abs(length) * tolerance > other;
}

const isBefore = (a: Case, b: Case): boolean =>
  a.bound > b.bound || (a.bound === b.bound && a.serial > b.serial);

/**
 * Taking the best case first proves a result with the least work, but finds nothing until the end. So it alternates with
 * dives, which settle each contradiction at once. Stopped early, the search has paths to show, and a bound on the rest.
 */
export class LongestSearch {
  /** Longest first. */
  readonly found: FoundPath[] = [];
  private readonly solver: Solver;
  private readonly cases = new Heap(isBefore);
  private readonly roots: Case[];
  private readonly keys = new Set<string>();
  /** The highest bound of a case that was dropped as too short, and of one that the solver gave up on. */
  private longestDropped = -Infinity;
  private longestAborted = -Infinity;
  private ceiling: number;
  private serial = 0;
  private phase = 0;

  constructor(
    private readonly open: OpenPaths,
    segments: readonly Segment[],
    private readonly aim: Aim,
    private readonly budgets: PathBudgets,
  ) {
    this.solver = open.solver;
    this.ceiling = aim.ceiling ?? Infinity;
    this.roots = segments
      .flatMap((segment) => anchorsOf(open.graph, segment))
      .map((anchor) => ({ anchor, literals: [], barred: [], bound: anchor.bound, serial: this.serial++ }));
    for (const root of this.roots) this.cases.push(root);
  }

  /** No testable path that is not `found` is longer than this. */
  get boundOnOthers(): number {
    const bound = Math.max(this.cases.top?.bound ?? -Infinity, this.longestDropped, this.longestAborted);
    return Math.min(bound, this.ceiling);
  }

  /** No testable path is longer than this. */
  get upperBound(): number {
    return Math.max(this.boundOnOthers, this.found[0]?.length ?? -Infinity);
  }

  /** Nothing is left to search. */
  get isFinished(): boolean {
    return !this.isPromising(Math.min(this.cases.top?.bound ?? -Infinity, this.ceiling));
  }

  /** `found` is proved to be the longest, within the tolerance. */
  get isExact(): boolean {
    return !this.isPromising(this.boundOnOthers);
  }

  get ticks(): number {
    return this.solver.ticks + this.open.work * this.budgets.ticksPerStep;
  }

  get openCases(): number {
    return this.cases.size;
  }

  /** Searches for about this many ticks. Others may use the solver between calls, but not clear it. */
  async run(ticks: number): Promise<void> {
    const until = this.ticks + ticks;
    while (!this.isFinished && this.ticks < until) {
      const start = this.ticks;
      await this.dive(this.cases.top!, until);

      const pause = Math.min(
        until,
        this.ticks + (this.ticks - start) * ++this.phase * this.budgets.proofPerDive,
      );
      do await this.settleBest(this.cases);
      while (!this.isFinished && this.ticks < pause);
    }
  }

  /** Finds a path of any length, or proves that there is none. The literals say that some path crosses a segment. */
  async findAny(crossing: readonly number[], conflicts: number): Promise<void> {
    const { solver } = this;
    solver.assumeOnly(crossing);
    const answer = await this.solve([], conflicts);
    if (answer === "unsat") this.ceiling = -Infinity;
    if (answer !== "sat") return;

    // These inputs keep a path open whatever else is assumed, so a dive from them cannot fail.
    const literals = solver.cube();
    for (const root of this.roots) await this.dive({ ...root, literals }, Infinity);
  }

  private get toBeat(): number {
    const { count, floor = -Infinity } = this.aim;
    return Math.max(floor, this.found[count - 1]?.length ?? -Infinity);
  }

  private isPromising(bound: number): boolean {
    return isLonger(bound, this.toBeat, this.aim.tolerance);
  }

  private async settleBest(cases: Heap<Case>): Promise<void> {
    const best = cases.pop()!;
    const length = this.isPromising(best.bound) ? this.enter(best) : best.bound;
    if (!this.isPromising(length)) {
      this.longestDropped = Math.max(this.longestDropped, length);
      return;
    }

    const part = (literals: readonly number[], barred: readonly number[] = []): void =>
      cases.push({
        anchor: best.anchor,
        parent: best,
        literals,
        barred,
        bound: length,
        serial: this.serial++,
      });
    if (length < (cases.top?.bound ?? -Infinity)) return cases.push({ ...best, bound: length });

    const path = new Candidate(this.open, best.anchor, length);
    const escapes = path.escapes();
    if (escapes) return escapes.forEach((sites) => part([], sites));

    const outcome = await this.attempt(path);
    if (typeof outcome === "object")
      return outcome.forEach((failed, at) => part([...outcome.slice(0, at), not(failed)]));

    if (outcome === "unknown") this.longestAborted = Math.max(this.longestAborted, length);
    if (!this.isPromising(length)) this.longestDropped = Math.max(this.longestDropped, length);
    else if (this.open.measure === "fault") for (const sites of path.departures()) part([], sites);
  }

  /** Keeps the conditions before the one that fails, so that a path grows from its anchor and seldom starts afresh. */
  private async dive(start: Case, until: number): Promise<void> {
    for (let at = start; this.ticks < until;) {
      const length = this.enter(at);
      if (!(length > this.toBeat)) return;

      const path = new Candidate(this.open, at.anchor, length);
      const escapes = path.escapes();
      const outcome = escapes ? [] : await this.attempt(path, true);
      if (typeof outcome !== "object" || (!escapes && outcome.length === 0)) return;

      const failed = outcome.at(-1);
      const kept = (last: number): number[] => path.literals.slice(0, path.literals.indexOf(last));
      const literals = failed === undefined ? [] : [...kept(failed), not(failed)];
      at = { ...at, parent: at, literals, barred: escapes?.[this.phase % escapes.length] ?? [] };
    }
  }

  /** Assumes a case, and returns the length of its longest open path. */
  private enter(own: Case): number {
    const { open, solver } = this;
    const { states, tail, delay } = own.anchor;
    const chain: Case[] = [];
    for (let at: Case | undefined = own; at; at = at.parent) chain.push(at);

    open.reconsider();
    const literals = open.anchorLiterals(own.anchor);
    for (const each of chain.reverse()) literals.push(...each.literals);
    solver.assumeOnly(literals);
    if (!solver.propagate()) return -Infinity;

    const bar = (flag: number): void =>
      chain.forEach(({ barred }) => barred.forEach((site) => (open.isBarred[site] = flag)));
    bar(1);
    const isCut = open.barsAnchor(own.anchor);
    const before = isCut ? -Infinity : open.longest(states[0], false);
    const length = before + delay + (tail === END || before === -Infinity ? 0 : open.longest(tail, true));
    bar(0);
    return length;
  }

  /** Tries the path in the case that was entered last. A list is of conditions that cannot all hold there. */
  private async attempt(path: Candidate, isDive = false): Promise<"found" | "unknown" | number[]> {
    const { solver, budgets } = this;
    const needed = [...new Set(path.literals)].filter((literal) => !solver.isImplied(literal));
    const answer = await this.solve(
      needed,
      isDive ? budgets.searchConflicts : (this.aim.conflicts ?? budgets.conflicts),
    );
    if (answer === "unknown") return answer;
    if (answer === "unsat") {
      const failed = new Set(solver.failedAssumptions());
      return needed.filter((literal) => failed.has(literal));
    }

    this.record(path);
    return "found";
  }

  private async solve(literals: readonly number[], conflicts: number): Promise<Answer> {
    const isWorthCadical = conflicts >= this.budgets.leastHardConflicts;
    return isWorthCadical
      ? this.solver.solveHard(literals, { conflicts })
      : this.solver.solve(literals, { conflicts });
  }

  private record(path: Candidate): void {
    const { found, open } = this;
    const { fault } = path;
    const length =
      open.measure === "fault" ? faultLength(open.graph.circuit, open.graph.delays, fault) : path.length;
    const key = `${fault.source} ${fault.rising} ${fault.pins.join()} ${fault.endpoint} ${length}`;
    if (this.keys.has(key)) return;
    this.keys.add(key);

    const literals = [...open.anchorLiterals(path.anchor), ...path.literals];
    const place = found.findLastIndex((other) => other.length >= length) + 1;
    found.splice(place, 0, { fault, length, literals, cube: open.conditions.frames.pairOf() });
    for (const dropped of found.splice(this.aim.count))
      this.longestDropped = Math.max(this.longestDropped, dropped.length);
  }
}
