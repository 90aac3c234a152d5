// What each net is to the engines during capture: a function of its driver's pins, a bus, or unknown.
import type { IntList } from "@atspeed/circuit";
import { type CellOutput, FROM_OUTSIDE, isCombinational, NONE, type PortBit } from "@atspeed/design";
import {
  combine,
  constant,
  type Formula,
  input,
  inputsOf,
  mux,
  not,
  substitute,
} from "@atspeed/design/logic";
import { type ScanPlan, suitsRest } from "../protocol/plan.js";
import type { Bit, Driver } from "../protocol/structure.js";
import { NetReads } from "../net-reads.js";

/** Why a net no longer follows its driver, though it could: each ends a loop. */
type Cut = "constant" | "storage" | "loop";

/** A net that tri-state or parallel outputs drive, and perhaps the tester. */
export interface Bus {
  readonly drivers: readonly Driver[];
  readonly port?: PortBit;
}

export class NetModel {
  readonly cuts = new Map<number, Cut>();
  /**
   * Whether latches and buses are looked into. Where full scan is only assumed they stay unknown, since what they
   * do depends on the scan that is yet to be inserted.
   */
  readonly isDeep: boolean;
  /** What each net depends on within one vector. */
  readonly reads: NetReads;
  /** By net, the function of a gate that was on a loop through a pin that the held ports switch off. */
  readonly opened = new Map<number, Formula>();
  readonly #pinsOfFormula = new Map<Formula, number[]>();
  readonly #buses = new Map<number, Bus | undefined>();
  readonly #storageOutputs = new Map<number, Formula | undefined>();

  constructor(readonly plan: ScanPlan) {
    const { chains, structure } = plan.access;
    this.isDeep = chains.length > 0 || structure.flipFlops.length === 0;
    this.reads = new NetReads(structure.flat.netCount, (net, reads) => this.#listReads(net, reads));
    this.#cutLoops();
  }

  /**
   * Over the pins and states of the net's driver, and one further input that is unknown.
   * The only states that it reads are flip-flops of the circuit.
   */
  functionOf(net: number): Formula | undefined {
    const { flat } = this.plan.access.structure;
    const instance = flat.driver[net];
    if (instance < 0 || flat.contested[net] || this.cuts.has(net)) return undefined;

    const cell = flat.cells[instance];
    const output =
      cell.outputs.length === 1
        ? cell.outputs[0]
        : cell.outputs.find(({ pin }) => flat.netOn(instance, pin) === net);
    if (
      !output ||
      (output.floats && (this.twoWayPort(net) || !this.plan.capture.alwaysDrives({ instance, output })))
    )
      return undefined;
    if (isCombinational(cell)) return (this.opened.size > 0 && this.opened.get(net)) || output.formula;

    if (this.#showsScannedState(instance)) return output.formula;
    if (!this.#storageOutputs.has(net)) this.#storageOutputs.set(net, this.#storageOutput(instance, output));
    return this.#storageOutputs.get(net);
  }

  busOf(net: number): Bus | undefined {
    const { flat } = this.plan.access.structure;
    if (!this.isDeep || flat.driver[net] < 0 || this.cuts.has(net) || this.functionOf(net)) return undefined;

    // Each of its drivers asks, and a bus may have thousands.
    if (!this.#buses.has(net)) this.#buses.set(net, this.#findBus(net));
    return this.#buses.get(net);
  }

  #findBus(net: number): Bus | undefined {
    const { flat } = this.plan.access.structure;
    const port = this.twoWayPort(net);
    const drivers = this.plan.capture.activeDrivers(net);
    const isKnown = ({ instance, output }: Driver): boolean =>
      isCombinational(flat.cells[instance]) && !!output.formula;
    return (port || drivers.length > 0) && drivers.every(isKnown) ? { drivers, port } : undefined;
  }

  /** Whether the tester drives this port at all times, and the chip never. */
  isInput(port: PortBit): boolean {
    const { structure, shifting, chains } = this.plan.access;
    if (port.direction !== "inout") return port.direction === "input";
    if (structure.portOn.get(port.net) !== port || !this.plan.capture.isPort(port.net)) return false;
    return (
      chains.length === 0 || this.plan.controls.has(port.net) || !!shifting?.clocks.mode.isPort(port.net)
    );
  }

  /** The inout port on this net, if the chip drives it at some times and not at others. */
  twoWayPort(net: number): PortBit | undefined {
    const { structure, chains } = this.plan.access;
    const port = structure.portOn.get(net);
    if (!port || !this.isDeep || structure.flat.driver[net] === FROM_OUTSIDE || this.isInput(port))
      return undefined;

    const isScanIn = chains.some(({ scanIn }) => scanIn === net);
    const isDriven = this.plan.capture
      .activeDrivers(net)
      .some((driver) => this.plan.capture.alwaysDrives(driver));
    const hasOnlyLogic = structure
      .driversOf(net)
      .every(({ instance }) => isCombinational(structure.flat.cells[instance]));
    return hasOnlyLogic && (isScanIn || !isDriven) ? port : undefined;
  }

  /** Whether a latch is open between pulses and shut by them, which makes it a wire to the leading edge. */
  opensAtRest(latch: Bit): boolean {
    const { clocks, controls, trails } = this.plan;
    const clocking = clocks.of(latch);
    if (!clocking || !controls.get(clocking.port)?.role.endsWith("clock")) return false;
    return trails(clocking) && suitsRest(clocking, controls);
  }

  /** Whether the tests themselves set or clear a flip-flop. Its outputs then follow those pins at once. */
  isForcedByTests(bit: Bit): boolean {
    return this.plan.freed.size > 0 && !this.plan.capture.isUnforced(bit);
  }

  /** Adds the nets on the pins that a formula reads. */
  pushNets(nets: { push: (net: number) => unknown }, instance: number, formula?: Formula): void {
    if (!formula) return;
    const { flat } = this.plan.access.structure;
    let pins = this.#pinsOfFormula.get(formula);
    if (!pins) {
      pins = inputsOf(formula).filter((pin) => pin < flat.cells[instance].pins.length);
      this.#pinsOfFormula.set(formula, pins);
    }
    for (const pin of pins) if (flat.netOn(instance, pin) !== NONE) nets.push(flat.netOn(instance, pin));
  }

  #listReads(net: number, reads: IntList): void {
    const { structure } = this.plan.access;
    const formula = this.functionOf(net);
    if (formula) {
      const instance = structure.flat.driver[net];
      this.pushNets(reads, instance, formula);
      for (const bit of this.plan.freed.size > 0 ? structure.bitsOf(instance) : []) {
        if (!this.isForcedByTests(bit)) continue;
        this.pushNets(reads, instance, bit.state.clear);
        this.pushNets(reads, instance, bit.state.preset);
      }
      return;
    }

    for (const { instance, output } of this.busOf(net)?.drivers ?? []) {
      this.pushNets(reads, instance, output.formula);
      this.pushNets(reads, instance, output.floats);
    }
  }

  /**
   * Gives up as little as it can: first pins that are switched off, then nets that are constant anyway, then stored
   * bits, and only then the loops that remain.
   */
  #cutLoops(): void {
    const { capture, access } = this.plan;
    const { flat } = access.structure;
    const looped = new Set(this.reads.netsOnLoops());
    if (looped.size === 0) return;
    for (const net of looped) this.#openSwitchedOffPins(net, looped);

    const steps: [Cut, (net: number) => boolean][] = [
      ["constant", (net) => capture.levelOf(net) !== undefined],
      ["storage", (net) => flat.cells[flat.driver[net]].states.length > 0],
      ["loop", () => true],
    ];
    for (const [cut, applies] of steps) {
      for (const net of this.reads.netsOnLoops().filter(applies)) {
        this.cuts.set(net, cut);
        this.reads.keep(net, () => false);
      }
    }
  }

  /** Such a pin, as the unselected one of a multiplexer, reads the unknown in place of its looped net. */
  #openSwitchedOffPins(net: number, looped: ReadonlySet<number>): void {
    const { capture, access } = this.plan;
    const { flat } = access.structure;
    const instance = flat.driver[net];
    const formula = this.functionOf(net);
    if (!formula || !isCombinational(flat.cells[instance])) return;

    const needed = inputsOf(capture.residual(instance, formula));
    const isOff = (read: number): boolean =>
      looped.has(read) && capture.levelOf(read) === undefined && !needed.includes(read);
    const offPins = inputsOf(formula).filter((pin) => isOff(flat.netOn(instance, pin)));
    if (offPins.length === 0) return;

    const unknown = input(flat.cells[instance].pins.length);
    this.opened.set(
      net,
      substitute(formula, (pin) => (offPins.includes(pin) ? unknown : input(pin))),
    );
    this.reads.keep(net, (read) => !isOff(read));
  }

