import { type Delays, InputError, type Logic, type PathFault } from "@atspeed/circuit";
import { faultLength, type PathSet } from "@atspeed/pathsets";

/** Weighs faults by their length, or each as 1. */
export class Scale {
  private readonly totals = new Map<PathSet, number>();

  constructor(private readonly lengths?: Delays) {}

  of(circuit: Logic, fault: PathFault): number {
    const weight = this.lengths ? faultLength(circuit, this.lengths, fault) : 1;
    if (weight >= 0) return weight;
    throw new InputError(`a path of length ${weight} cannot be weighed`, "Use delays that are not negative");
  }

  total(set: PathSet): number {
    const total =
      this.totals.get(set) ?? Number(set.count()) * (this.lengths ? set.meanLength(this.lengths) : 1);
    if (total === Infinity) {
      throw new InputError(
        "there are too many paths to weigh or to scale a sample to",
        "Use a plain random sample",
      );
    }
    this.totals.set(set, total);
    return total;
  }
}
