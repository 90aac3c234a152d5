import {
  type Cell,
  type FlatNetlist,
  isCombinational,
  NONE,
  type PortBit,
  supplyLevel,
} from "@atspeed/design";
import { constant, type Formula, input, inputsOf, simplify, substitute } from "@atspeed/design/logic";
import type { Control } from "../protocol/controls.js";
import type { ScanPlan } from "../protocol/plan.js";
import type { PortRole } from "../scan-design.js";
import { flipFlopOf, latchOf } from "../storage.js";

/**
 * The part of a netlist that becomes the circuit. Clock trees, reset trees and the wiring of scan chains stay out.
 * Other logic stays in even where nothing observes it, so that its faults are counted as untestable.
 */
export class Liveness {
  /** Per net, 1 if the circuit has it. */
  readonly nets: Uint8Array;
  readonly roles = new Map<PortBit, Pick<Control, "role"> & Partial<Control>>();
  readonly #inputs = new Map<Formula, number[]>();
  readonly #nextStates = new Map<Cell, Formula[]>();

  constructor(
    readonly flat: FlatNetlist,
    readonly plan: ScanPlan,
  ) {
    this.nets = new Uint8Array(flat.netCount);
    const scanOuts = new Set(plan.chains.filter((chain) => chain.dedicatedOut).map((chain) => chain.scanOut));
    const observed = flat.ports
      .filter((port) => !flat.isInput(port) && !scanOuts.has(port))
      .map((port) => port.net);
    for (const [instance, clocking] of plan.scanned) {
      this.#pushInputs(observed, instance, this.nextState(instance));
      for (const gate of clocking?.gates ?? [])
        this.#pushInputs(observed, gate, flat.cells[gate].clockGate?.enable);
    }
    this.#mark(this.nets, observed);
    const steers = new Uint8Array(flat.netCount);
    this.#mark(steers, [...[...scanOuts].map((port) => port.net), ...this.#controlPinNets()]);
    this.#mark(this.nets, this.#dangling(steers));

    const scanIns = new Set(plan.chains.map((chain) => chain.scanIn));
    const roleOf = (port: PortBit): { role: PortRole; value?: 0 | 1 } => {
      const { net } = port;
      if (!flat.isInput(port)) return { role: scanOuts.has(port) ? "scan-out" : "data" };
      const control = plan.controls.get(net);
      if (control || this.nets[net]) return control ?? { role: "data" };
      if (scanIns.has(net)) return { role: "scan-in" };
      const level = supplyLevel(port.name);
      if (level !== undefined || flat.supplies.has(net)) return { role: "power", value: level ?? 1 };
      return steers[net] ? { role: "unused", value: 0 } : { role: "data" };
    };
    for (const port of flat.ports) this.roles.set(port, roleOf(port));
  }

  /** A flip-flop's next state during capture: without its scan input, if scan enable is held. */
  nextState(instance: number): Formula {
    const cell = this.flat.cells[instance];
    const { next = constant(0), scan } = flipFlopOf(cell) ?? {};
    const value = scan && this.plan.capture.valueOf(instance, input(scan.enablePin));
    if (!scan || value === undefined) return next;
    const known = this.#nextStates.get(cell) ?? [];
    this.#nextStates.set(cell, known);
    return (known[value] ??= simplify(
      substitute(next, (pin) => (pin === scan.enablePin ? constant(value) : input(pin))),
    ));
  }

  #controlPinNets(): number[] {
    const nets: number[] = [];
    this.flat.cells.forEach((cell, instance) => {
      const [flipFlop, latch, clockGate] = [flipFlopOf(cell), latchOf(cell), cell.clockGate];
      if (!flipFlop && !latch && !clockGate) return;
      for (const formula of [flipFlop?.clock, flipFlop?.reset, latch?.enable, clockGate?.enable]) {
        this.#pushInputs(nets, instance, formula);
      }
      for (const pin of [flipFlop?.scan?.enablePin, flipFlop?.scan?.inPin, clockGate?.clockPin]) {
        if (pin !== undefined) nets.push(this.flat.netOn(instance, pin));
      }
    });
    return nets;
  }

  /** The outputs of gates that neither reach an endpoint nor steer a flip-flop, dummy loads on clocks aside. */
  #dangling(steers: Uint8Array): number[] {
    const { flat, plan } = this;
    const nets: number[] = [];
    flat.cells.forEach((cell, instance) => {
      if (!isCombinational(cell) || cell.pins.length === cell.outputs.length) return;
      for (const { pin } of cell.outputs) {
        const net = flat.netOn(instance, pin);
        if (net === NONE || this.nets[net] || steers[net]) continue;
        const mayBeLoad = cell.pins.length === 2 && plan.controls.size > 0;
        if (!mayBeLoad || !plan.controls.has(plan.capture.origin(net).net)) nets.push(net);
      }
    });
    return nets;
  }

  /** Marks these nets, and those that they depend on through combinational cells. */
  #mark(marks: Uint8Array, pending: number[]): void {
    for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
      if (net === NONE || marks[net]) continue;
      marks[net] = 1;
      this.#pushInputs(pending, this.flat.driver[net], this.plan.capture.functionOf(net));
    }
  }

  #pushInputs(nets: number[], instance: number, formula?: Formula): void {
    if (!formula) return;
    let pins = this.#inputs.get(formula);
    if (!pins) {
      pins = inputsOf(formula).filter((pin) => pin < this.flat.cells[instance].pins.length);
      this.#inputs.set(formula, pins);
    }
    for (const pin of pins) nets.push(this.flat.netOn(instance, pin));
  }
}
