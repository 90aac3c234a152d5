import { CONFLICT_BUDGET, Frames } from "@atspeed/atpg-core";
import { type Pair, X } from "@atspeed/circuit";
import { not, type Solver } from "@atspeed/sat";
import { Detection } from "../detection.js";
import type { Setting } from "../setting.js";

const SHORT_BUDGET = { conflicts: 300 };
/** Encoding a gate takes about as long as propagating this many literals. */
const TICKS_PER_VARIABLE = 4;

/**
 * Searches a fault's whole cone, in a solver of its own, for input values that detect it whatever the others are.
 * They come as literals of the frames in which the pair grows.
 */
export class ExactTests {
  private readonly detection: Detection;
  private readonly known = new Map<number, number[]>();
  private encoded = 0;

  constructor(
    private readonly setting: Setting,
    private readonly pair: Frames,
  ) {
    this.detection = new Detection(new Frames(setting.circuit, setting.rules), setting.model);
  }

  get ticks(): number {
    return this.detection.frames.solver.ticks + TICKS_PER_VARIABLE * this.encoded;
  }

  /** With the whole budget of the effort, and with no regard for the pair. */
  async any(fault: number): Promise<number[] | undefined> {
    const answer = await this.pose(fault).solveHard([], { conflicts: CONFLICT_BUDGET[this.setting.effort] });
    return answer === "sat" ? this.found(fault) : undefined;
  }

  /** An earlier test of the fault, if it agrees with the input values that the pair implies. */
  recalled(fault: number): number[] | undefined {
    const test = this.known.get(fault);
    return test?.some((literal) => this.pair.solver.isImplied(not(literal))) ? undefined : test;
  }

  /** A short search for one that does. */
  fitting(fault: number): number[] | undefined {
    const solver = this.pose(fault);
    for (const { literal, source, frame } of this.detection.frames.inputs()) {
      const isOne = this.pair.holds(source, frame, 1);
      if (this.pair.solver.isImplied(isOne)) solver.assume(literal);
      else if (this.pair.solver.isImplied(not(isOne))) solver.assume(not(literal));
    }
    return solver.solve([], SHORT_BUDGET) === "sat" ? this.found(fault) : undefined;
  }

  private pose(fault: number): Solver {
    const { frames } = this.detection;
    frames.clear();
    frames.solver.assumeOnly(this.detection.require(fault, Infinity));
    this.encoded += frames.solver.variableCount;
    return frames.solver;
  }

  private found(fault: number): number[] {
    const test = literalsOf(this.pair, this.detection.frames.pairOf());
    this.known.set(fault, test);
    return test;
  }
}

export function literalsOf(frames: Frames, { v1, v2 }: Pair): number[] {
  const literals: number[] = [];
  for (let source = 0; source < v1.length; source++) {
    if (v1[source] !== X) literals.push(frames.holds(source, 1, v1[source]));
    if (v2[source] !== X) literals.push(frames.holds(source, 2, v2[source]));
  }
  return literals;
}