  #showsScannedState(instance: number): boolean {
    const { structure } = this.plan.access;
    return (
      structure.isPlainFlipFlop[instance] === 1 &&
      structure.bitsOf(instance).every((bit) => this.plan.scanned.has(bit))
    );
  }

  #storageOutput(instance: number, { formula }: CellOutput): Formula | undefined {
    const { structure } = this.plan.access;
    const { pins, states } = structure.flat.cells[instance];
    if (!formula || states.length === 0) return undefined;
    // The output of a clock gate reads its clock, and would give the enable pins a second place in the circuit.
    const used = inputsOf(formula);
    if (used[0] < pins.length && states.some(({ kind }) => kind === "latch")) return undefined;

    const values = structure
      .bitsOf(instance)
      .map((bit) => this.#valueOf(bit, input(pins.length + states.length)));
    if (used.some((index) => index >= pins.length && !values[index - pins.length])) return undefined;
    return substitute(formula, (index) => values[index - pins.length] ?? input(index));
  }

  #valueOf(bit: Bit, unknown: Formula): Formula | undefined {
    const { scanned, capture, clocks, access } = this.plan;
    const { instance, index, state } = bit;
    const pinCount = access.structure.flat.cells[instance].pins.length;
    if (scanned.has(bit)) return input(pinCount + index);

    const level = access.settled.levels.get(bit.node);
    if (level !== undefined) return constant(level);

    const { kind, data, clock, clear, preset } = state;
    if (kind !== "latch" || !clock || !this.isDeep || capture.valueOf(instance, clock) === 0)
      return undefined;
    if ([data, clock, clear, preset].some((each) => inputsOf(each).some((used) => used >= pinCount)))
      return undefined;
    if (this.opensAtRest(bit)) return capture.isUnforced(bit) ? data : undefined;

    const opener = clocks.of(bit);
    if (opener && this.plan.controls.has(opener.port)) return undefined;
    return mux(combine("and", [clock, not(clear), not(preset)]), unknown, data);
  }
}
