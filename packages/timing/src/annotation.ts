import type { Circuit } from "@atspeed/circuit";
import type { FlatNetlist } from "@atspeed/design";

/** A circuit, and the cells behind it if it has any: what delays are matched against. */
export interface TimedDesign {
  readonly circuit: Circuit;
  readonly flat?: FlatNetlist;
  /** Per instance of the circuit's cell map, its instance in `flat`. */
  readonly instances?: Int32Array;
}

type CellSource = Required<Omit<TimedDesign, "circuit">>;

/** Directions, as indices. */
export const EDGES = [0, 1] as const;
export const [RISE, FALL] = EDGES;

/** Four delays in ns, at `2 * input direction + output direction`; NaN where there is none. */
type ArcDelays = number[];

/** Times on the pins of cells, as SDF and Liberty give them. Slots are those of the flat netlist. */
export class Annotation {
  /** At `2 * slot + direction`: from the net's driver to that pin. */
  readonly wires: Float64Array;
  readonly setups: Float64Array;
  /** Per output port, by direction. */
  readonly outputWires = new Map<string, Float64Array>();
  /** Per pair of pins, and then per condition. */
  readonly #arcs = new Map<number, { to: number; condition: string; delays: ArcDelays }[]>();

  /** With `isEarly` the fastest of an arc's conditions counts, and otherwise the slowest. */
  constructor(
    readonly source: CellSource,
    private readonly isEarly = false,
  ) {
    this.wires = new Float64Array(2 * source.flat.slotNet.length);
    this.setups = new Float64Array(this.wires.length).fill(NaN);
  }

  slotOf(instance: number, pin: number): number {
    return this.source.flat.firstSlot.items[instance] + pin;
  }

  /** The delays of one arc, to be filled in. */
  arc(instance: number, from: number, to: number, condition = ""): ArcDelays {
    const slot = this.slotOf(instance, from);
    const arcs = this.#arcs.get(slot) ?? [];
    this.#arcs.set(slot, arcs);
    let arc = arcs.find((each) => each.to === to && each.condition === condition);
    if (!arc) arcs.push((arc = { to, condition, delays: [NaN, NaN, NaN, NaN] }));
    return arc.delays;
  }

  /**
   * NaN if there is no such arc. Without `inputEdge`, for either direction of the input. An output may be timed from
   * another output of its cell, as an adder's sum is from its carry, and that way counts too.
   */
  delay(instance: number, from: number, to: number, outputEdge: number, inputEdge?: number): number {
    const { outputs, timing } = this.source.flat.cells[instance];
    let worst = this.#direct(instance, from, to, outputEdge, inputEdge);

    for (const { pin } of outputs) {
      if (pin === to || pin === from) continue;
      const senses = timing?.arcs
        .filter((arc) => arc.from === pin && arc.to === to)
        .map(({ sense }) => sense);
      for (const edge of EDGES) {
        const barred = edge === outputEdge ? "negative" : "positive";
        if (senses?.length && senses.every((sense) => sense === barred)) continue;
        const first = this.#direct(instance, from, pin, edge, inputEdge);
        worst = this.#worse(worst, first + this.#direct(instance, pin, to, outputEdge, edge));
      }
    }
    return worst;
  }

  #direct(instance: number, from: number, to: number, outputEdge: number, inputEdge?: number): number {
    let worst = NaN;
    for (const arc of this.#arcs.get(this.slotOf(instance, from)) ?? []) {
      if (arc.to !== to) continue;
      for (const edge of EDGES)
        if ((inputEdge ?? edge) === edge) worst = this.#worse(worst, arc.delays[2 * edge + outputEdge]);
    }
    return worst;
  }

  #worse(a: number, b: number): number {
    return this.isEarly ? -larger(-a, -b) : larger(a, b);
  }
}

/** The larger, where NaN stands for none. */
export function larger(a: number, b: number): number {
  return Number.isNaN(a) || b > a ? b : a;
}

export function annotationFor({ flat, instances }: TimedDesign, isEarly = false): Annotation | undefined {
  return flat && instances && new Annotation({ flat, instances }, isEarly);
}
