import { ActivityHeap } from "./activity.js";
import { Analysis, DECIDED } from "./analysis.js";
import { withRoom } from "./arrays.js";
import { addGateClauses } from "./gate-clauses.js";
import { FALSE, type GateGraph } from "./gate-graph.js";
import { ALL_JUSTIFIED, Justifier } from "./justifier.js";
import { Standing, Trail } from "./trail.js";

/** A spent budget is "unknown". */
export type Answer = "sat" | "unsat" | "unknown";

/** Justification alone settles most queries, and faster than an activity order would. */
const CONFLICTS_BEFORE_ACTIVITY = 3;
const FIRST_RESTART = 50;
const RESTART_GROWTH = 1.15;
/** Few: on easy queries, old clauses cost more in propagation than they save in conflicts. */
const LEARNT_BETWEEN_CLEANUPS = 200;

/**
 * Conflict-driven search under a stack of assumptions. Assumption `i` is the decision of level `i + 1`.
 *
 * A backjump stops at the last assumption that the conflict leaves standing, even where the learnt clause
 * would allow more. Successive queries share most of their assumptions, and this keeps those propagated.
 */
export class Search {
  readonly trail = new Trail();
  readonly analysis = new Analysis(this.trail);
  readonly justifier: Justifier;
  assumptions = new Int32Array(64);
  depth = 0;
  /** After "unsat": this many assumptions, from the first on, already contradict each other. */
  refutedDepth = 0;
  conflicts = 0;
  private readonly heap = new ActivityHeap();
  private usesHeap = false;
  private loaded = 1;
  private contradictory = false;
  /** Asserted, but not yet assigned at level 0. */
  private readonly goals: number[] = [];
  /**
   * Learnt implications that were assigned above the level where they hold, in trail order. Five numbers
   * each: the level assigned, the level where it holds, the literal and its reason.
   */
  private lifted = new Int32Array(80);
  private liftedEnd = 0;
  private learntUntilCleanup = LEARNT_BETWEEN_CLEANUPS;

  constructor(private readonly graph: GateGraph) {
    this.justifier = new Justifier(graph, this.trail);
  }

  clear(): void {
    this.trail.clear();
    this.justifier.clear();
    this.heap.clear();
    this.usesHeap = this.contradictory = false;
    this.depth = this.liftedEnd = this.goals.length = 0;
    this.loaded = 1;
    this.learntUntilCleanup = LEARNT_BETWEEN_CLEANUPS;
  }

  /** Brings in the gates that the graph has gained. */
  load(): void {
    const count = this.graph.variableCount;
    if (this.loaded === count) return;
    for (const part of [this.trail, this.analysis, this.justifier, this.heap]) part.reserve(count);
    for (; this.loaded < count; this.loaded++) addGateClauses(this.graph, this.loaded, this.trail);
  }

  assert(literal: number): void {
    this.backtrack(0);
    this.goals.push(literal);
  }

  assume(literal: number): void {
    this.backtrack(this.depth);
    if (this.depth === this.assumptions.length) this.assumptions = withRoom(this.assumptions, this.depth + 1);
    this.assumptions[this.depth++] = literal;
  }

  backtrack(level: number): void {
    const { trail } = this;
    if (level >= trail.level) return;
    if (this.usesHeap) {
      for (let at = trail.levelEnd[level]; at < trail.size; at++) this.heap.restore(trail.literals[at] >> 1);
    }
    trail.backtrack(level);
    this.justifier.backtrack(level);
    if (this.liftedEnd > 0 && this.lifted[this.liftedEnd - 5] > level) this.lowerLifted();
  }

  /** Assigns again what backtracking took away although its reason still stands. */
  private lowerLifted(): void {
    const { trail, lifted, liftedEnd } = this;
    let from = liftedEnd;
    while (from > 0 && lifted[from - 5] > trail.level) from -= 5;
    this.liftedEnd = from;
    for (let at = from; at < liftedEnd; at += 5) {
      if (lifted[at + 1] <= trail.level)
        this.imply(lifted[at + 1], lifted[at + 2], lifted[at + 3], lifted[at + 4]);
    }
  }

