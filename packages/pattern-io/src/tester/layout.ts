// From the sources and endpoints of one capture's circuit to values by pin and by shift.
import { type Circuit, X } from "@atspeed/circuit";
import { Level } from "@atspeed/design";
import type { DesignScanCell } from "@atspeed/scan";
import type { Pins } from "./pins.js";
import { type Channel, inversionsOf, invert, type Wiring } from "./wiring.js";

/** What must stand before a cell for a shift to give it its value in `vector`. */
function feeding(cell: DesignScanCell | undefined, vector: Uint8Array): number {
  return cell?.flipFlop === undefined ? 0 : invert(vector[cell.flipFlop], Number(cell.inverted));
}

/** A pin's place among the inputs or outputs, and its place in a vector or response. */
interface Link {
  readonly at: number;
  readonly place: number;
  /** See `DesignPort.enable`; -1 if the pin is not two-way. */
  readonly enable: number;
}

export class Layout {
  readonly #inputs: readonly Channel[];
  #placeOf?: ReadonlyMap<Channel, number>;
  /** Per input pin, its level unless a vector gives it one. */
  readonly #steadyInputs: Uint8Array;
  readonly #sources: readonly Link[];
  readonly #endpoints: readonly Link[];

  constructor(
    readonly circuit: Circuit,
    readonly wiring: Wiring,
    private readonly pins: Pins,
    /** In every load. A shorter chain is padded, in front when it is loaded and behind when it is unloaded. */
    private readonly shifts: number,
  ) {
    const { channels } = wiring;
    this.#inputs = pins.inputs.map((pin) => channels[pin]);
    this.#steadyInputs = Uint8Array.from(this.#inputs, ({ driven, source, value }, at) =>
      driven && source === undefined ? (value ?? pins.shifting[at]) : Level.Floating,
    );

    const links = (group: readonly number[], side: "source" | "endpoint"): Link[] =>
      group.flatMap((pin, at) => {
        const { [side]: place, enable = -1 } = channels[pin];
        return place === undefined ? [] : { at, place, enable };
      });
    this.#sources = links(pins.inputs, "source");
    this.#endpoints = links(pins.outputs, "endpoint");
  }

  /** Per input pin. A two-way pin floats unless the vector says that the tester drives it. */
  inputs(vector: Uint8Array): Uint8Array {
    const levels = this.#steadyInputs.slice();
    for (const { at, place, enable } of this.#sources) {
      if (enable < 0 || vector[enable] === 0) levels[at] = vector[place];
    }
    return levels;
  }

  /** Changes the levels of `inputs` so that the next clock shifts the chains into the state of `v2`. */
  keepShifting(inputs: Uint8Array, v2: Uint8Array): void {
    this.#inputs.forEach(({ role }, at) => {
      if (role === "scan-enable") inputs[at] = this.pins.shifting[at];
    });
    this.#placeOf ??= new Map(this.#inputs.map((channel, at) => [channel, at]));
    for (const { scanIn, cells } of this.wiring.chains)
      inputs[this.#placeOf.get(scanIn)!] = feeding(cells[0], v2);
  }

  /** Raises the triggers of clock controllers in `second`. It takes all else from `first`: the tester cannot time it. */
  trigger(first: Uint8Array, second: Uint8Array, triggers: readonly number[]): void {
    second.set(first);
    for (const pin of triggers) second[this.pins.inputs.indexOf(pin)] ^= 1;
  }

  /** Per output pin. A two-way pin is compared only where the tester does not drive it. */
  outputs(vector: Uint8Array, response: Uint8Array, areMasked = false): Uint8Array {
    const levels = new Uint8Array(this.pins.outputs.length).fill(X);
    for (const { at, place, enable } of areMasked ? [] : this.#endpoints) {
      if (enable < 0 || vector[enable] !== 0) levels[at] = response[place];
    }
    return levels;
  }

  /** Per chain, in the order of shifting. With `next`, cells outside the circuit prepare a shift into that state. */
  load(vector: Uint8Array, { isHalf, next }: { isHalf?: boolean; next?: Uint8Array } = {}): Uint8Array[] {
    return this.wiring.chains.map((chain) => {
      const cells = (isHalf && chain.halfShifted) || chain.cells;
      const inversions = cells === chain.cells ? chain.inversionIn : inversionsOf(cells);
      const data = new Uint8Array(this.shifts);

      for (let at = 0; at < cells.length; at++) {
        const { flipFlop } = cells[at];
        const value = flipFlop !== undefined ? vector[flipFlop] : next ? feeding(cells[at + 1], next) : 0;
        data[this.shifts - 1 - at] = invert(value, inversions[at]);
      }
      return data;
    });
  }

  /** Per chain, in the order of shifting. `state` has a value per flip-flop. */
  unload(state: Uint8Array): Uint8Array[] {
    const { inputCount } = this.circuit;
    return this.wiring.chains.map(({ cells, inversionOut }) => {
      const data = new Uint8Array(this.shifts).fill(X);

      for (let at = 0; at < cells.length; at++) {
        const { flipFlop } = cells[at];
        if (flipFlop !== undefined)
          data[cells.length - 1 - at] = invert(state[flipFlop - inputCount], inversionOut[at]);
      }
      return data;
    });
  }
}
