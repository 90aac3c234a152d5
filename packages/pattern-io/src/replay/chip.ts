// The chip that a design's cycles are replayed on, and where in it the flip-flops of each circuit can be seen.
import { X } from "@atspeed/circuit";
import { type FlatNetlist, indexInBus, NONE } from "@atspeed/design";
import type { DesignFlipFlop } from "@atspeed/scan";
import { invert, isChainAssumed, scanWiring, type TestedDesign } from "../tester/wiring.js";
import { madeUpChip } from "./made-up-chip.js";

interface Shown {
  readonly net: number;
  readonly inverted: boolean;
}

/** No name holds a line end. */
const keyOf = (path: readonly string[], index?: number): string => `${path.join("\n")}\n${index ?? ""}`;

/** Finds a net that shows a flip-flop's state. */
function netFinder(flat: FlatNetlist): (flipFlop: DesignFlipFlop) => Shown | undefined {
  const cells = new Map<string, number>();
  const registers = new Map<string, number>();
  flat.cells.forEach(({ states }, instance) => {
    if (states.length === 0) return;
    const { module, path } = flat.scopes[flat.scopeOf.items[instance]];
    const bit = flat.registerBits.get(instance);
    if (bit === undefined) return void cells.set(keyOf([...path, flat.localNames[instance]]), instance);

    const wire = module.bits[bit];
    const key =
      typeof wire === "string"
        ? keyOf([...path, wire])
        : keyOf([...path, wire.name], indexInBus(wire, bit - wire.first));
    registers.set(key, instance);
  });

  const netOn = (path: readonly string[], { pin, index }: DesignFlipFlop["outputs"][number]): number => {
    const register = registers.get(keyOf([...path, pin], index));
    if (register !== undefined) return flat.netOn(register, flat.cells[register].outputs[0].pin);

    const instance = cells.get(keyOf(path));
    const place =
      flat.cells[instance ?? -1]?.pins.indexOf(index === undefined ? pin : `${pin}[${index}]`) ?? -1;
    return instance === undefined || place < 0 ? NONE : flat.netOn(instance, place);
  };
  return ({ instance, outputs }) =>
    outputs
      .map((output) => ({ net: netOn(instance, output), inverted: output.inverted }))
      .find(({ net }) => net !== NONE);
}

/** The design's own cells where it has them and real chains, and else a chip that is made up. */
export class WatchedChip {
  readonly flat: FlatNetlist;
  readonly isMadeUp: boolean;
  /** The nets to watch. A watched row has a level for each. */
  readonly nets: readonly number[];
  /** Per capture and flip-flop, twice its place in such a row, plus 1 if that is its complement; or -1. */
  readonly #places = new Map<TestedDesign, Int32Array>();

  constructor(design: TestedDesign, captures: readonly TestedDesign[]) {
    const own = design.scan && !isChainAssumed(design) ? design.flat : undefined;
    const { flat, nets } = own ? { flat: own, nets: undefined } : madeUpChip(design, scanWiring(design));
    this.isMadeUp = !own;
    const find = nets ? undefined : netFinder(flat);
    const placeOf = new Map<number, number>();

    for (const capture of captures) {
      const { circuit, scan } = capture;
      const shownAt = (index: number): Shown | undefined => {
        if (!nets) return scan?.flipFlops[index] && find?.(scan.flipFlops[index]);
        return { net: nets[design.circuit.inputCount + index], inverted: false };
      };
      const places = new Int32Array(circuit.flipFlopCount).map((_, index) => {
        const shown = shownAt(index);
        if (!shown) return -1;
        if (!placeOf.has(shown.net)) placeOf.set(shown.net, placeOf.size);
        return 2 * placeOf.get(shown.net)! + Number(shown.inverted);
      });
      this.#places.set(capture, places);
    }
    this.flat = flat;
    this.nets = [...placeOf.keys()];
  }

  /** Writes the state of a capture's flip-flops, as a watched row has it, into a vector of its sources. */
  readState(capture: TestedDesign, row: Uint8Array, vector: Uint8Array): void {
    const { inputCount } = capture.circuit;
    const places = this.#places.get(capture)!;
    for (let index = 0; index < places.length; index++) {
      const place = places[index];
      vector[inputCount + index] = place < 0 ? X : invert(Math.min(row[place >> 1], X), place & 1);
    }
  }
}
