import { Frames, growPair } from "@atspeed/atpg-core";
import type { Pair } from "@atspeed/circuit";
import { not } from "@atspeed/sat";
import { Detection } from "../detection.js";
import { Router } from "../router.js";
import type { Setting } from "../setting.js";
import { ExactTests, literalsOf } from "./exact-tests.js";

const LIMITS = {
  low: { conflicts: 10, ticksPerMember: 200, ticksPerVariable: 2 },
  normal: { conflicts: 30, ticksPerMember: 600, ticksPerVariable: 8 },
  high: { conflicts: 100, ticksPerMember: 4000, ticksPerVariable: 50 },
};
/** So that small circuits, where it costs nothing, try every fault. */
const LEAST_TICKS = 50_000;
/** Of a pair's ticks, the share that may go into exact searches besides. */
const EXACT_SHARE = 0.5;
/** With so few faults left, one that finds no route is more likely to have none than to be in another's way. */
const SPARSE_NETS_PER_FAULT = 50;

export interface Attempt {
  readonly cube: Pair;
  /** The faults that it has a route for, which may yet fail, and those that it detects whatever its fill. */
  readonly routed: readonly number[];
  readonly certain: readonly number[];
}

/** Makes cubes that each aim at one fault, and at as many of the following ones as fit. Faults go by their indices. */
export class PairMaker {
  private readonly frames: Frames;
  private readonly router: Router;
  private readonly exact: ExactTests;
  /** What takes each fault to its stem, end to end. */
  private readonly literals: number[] = [];
  private readonly firstLiteral: Int32Array;
  private readonly stems: Int32Array;
  private scanned = 0;

  /** `isStubborn` has a 1, which the caller keeps up to date, for each fault that a route has failed. */
  constructor(
    private readonly setting: Setting,
    private readonly faults: Int32Array,
    private readonly isStubborn: Uint8Array,
  ) {
    this.frames = new Frames(setting.circuit, setting.rules);
    const detection = new Detection(this.frames, setting.model);
    this.exact = new ExactTests(setting, this.frames);
    this.router = new Router(detection);
    this.router.encodeAll();
    this.firstLiteral = new Int32Array(faults.length + 1);
    this.stems = faults.map((fault, at) => {
      const stem = detection.excite(fault, this.literals);
      this.firstLiteral[at + 1] = this.literals.length;
      return stem;
    });
  }

  get ticks(): number {
    return this.frames.solver.ticks + this.exact.ticks + this.router.ticks + this.scanned / 4;
  }

  /**
   * `live` has the main target first. Nothing if even an exact search finds no test for that one, unless a `base`,
   * whose values stay, may be to blame.
   */
  async make(live: Int32Array, base?: Pair): Promise<Attempt | undefined> {
    const { frames, exact } = this;
    const { solver } = frames;
    const { conflicts, ticksPerMember, ticksPerVariable } = LIMITS[this.setting.effort];
    const given = base ? literalsOf(frames, base) : [];
    const restart = (): void => {
      solver.retractTo(0);
      solver.assumeOnly(given);
      solver.propagate();
    };
    restart();
    this.router.refresh();

    const [target] = live;
    const isExact = new Set<number>();
    let hasTarget = !this.isStubborn[target] && this.route(target);
    if (!hasTarget || solver.solve([], { conflicts: 10 * conflicts }) !== "sat") {
      restart();
      const test = base ? exact.fitting(this.faults[target]) : await exact.any(this.faults[target]);
      if (!test && !base) return undefined;
      hasTarget = test !== undefined;
      isExact.add(target);
      for (const literal of test ?? []) solver.assume(literal);
      solver.solve();
    }
    const cube = solver.cube();
    solver.propagate();

    const ticks = LEAST_TICKS + ticksPerVariable * solver.variableCount;
    const exactUntil = exact.ticks + EXACT_SHARE * ticks;
    const isSparse = live.length * SPARSE_NETS_PER_FAULT < frames.circuit.netCount;
    const admit = (at: number): boolean => {
      const fault = live[at];
      isExact.delete(fault);
      if (!this.isStubborn[fault] && this.route(fault)) return true;
      if (!(this.isStubborn[fault] || isSparse) || !this.canExcite(fault)) return false;
      const maySearch = exact.ticks < exactUntil;
      const test =
        exact.recalled(this.faults[fault]) ?? (maySearch ? exact.fitting(this.faults[fault]) : undefined);
      if (!test) return !maySearch && this.isStubborn[fault] === 1 && this.route(fault);
      isExact.add(fault);
      return this.adopt(test);
    };
    const grown = growPair(solver, { first: 1, end: live.length, conflicts, ticks, ticksPerMember, admit });
    const members = [...(hasTarget ? [0] : []), ...grown.members].map((at) => live[at]);
    return {
      cube: frames.pairOf(grown.cube ?? cube),
      routed: members.filter((fault) => !isExact.has(fault)),
      certain: members.filter((fault) => isExact.has(fault)),
    };
  }

  private route(fault: number): boolean {
    const { firstLiteral } = this;
    this.scanned++;
    return this.router.admit(this.literals, firstLiteral[fault], firstLiteral[fault + 1], this.stems[fault]);
  }

  private canExcite(fault: number): boolean {
    for (let at = this.firstLiteral[fault]; at < this.firstLiteral[fault + 1]; at++)
      if (this.frames.solver.isImplied(not(this.literals[at]))) return false;
    return true;
  }

  /** Assumes the input values, or leaves the solver as it was. */
  private adopt(test: readonly number[]): boolean {
    const { solver } = this.frames;
    const { depth } = solver;
    for (const literal of test) solver.assume(literal);
    if (solver.propagate()) return true;
    solver.retractTo(depth);
    solver.propagate();
    return false;
  }
}
