import { NONE } from "@atspeed/design";
import type { Structure } from "./structure.js";

export type Direction = "backward" | "forward";

/** Steps from instance to instance, and crosses each net only once. */
export class InstanceWalk {
  readonly #crossed: Uint8Array;

  constructor(
    readonly structure: Structure,
    readonly direction: Direction,
  ) {
    this.#crossed = new Uint8Array(structure.flat.netCount);
  }

  across(net: number): number[] {
    if (this.#crossed[net]) return [];
    this.#crossed[net] = 1;
    const { structure } = this;
    return this.direction === "forward"
      ? [...structure.usersOf(net)]
      : structure.driversOf(net).map(({ instance }) => instance);
  }

  beyond(instance: number): number[] {
    const { flat } = this.structure;
    const { pins, outputs } = flat.cells[instance];
    return pins.flatMap((_, pin) => {
      const net = flat.netOn(instance, pin);
      const drives =
        outputs.some((output) => output.pin === pin) &&
        (flat.driver[net] === instance || flat.contested[net] === 1);
      return net !== NONE && drives === (this.direction === "forward") ? this.across(net) : [];
    });
  }

  /** Marks these instances and all beyond them. One of `stops` is marked, and not passed. */
  flood(starts: readonly number[], stops: Uint8Array): Uint8Array {
    const reached = new Uint8Array(stops.length);
    const pending = [...starts];
    for (let instance = pending.pop(); instance !== undefined; instance = pending.pop()) {
      if (reached[instance]) continue;
      reached[instance] = 1;
      if (!stops[instance]) for (const next of this.beyond(instance)) pending.push(next);
    }
    return reached;
  }
}
