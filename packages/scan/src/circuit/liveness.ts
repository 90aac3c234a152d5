import {
  type FlatNetlist,
  isCombinational,
  NONE,
  type PortBit,
  type State,
  supplyLevel,
} from "@atspeed/design";
import { constant, type Formula, input, simplify, substitute } from "@atspeed/design/logic";
import { isNamedScanOut } from "../protocol/chains.js";
import { levelsOf } from "../protocol/controls.js";
import type { ScanPlan } from "../protocol/plan.js";
import type { Bit } from "../protocol/structure.js";
import type { DesignPort } from "../scan-design.js";
import { NetModel } from "./net-model.js";

type Role = Pick<DesignPort, "role" | "value" | "shiftValue">;

/**
 * The part of a netlist that becomes the circuit. Clock trees, reset trees and the wiring of scan chains stay out.
 * Other logic stays in even where nothing observes it, so that its faults are counted.
 */
export class Liveness {
  readonly flat: FlatNetlist;
  readonly model: NetModel;
  /** Per net, 1 if the circuit has it. */
  readonly nets: Uint8Array;
  readonly roles = new Map<PortBit, Role>();
  /** Only a netlist with real cells gets a cell map: that is what makes pins its fault sites. */
  readonly hasCells: boolean;
  /** Whether a net with no driver is unknown. Among bare gates it is taken for a misspelling, and refused. */
  readonly toleratesUndriven: boolean;
  readonly #nextStates = new Map<State, Formula[]>();

  /** With `everything`, no logic stays out. */
  constructor(
    readonly plan: ScanPlan,
    everything = false,
  ) {
    const { flat } = plan.access.structure;
    this.flat = flat;
    this.model = new NetModel(plan);
    this.nets = new Uint8Array(flat.netCount);
    this.hasCells = flat.cells.some(({ origin }) => origin === "library" || origin === "generic");
    this.toleratesUndriven = everything || this.hasCells || plan.access.chains.length > 0;

    const scanOuts = this.#dedicatedScanOuts();
    const outputs = flat.ports.filter((port) => this.#isDrivenOutput(port) && !scanOuts.has(port));
    this.model.reads.mark(this.nets, [
      ...outputs.map((port) => port.net),
      ...this.#capturedNets(),
      ...plan.freed,
    ]);

    const steers = new Uint8Array(flat.netCount);
    this.model.reads.mark(steers, [...[...scanOuts].map((port) => port.net), ...this.#controlPinNets()]);
    this.model.reads.mark(this.nets, this.#dangling(steers));
    if (everything) for (const net of flat.slotNet.items.subarray(0, flat.slotNet.length)) this.nets[net] = 1;

    const scanIns = new Set(plan.access.chains.map((chain) => chain.scanIn));
    const shiftLevels = levelsOf(plan.access.controls, "shift");
    const roleOf = (port: PortBit): Role => {
      const { net } = port;
      if (scanOuts.has(port)) return { role: "scan-out" };
      if (!this.model.isInput(port)) return { role: this.#isDrivenOutput(port) ? "data" : "unused" };
      if (plan.freed.has(net)) return { role: "data", shiftValue: shiftLevels.get(net) };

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
  nextState({ instance, state }: Bit): Formula {
    const { data, scan } = state;
    const value = scan && this.plan.capture.valueOf(instance, input(scan.enablePin));
    if (!scan || value === undefined) return data;

    const known = this.#nextStates.get(state) ?? [];
    this.#nextStates.set(state, known);
    return (known[value] ??= simplify(
      substitute(data, (pin) => (pin === scan.enablePin ? constant(value) : input(pin))),
    ));
  }

  #isDrivenOutput(port: PortBit): boolean {
    return !this.model.isInput(port) && (this.flat.driver[port.net] !== NONE || !this.toleratesUndriven);
  }

  /** Those that are named as scan outputs and show the last cell during capture too: they are no functional outputs. */
  #dedicatedScanOuts(): Set<PortBit> {
    const { access, capture, freed } = this.plan;
    const dedicated = access.chains.filter(
      ({ scanOut, stages }) =>
        isNamedScanOut(scanOut) && capture.origin(scanOut.net).node === stages.at(-1)?.bit.node,
    );
    return new Set(freed.size > 0 ? [] : dedicated.map(({ scanOut }) => scanOut));
  }

  #capturedNets(): number[] {
    const nets: number[] = [];
    for (const [bit, clocking] of this.plan.scanned) {
      const forces = this.model.isForcedByTests(bit) ? [bit.state.clear, bit.state.preset] : [];
      for (const formula of [this.nextState(bit), ...forces])
        this.model.pushNets(nets, bit.instance, formula);
      for (const { instance, formula } of clocking?.gates ?? []) this.model.pushNets(nets, instance, formula);
    }
    return nets;
  }

  #controlPinNets(): number[] {
    const { flat, model } = this;
    const nets: number[] = [];
    for (const { instance, state } of this.plan.access.structure.bits) {
      const { kind, data, clock, clear, preset, scan } = state;
      // Without chains no test fires the reset of a latch, so what drives it is counted as logic.
      const hasResetTree = kind === "flip-flop" || this.plan.access.chains.length > 0;
      for (const formula of hasResetTree ? [clock, clear, preset] : [clock])
        model.pushNets(nets, instance, formula);
      if (kind === "latch" && this.plan.access.structure.gatesClock(instance))
        model.pushNets(nets, instance, data);
      if (scan) nets.push(flat.netOn(instance, scan.enablePin), flat.netOn(instance, scan.inPin));
    }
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
        if (net === NONE || this.nets[net] || steers[net] || plan.capture.isPort(net)) continue;
        const mayBeLoad = cell.pins.length === 2 && plan.controls.size > 0;
        if (!mayBeLoad || !plan.controls.has(plan.capture.origin(net).node)) nets.push(net);
      }
    });
    return nets;
  }
}
