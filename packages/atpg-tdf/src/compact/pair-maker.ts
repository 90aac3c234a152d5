import { CONFLICT_BUDGET, Frames, growPair } from "@atspeed/atpg-core";
import { type Pair, X } from "@atspeed/circuit";
import { not, type Solver } from "@atspeed/sat";
import { Detection } from "../detection.js";
import type { Setting } from "../setting.js";
import { Router } from "../router.js";
import { Regions } from "./regions.js";

const LIMITS = {
  low: { conflicts: 10, ticksPerMember: 200, ticksPerVariable: 2 },
  normal: { conflicts: 30, ticksPerMember: 600, ticksPerVariable: 8 },
  high: { conflicts: 100, ticksPerMember: 4000, ticksPerVariable: 50 },
};
/** So that small circuits, where it costs nothing, try every fault. */
const LEAST_TICKS = 50_000;

const EXACT_BUDGET = { conflicts: 300 };
/** With so few faults left, they seldom get in one another's way. */
const SPARSE_NETS_PER_FAULT = 50;

/** Makes cubes that each aim at one fault for certain, and at as many of the following ones as fit. */
export class PairMaker {
  private readonly frames: Frames;
  private readonly router: Router;
  private readonly exact: Detection;
  /** What takes each fault to its stem, end to end. */
  private readonly literals: number[] = [];
  private readonly firstLiteral: Int32Array;
  private readonly stems: Int32Array;
  private readonly regions: Regions;
  /** Faults that have had a route, and the exact tests of those that needed more. */
  private readonly routed = new Set<number>();
  private readonly exactTests = new Map<number, number[] | undefined>();
  private scanned = 0;

  constructor(
    private readonly setting: Setting,
    private readonly faults: Int32Array,
  ) {
    const { circuit, rules, model } = setting;
    this.frames = new Frames(circuit, rules);
    const detection = new Detection(this.frames, model);
    this.exact = new Detection(new Frames(circuit, rules), model);
    this.router = new Router(detection);
    this.router.encodeAll();
    this.regions = new Regions(circuit, faults);
    this.firstLiteral = new Int32Array(faults.length + 1);
    this.stems = faults.map((fault, at) => {
      const stem = detection.excite(fault, this.literals);
      this.firstLiteral[at + 1] = this.literals.length;
      return stem;
    });
  }

  get ticks(): number {
    return this.frames.solver.ticks + this.exact.frames.solver.ticks + this.router.ticks + this.scanned / 4;
  }

  /**
   * `live` holds indices of faults, the main target first. With `certain`, or if no single route serves that
   * one, it gets an exact search. Nothing if that fails too.
   */
  async make(live: Int32Array, certain: boolean): Promise<Pair | undefined> {
    const { frames, router, literals, firstLiteral, stems } = this;
    const { solver } = frames;
    const { conflicts, ticksPerMember, ticksPerVariable } = LIMITS[this.setting.effort];
    const admit = (fault: number): boolean => {
      this.scanned++;
      return router.admit(literals, firstLiteral[fault], firstLiteral[fault + 1], stems[fault]);
    };
    solver.retractTo(0);
    solver.propagate();
    router.refresh();
    if (certain || !admit(live[0]) || solver.solve([], { conflicts: 10 * conflicts }) !== "sat") {
      const test = await this.exactTest(this.faults[live[0]]);
      if (!test) return undefined;
      solver.assumeOnly(test);
      solver.solve();
    }
    let cube = solver.cube();
    solver.propagate();
    const groups = this.regions.split(live.subarray(1));
    const ticks = LEAST_TICKS + (ticksPerVariable * solver.variableCount) / this.regions.count;
    const isSparse = this.regions.isLarge && live.length * SPARSE_NETS_PER_FAULT < frames.circuit.netCount;
    for (let index = 0, fixed = 0; index < groups.length; index++) {
      if (index > 0) {
        // The regions so far keep only their input values, so that no later search goes through them again.
        solver.retractTo(fixed);
        solver.propagate();
        for (const literal of cube) if (!solver.isImplied(literal)) solver.assume(literal);
        solver.propagate();
        fixed = solver.depth;
      }
      const group = groups[index];
      const growth = { first: 0, end: group.length, conflicts, ticks, ticksPerMember };
      const join = (at: number): boolean =>
        isSparse ? this.admitStubborn(group[at], admit) : admit(group[at]);
      cube = growPair(solver, { ...growth, admit: join }).cube ?? cube;
    }
    return frames.pairOf(cube);
  }

  /**
   * A large circuit has many faults that no single route serves. As main targets they would take a pair each,
   * so here they join with an exact test.
   */
  private admitStubborn(at: number, admit: (at: number) => boolean): boolean {
    const { solver } = this.frames;
    if (!this.routed.has(at) && admit(at)) return Boolean(this.routed.add(at));
    if (!this.exactTests.has(at)) {
      const answer = this.pose(this.faults[at]).solve([], EXACT_BUDGET);
      this.exactTests.set(at, answer === "sat" ? this.foundTest() : undefined);
    }
    const test = this.exactTests.get(at);
    if (!test || test.some((literal) => solver.isImplied(not(literal)))) return admit(at);
    const { depth } = solver;
    for (const literal of test) solver.assume(literal);
    if (solver.propagate()) return true;
    solver.retractTo(depth);
    solver.propagate();
    return false;
  }

  /** Input literals that detect the fault. */
  private async exactTest(fault: number): Promise<number[] | undefined> {
    const answer = await this.pose(fault).solveHard([], { conflicts: CONFLICT_BUDGET[this.setting.effort] });
    return answer === "sat" ? this.foundTest() : undefined;
  }

  private pose(fault: number): Solver {
    const { frames } = this.exact;
    frames.clear();
    frames.solver.assumeOnly(this.exact.require(fault, Infinity));
    return frames.solver;
  }

  private foundTest(): number[] {
    const { v1, v2 } = this.exact.frames.pairOf();
    const literals: number[] = [];
    for (let source = 0; source < v1.length; source++) {
      if (v1[source] !== X) literals.push(this.frames.holds(source, 1, v1[source]));
      if (v2[source] !== X) literals.push(this.frames.holds(source, 2, v2[source]));
    }
    return literals;
  }
}
