import { LANES, VECTOR } from "./kernel.js";
import type { Machine } from "./machine.js";

/**
 * Lets some lanes run while the others wait. The kernel always computes all lanes, so the waiting ones are put aside,
 * and stand-ins imitate the first running lane. Thus they never keep a value from being constant in all lanes.
 */
export class Lanes {
  readonly #vectors: number;
  readonly #mask: number;
  readonly #waiting: number;
  readonly #variables: number;
  readonly #starts: number;
  #running?: readonly number[];

  constructor(readonly machine: Machine) {
    const { kernel, model, variables } = machine;
    this.#vectors = 2 * model.graph.nodeCount;
    this.#mask = kernel.allocate(VECTOR);
    this.#waiting = kernel.allocate(VECTOR * this.#vectors);
    this.#variables = kernel.store(variables);
    this.#starts = kernel.allocate(2 * VECTOR * variables.length);
  }

  runOnly(lanes: readonly number[]): void {
    if (lanes.length === this.#running?.length && this.#running.every((lane, at) => lane === lanes[at]))
      return;
    this.runAll();
    if (lanes.length === LANES) return;

    this.setAside();
    this.#imitate(lanes, lanes[0]);
    this.#running = lanes;
  }

  runAll(): void {
    if (this.#running) this.machine.kernel.run.restore(this.#waiting, this.#vectors, this.#mask);
    this.#running = undefined;
  }

  /** Copies the values of all lanes, for `takeBack`. */
  setAside(): void {
    this.machine.kernel.bytes.copyWithin(this.#waiting, 0, VECTOR * this.#vectors);
  }

  takeBack(): void {
    this.machine.kernel.bytes.copyWithin(0, this.#waiting, this.#waiting + VECTOR * this.#vectors);
  }

  /** Gives all lanes the values of one. */
  spread(lane: number): void {
    this.#imitate([], lane);
  }

  /** Gives each lane the values of the one before it. */
  passOn(): void {
    this.machine.kernel.run.passOn(this.#vectors);
  }

  /** Notes the values that the lanes start from, and tells per lane whether they are the ones noted last. */
  noteStarts(): boolean[] {
    const { kernel, variables } = this.machine;
    kernel.run.compareAndSave(this.#variables, variables.length, this.#starts, this.#mask);
    return Array.from({ length: LANES }, (_, lane) => !kernel.hasLane(this.#mask, lane));
  }

  #imitate(kept: readonly number[], lane: number): void {
    const { kernel } = this.machine;
    kernel.setLanes(this.#mask, kept);
    kernel.run.imitate(0, this.#vectors, this.#mask, lane);
  }
}
