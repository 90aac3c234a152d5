// The timing graph of a flat netlist: its nets in order, each with the arcs of its driver that constants leave open.
import { type FlatNetlist, NONE } from "@atspeed/design";
import { type Formula, inputsOf } from "@atspeed/design/logic";
import { type Annotation, FALL, RISE } from "../annotation.js";
import type { Derate } from "../sdc/constraints.js";
import { type Behaviour, behaviourOf, CHANGING, FOLLOWS, OPPOSES } from "./cell-arcs.js";
import { netsInOrder } from "./order.js";

/** A clock pin, and the direction there that makes its cell take its data. */
type Trigger = readonly [pin: number, edge: number];

export class TimingGraph {
  readonly order: readonly number[];
  /** Per net, 0, 1 or `CHANGING`. */
  readonly levels: Uint8Array;
  /** Per net, the pin of its driver. */
  readonly outputPins: Int32Array;
  readonly #arcs: Behaviour["arcs"][];
  readonly #known = new Map<Formula, Map<string, Behaviour>>();

  constructor(
    readonly flat: FlatNetlist,
    cases: ReadonlyMap<number, 0 | 1>,
  ) {
    const { netCount, driver, cells } = flat;
    const outputs = Array.from(driver, (instance, net) =>
      cells[instance]?.outputs.find(({ pin }) => flat.netOn(instance, pin) === net),
    );
    const formulasOf = (net: number): Formula[] =>
      [outputs[net]?.formula, outputs[net]?.floats].flatMap((formula) => formula ?? []);

    this.outputPins = Int32Array.from(outputs, (output) => output?.pin ?? NONE);
    this.order = netsInOrder(netCount, (net) =>
      formulasOf(net)
        .flatMap(inputsOf)
        .filter((pin) => pin < cells[driver[net]].pins.length)
        .map((pin) => flat.netOn(driver[net], pin)),
    );

    this.levels = new Uint8Array(netCount).fill(CHANGING);
    this.#arcs = Array.from({ length: netCount }, () => []);
    for (const net of this.order) {
      const { formula, floats } = outputs[net] ?? {};
      if (cases.has(net) || !formula) {
        this.levels[net] = cases.get(net) ?? CHANGING;
        continue;
      }

      const { level, arcs } = this.#behaviour(driver[net], formula);
      const enables = floats ? this.#behaviour(driver[net], floats).arcs : [];
      this.levels[net] = floats ? CHANGING : level;
      this.#arcs[net] = [...arcs, ...enables.map(([pin]) => [pin, FOLLOWS | OPPOSES] as const)];
    }
  }

  /** The pins of the net's driver from which an edge reaches it without being stored. */
  arcsTo(net: number): Behaviour["arcs"] {
    return this.#arcs[net];
  }

  /** For a latch, the edge that opens it. */
  triggersOf(instance: number): Trigger[] {
    return this.flat.cells[instance].states
      .flatMap(({ clock }) => (clock ? this.#behaviour(instance, clock).arcs : []))
      .map(([pin, sense]) => [pin, sense === OPPOSES ? FALL : RISE]);
  }

  /** The pins that the cell's next state depends on. */
  dataPinsOf(instance: number): number[] {
    const arcs = this.flat.cells[instance].states.flatMap(({ data }) => this.#behaviour(instance, data).arcs);
    return [...new Set(arcs.map(([pin]) => pin))];
  }

  isFlipFlop(instance: number): boolean {
    return instance >= 0 && this.flat.cells[instance].states.some(({ kind }) => kind === "flip-flop");
  }

  /** To a net, from the one on a pin of its driver. */
  delayTo(
    net: number,
    pin: number,
    before: number,
    after: number,
    times: Annotation | undefined,
    derate: Derate,
  ): number {
    if (!times) return 0;
    const instance = this.flat.driver[net];
    const exact = times.delay(instance, pin, this.outputPins[net], after, before);
    const arc = Number.isNaN(exact) ? times.delay(instance, pin, this.outputPins[net], after) : exact;
    return this.wireTo(instance, pin, before, times, derate) + derate.cell * (arc || 0);
  }

  wireTo(instance: number, pin: number, edge: number, times: Annotation | undefined, derate: Derate): number {
    return times ? derate.wire * times.wires[2 * times.slotOf(instance, pin) + edge] : 0;
  }

  #behaviour(instance: number, formula: Formula): Behaviour {
    const { flat } = this;
    const levels = flat.cells[instance].pins.map(
      (_, pin) => this.levels[flat.netOn(instance, pin)] ?? CHANGING,
    );
    const known = this.#known.get(formula) ?? new Map<string, Behaviour>();
    this.#known.set(formula, known);

    const key = levels.join("");
    const behaviour = known.get(key) ?? behaviourOf(formula, levels);
    known.set(key, behaviour);
    return behaviour;
  }
}
