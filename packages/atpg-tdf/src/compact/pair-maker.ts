import { CONFLICT_BUDGET, Frames, growPair } from "@atspeed/atpg-core";
import { type Pair, X } from "@atspeed/circuit";
import { Detection } from "../detection.js";
import type { Setting } from "../setting.js";
import { Router } from "../router.js";

const LIMITS = {
  low: { conflicts: 10, ticksPerMember: 200, ticksPerVariable: 2 },
  normal: { conflicts: 30, ticksPerMember: 600, ticksPerVariable: 8 },
  high: { conflicts: 100, ticksPerMember: 4000, ticksPerVariable: 50 },
};
/** So that small circuits, where it costs nothing, try every fault. */
const LEAST_TICKS = 50_000;

/** Makes cubes that each aim at one fault for certain, and at as many of the following ones as fit. */
export class PairMaker {
  private readonly frames: Frames;
  private readonly router: Router;
  private readonly exact: Detection;
  /** What takes each fault to its stem, end to end. */
  private readonly literals: number[] = [];
  private readonly firstLiteral: Int32Array;
  private readonly stems: Int32Array;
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
    const admit = (at: number): boolean => {
      this.scanned++;
      return router.admit(literals, firstLiteral[live[at]], firstLiteral[live[at] + 1], stems[live[at]]);
    };
    solver.retractTo(0);
    solver.propagate();
    router.refresh();
    if (certain || !admit(0) || solver.solve([], { conflicts: 10 * conflicts }) !== "sat") {
      const test = await this.exactTest(this.faults[live[0]]);
      if (!test) return undefined;
      solver.assumeOnly(test);
      solver.solve();
    }
    const alone = solver.cube();
    solver.propagate();
    const ticks = LEAST_TICKS + ticksPerVariable * solver.variableCount;
    const { cube = alone } = growPair(solver, {
      first: 1,
      end: live.length,
      admit,
      conflicts,
      ticks,
      ticksPerMember,
    });
    return frames.pairOf(cube);
  }

  /** Input literals that detect the fault. */
  private async exactTest(fault: number): Promise<number[] | undefined> {
    const { frames } = this.exact;
    frames.clear();
    frames.solver.assumeOnly(this.exact.require(fault, Infinity));
    if ((await frames.solver.solveHard([], { conflicts: CONFLICT_BUDGET[this.setting.effort] })) !== "sat")
      return undefined;
    const { v1, v2 } = frames.pairOf();
    const literals: number[] = [];
    for (let source = 0; source < v1.length; source++) {
      if (v1[source] !== X) literals.push(this.frames.holds(source, 1, v1[source]));
      if (v2[source] !== X) literals.push(this.frames.holds(source, 2, v2[source]));
    }
    return literals;
  }
}
