import type { Logic } from "@atspeed/circuit";
import { batchesInConeOrder } from "../classify/decide.js";
import { isLarge } from "../setting.js";

const FAULTS_PER_REGION = 10_000;

/**
 * Groups the faults of a large circuit with their neighbours. A search costs as much as all that the pair must do
 * so far, so a pair that grows over the whole circuit at once takes quadratic time. It grows a region at a time.
 */
export class Regions {
  readonly isLarge: boolean;
  readonly count: number = 1;
  private readonly regionOf: Int32Array;

  constructor(circuit: Logic, faults: Int32Array) {
    this.regionOf = new Int32Array(faults.length);
    this.isLarge = isLarge(circuit);
    if (!this.isLarge) return;
    const regions = batchesInConeOrder(
      circuit,
      faults,
      faults.map((_, at) => at),
      FAULTS_PER_REGION,
    );
    regions.forEach((indices, region) => indices.forEach((at) => (this.regionOf[at] = region)));
    this.count = regions.length;
  }

  /** Indices of faults by region, each in the order given. */
  split(indices: Int32Array): ArrayLike<number>[] {
    if (this.count === 1) return [indices];
    const groups = Array.from({ length: this.count }, (): number[] => []);
    for (const at of indices) groups[this.regionOf[at]].push(at);
    return groups.filter((group) => group.length > 0);
  }
}