  private imply(holdsAt: number, literal: number, reasonA: number, reasonB: number): void {
    const { trail, liftedEnd: at } = this;
    // A lowered implication can have made it false again. Propagating that one then finds the conflict.
    if (trail.value[literal] !== 0) return;
    trail.assign(literal, reasonA, reasonB);
    if (holdsAt === trail.level) return;
    this.liftedEnd += 5;
    if (this.liftedEnd > this.lifted.length) this.lifted = withRoom(this.lifted, this.liftedEnd);
    const { lifted } = this;
    lifted[at] = trail.level;
    lifted[at + 1] = holdsAt;
    lifted[at + 2] = literal;
    lifted[at + 3] = reasonA;
    lifted[at + 4] = reasonB;
  }

  /** Without `decide` it stops, with "unknown", once the assumptions are propagated. */
  run(decide: boolean, conflictBudget: number): Answer {
    this.load();
    const answer = this.contradictory ? this.refute(0) : this.loop(decide, conflictBudget);
    if (this.usesHeap) this.heap.clear();
    this.usesHeap = false;
    return answer;
  }

  private loop(decide: boolean, conflictBudget: number): Answer {
    const { trail, justifier } = this;
    let conflicts = 0;
    let restartAt = FIRST_RESTART;
    for (;;) {
      if (this.goals.length > 0 && !this.assignGoals()) return this.refute(0);
      if (!trail.propagate()) {
        if (trail.level === 0) return this.refute(0);
        if (++conflicts > CONFLICTS_BEFORE_ACTIVITY) this.usesHeap = true;
        this.learnFromConflict();
      } else if (this.learntUntilCleanup <= 0 && trail.level === 0) {
        const kept = trail.forgetIdleClauses();
        this.learntUntilCleanup = LEARNT_BETWEEN_CLEANUPS + (kept >> 1) + (conflicts >> 3);
      } else if (trail.level < this.depth) {
        const assumption = this.assumptions[trail.level];
        if (trail.value[assumption] === -1) return this.refute(trail.level + 1);
        this.openLevel(assumption);
      } else if (this.learntUntilCleanup <= 0) {
        this.backtrack(0);
      } else if (!decide || conflicts > conflictBudget) {
        return "unknown";
      } else if (conflicts >= restartAt) {
        restartAt = restartAt * RESTART_GROWTH + FIRST_RESTART;
        this.backtrack(this.depth);
      } else {
        const decision =
          (this.usesHeap && this.mostActive()) || justifier.nextDecision(this.assumptions, this.depth);
        if (decision === ALL_JUSTIFIED) return "sat";
        this.openLevel(decision);
      }
    }
  }

  private refute(depth: number): Answer {
    this.refutedDepth = depth;
    if (depth === 0) this.contradictory = true;
    return "unsat";
  }

  private assignGoals(): boolean {
    const { trail } = this;
    for (const goal of this.goals.splice(0)) {
      if (trail.value[goal] === -1) return false;
      if (trail.value[goal] === 0) trail.assign(goal, FALSE, FALSE);
      this.justifier.need(goal);
    }
    return true;
  }

  private openLevel(decision: number): void {
    this.justifier.save();
    this.trail.openLevel();
    if (this.trail.value[decision] === 0) this.trail.assign(decision, DECIDED, FALSE);
  }

  private mostActive(): number {
    for (let variable = this.heap.pop(); variable !== 0; variable = this.heap.pop()) {
      if (this.trail.value[2 * variable] === 0) return this.trail.phase[variable];
    }
    return 0;
  }

  private learnFromConflict(): void {
    const { trail, analysis } = this;
    this.conflicts++;
    const jump = analysis.learn(this.usesHeap ? this.heap : undefined);
    const { clause, size } = analysis;
    this.backtrack(Math.max(jump, Math.min(this.depth, trail.level - 1)));
    if (size > 2) {
      this.learntUntilCleanup--;
      this.imply(jump, clause[0], ~trail.addLong(clause, size, Standing.Idle), FALSE);
      return;
    }
    const other = size === 2 ? clause[1] : FALSE;
    trail.addShort(clause[0], other, FALSE);
    this.imply(jump, clause[0], other, FALSE);
  }
}
