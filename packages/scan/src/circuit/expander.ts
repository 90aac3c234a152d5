import { type BuilderOptions, CircuitBuilder, IntList, NetKind, type Origin } from "@atspeed/circuit";
import { type Cell, type FlatNetlist, NONE } from "@atspeed/design";
import { type Formula, gatesOf } from "@atspeed/design/logic";
import { NetHandles } from "./net-handles.js";
import { type TemplateGate, templateOf } from "./template.js";

/** A net that an expansion must drive with a formula, and the pin of the cell that it is. */
export interface Root {
  readonly net: number;
  readonly formula: Formula;
  readonly port?: string;
}

/** Declares the gates of formulas, each with the instance and pins that it stands for. Nets are the builder's. */
export class Expander {
  readonly builder: CircuitBuilder;
  readonly nets: NetHandles;
  /** Per instance of the circuit's cell map, its instance in the flat netlist. */
  readonly instances: IntList;
  readonly #instanceIds?: Int32Array;
  readonly #templates = new Map<Cell, Map<string, TemplateGate[]>>();

  constructor(
    readonly flat: FlatNetlist,
    hasCellMap: boolean,
    options: BuilderOptions,
  ) {
    this.builder = new CircuitBuilder({
      ...options,
      room: { nets: 2 * flat.netCount, pins: flat.slotNet.length },
    });
    this.instances = new IntList(hasCellMap ? flat.cells.length : 0);
    this.nets = new NetHandles(flat, this.builder);
    if (hasCellMap) this.#instanceIds = new Int32Array(flat.cells.length).fill(NONE);
  }

  /**
   * Expands formulas of one instance together, so that they share its pins. `extra` gives the nets of the inputs
   * that follow the pins. Instances of one cell that give the same `key` must have the same formulas.
   */
  expand(instance: number, roots: readonly Root[], extra?: (index: number) => number, key?: string): void {
    const cell = this.flat.cells[instance];
    const pinCount = cell.pins.length;
    const template = this.#template(cell, roots, key);
    const made = new Array<number>(template.length);

    for (let gate = 0; gate < template.length; gate++) {
      const { kind, inputs, ports, root } = template[gate];
      made[gate] = root >= 0 ? roots[root].net : this.nets.derived(roots[0].net);
      const origin = this.origin(instance, root >= 0 ? roots[root].port : undefined, ports);

      const read = new Array<number>(inputs.length);
      for (let at = 0; at < inputs.length; at++) {
        const signal = inputs[at];
        if (signal < 0) read[at] = made[~signal];
        else
          read[at] = signal < pinCount ? this.pinNet(instance, signal) : (extra?.(signal - pinCount) ?? NONE);
      }
      this.#declare(kind, made[gate], read, origin);
    }
  }

  /** Drives a net with gates that stand for no pin, from a formula over nets. They are booked on an instance. */
  glue(instance: number, target: number, formula: Formula): number {
    const gates = gatesOf(formula);
    const made: number[] = [];
    gates.forEach(({ kind, inputs }, at) => {
      const net = at === gates.length - 1 ? target : this.nets.derived(target);
      const read = inputs.map((signal) => (signal < 0 ? made[~signal] : signal));
      this.#declare(kind, net, read, this.origin(instance));
      made.push(net);
    });
    return target;
  }

  /** A further net with no known value. Each use has its own, since two unknowns need not be equal. */
  unknown(stem: number | string, line?: number): number {
    const net = this.nets.derived(stem);
    this.builder.unknown(net, { line });
    return net;
  }

  origin(instance: number, port?: string, inputPorts?: Origin["inputPorts"]): Origin {
    const { flat } = this;
    const ids = this.#instanceIds;
    const cell = flat.cells[instance];
    const line = flat.lines.items[instance];
    if (!ids || (cell.origin === "primitive" && cell.pins.length === 1)) return { line };

    if (ids[instance] === NONE) {
      ids[instance] = this.builder.instance(flat.instanceName(instance), cell.name);
      this.instances.push(instance);
    }
    return { line, instance: ids[instance], port, inputPorts };
  }

  /** An input with nothing on it floats. */
  pinNet(instance: number, pin: number): number {
    const { flat } = this;
    const net = flat.netOn(instance, pin);
    const line = flat.lines.items[instance];
    if (net !== NONE) return this.nets.of(net, line);
    return this.unknown(`${flat.instanceName(instance)}/${flat.cells[instance].pins[pin]}`, line);
  }

  #declare(kind: NetKind, net: number, inputs: number[], origin: Origin): void {
    if (kind < NetKind.And) this.builder.constant(net, kind === NetKind.One ? 1 : 0, origin);
    else this.builder.gate(kind, net, inputs, origin);
  }

  #template(cell: Cell, roots: readonly Root[], key?: string): TemplateGate[] {
    let template = key === undefined ? undefined : this.#templates.get(cell)?.get(key);
    if (template) return template;

    template = templateOf(
      cell,
      roots.map(({ formula }) => formula),
    );
    if (key !== undefined)
      this.#templates.set(
        cell,
        (this.#templates.get(cell) ?? new Map<string, TemplateGate[]>()).set(key, template),
      );
    return template;
  }
}
