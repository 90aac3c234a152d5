import { type Literal, ONE, ZERO } from "../model/graph.js";
import { placeOf, type Site } from "../model/model.js";
import { VALUE, VECTOR } from "./kernel.js";
import type { Machine } from "./machine.js";

/**
 * A defect on a pin of an instance, which is a slot of the flat netlist, or on a port. A slow pin shows that
 * transition only once it has lasted `delay` ns, so shorter pulses vanish.
 */
export type PinFault = ({ readonly slot: number } | { readonly port: number }) &
  (
    | { readonly kind: "stuck-at-0" | "stuck-at-1" }
    | { readonly kind: "slow-to-rise" | "slow-to-fall"; readonly delay: number }
  );

/** The lanes in which a site has each kind of fault, as literals. */
interface FaultLanes {
  readonly rise: Literal;
  readonly fall: Literal;
}

export interface SlowSite extends Site, FaultLanes {}

/**
 * What a slow site's `low` and `high` are, given the recent values of its input: it is held low if that was 0 at any
 * time, or high if it was 1. This serves for values in the kernel, and for nodes of a graph.
 */
export function holds(
  and: (a: Literal, b: Literal) => Literal,
  { rise, fall }: FaultLanes,
  recent: readonly Literal[],
  not: (a: Literal) => Literal,
): [low: Literal, high: Literal] {
  const ever = (inputs: readonly Literal[]): Literal => not(inputs.map(not).reduce(and, ONE));
  return [
    rise === ZERO ? ZERO : and(rise, ever(recent.map(not))),
    fall === ZERO ? ZERO : and(fall, ever(recent)),
  ];
}

/** A fault in each lane of a machine. Either all are stuck, or all are slow by one delay. */
export class Faults {
  readonly slowSites: SlowSite[] = [];
  /** After each recent settling, newest first, the values of the slow sites' inputs. */
  #history: Uint8Array[] = [];

  /** The machine has just been powered up. */
  constructor(
    readonly machine: Machine,
    faultOfLane: readonly PinFault[],
  ) {
    const { kernel, model } = machine;
    const lanesAt = new Map<number, number[]>();
    faultOfLane.forEach((fault, lane) =>
      lanesAt.set(placeOf(fault), [...(lanesAt.get(placeOf(fault)) ?? []), lane]),
    );

    for (const [place, lanes] of lanesAt) {
      const lanesOf = (kind: string): Literal =>
        this.#mask(lanes.filter((lane) => faultOfLane[lane].kind.startsWith(kind)));
      const [low, high, stuck] = ["stuck-at-0", "stuck-at-1", "stuck"].map(lanesOf);
      const [rise, fall] = ["slow-to-rise", "slow-to-fall"].map(lanesOf);
      for (const site of model.sites.get(place) ?? []) {
        kernel.run.put(site.low, low);
        kernel.run.put(site.high, high);
        kernel.run.put(site.stuck, stuck);
        if (stuck === ZERO) this.slowSites.push({ ...site, rise, fall });
      }
    }
    kernel.run.settleLogic();
  }

  /** Before a settling: holds each slow site as the `recent` last settlings demand, and forgets the older ones. */
  hold(recent: number): void {
    if (this.slowSites.length === 0) return;
    const { kernel } = this.machine;
    const and = (a: Literal, b: Literal): Literal => {
      const result = kernel.allocateValues(1);
      kernel.run.and(result, a, b);
      return result;
    };

    this.#history.length = recent;
    kernel.withScratch(() => {
      const history = this.loadHistory();
      this.slowSites.forEach((site, index) => {
        const inputs = history.map((first) => first + 2 * index);
        const [low, high] = holds(and, site, inputs, (literal) => literal ^ 1);
        kernel.run.put(site.low, low);
        kernel.run.put(site.high, high);
      });
    });
  }

  /** After a settling. */
  remember(): void {
    if (this.slowSites.length === 0) return;
    const { bytes } = this.machine.kernel;
    const values = new Uint8Array(VALUE * this.slowSites.length);
    this.slowSites.forEach(({ input }, index) => {
      values.set(bytes.subarray(VECTOR * input, VECTOR * (input + 1)), VALUE * index);
      values.set(bytes.subarray(VECTOR * (input ^ 1), VECTOR * ((input ^ 1) + 1)), VALUE * index + VECTOR);
    });
    this.#history.unshift(values);
  }

  /** Copies the history into the kernel, and returns per settling the literal of the first site. */
  loadHistory(): Literal[] {
    const { kernel } = this.machine;
    return this.#history.map((values) => kernel.storeBytes(values) / VECTOR);
  }

  /** Takes back what `loadHistory` copied, but for the newest settling, which is the machine's present. */
  saveHistory(history: readonly Literal[]): void {
    const { bytes } = this.machine.kernel;
    const size = VALUE * this.slowSites.length;
    this.#history = history.slice(1).map((first) => bytes.slice(VECTOR * first, VECTOR * first + size));
    this.remember();
  }

  /** A literal that is 1 in these lanes, and 0 in the others. */
  #mask(lanes: readonly number[]): Literal {
    if (lanes.length === 0) return ZERO;
    const { kernel } = this.machine;
    const literal = kernel.allocateValues(1);
    const address = VECTOR * literal;
    kernel.setLanes(address, lanes);
    for (let at = address; at < address + VECTOR; at++) kernel.bytes[at + VECTOR] = ~kernel.bytes[at];
    return literal;
  }
}
