// The sign-off list: both faults of every pin and port of the chip, and what has become of each.
import type { FlatNetlist } from "@atspeed/design";
import { lineFaultOf, lineFaults, type LineModel } from "@atspeed/fault-sim";
import { type ChipPin, chipPins, type Protocol } from "@atspeed/scan";
import type { PinFault } from "@atspeed/chip-sim";

/** `2 * site + value`: the value at which the pin is stuck, or that it is slow to leave. */
export type PinFaultId = number;

export class PinFaults {
  /** By site. */
  readonly pins = new Map<number, ChipPin>();
  /** By fault. One that has neither is lost. */
  readonly #settled = new Map<PinFaultId, "detected" | "redundant">();
  /** By the net of a port. */
  #onPorts?: Map<number, number[]>;

  constructor(
    readonly flat: FlatNetlist,
    readonly model: LineModel,
  ) {
    for (const pin of chipPins(flat))
      if (model === "stuck-at" || !pin.isForScan) this.pins.set(pin.site, pin);
  }

  *[Symbol.iterator](): Generator<PinFaultId, void> {
    for (const site of this.pins.keys()) yield* [2 * site, 2 * site + 1];
  }

  pinOf(fault: PinFaultId): ChipPin {
    return this.pins.get(fault >> 1)!;
  }

  /** The pin's instance. For a port, those that are wired to it. */
  instancesAt(fault: PinFaultId): readonly number[] {
    const { instance, net } = this.pinOf(fault);
    if (instance !== undefined) return [instance];

    if (!this.#onPorts) {
      this.#onPorts = new Map(this.flat.ports.map((port) => [port.net, []]));
      for (const pin of this.pins.values())
        if (pin.instance !== undefined) this.#onPorts.get(pin.net)?.push(pin.instance);
    }
    return this.#onPorts.get(net) ?? [];
  }

  statusOf(fault: PinFaultId): "detected" | "redundant" | undefined {
    return this.#settled.get(fault);
  }

  isOpen(fault: PinFaultId): boolean {
    return this.pins.has(fault >> 1) && !this.#settled.has(fault);
  }

  open(): PinFaultId[] {
    return [...this].filter((fault) => !this.#settled.has(fault));
  }

  settle(fault: PinFaultId, status: "detected" | "redundant"): void {
    if (this.isOpen(fault)) this.#settled.set(fault, status);
  }

  /** The open faults that a protocol's circuit has, as its line faults and as ours. */
  openIn(protocol: Protocol): { lines: Int32Array; faults: PinFaultId[] } {
    const lines = lineFaults(protocol.circuit, "pins").filter((line) =>
      this.isOpen(pinFaultOf(protocol, line)),
    );
    return { lines, faults: Array.from(lines, (line) => pinFaultOf(protocol, line)) };
  }

  /** As the cycle simulator takes it. A slow pin is late by `delay` ns. */
  toSimulate(fault: PinFaultId, delay: number): PinFault {
    const { site, instance } = this.pinOf(fault);
    const place = instance === undefined ? { port: site - this.flat.slotNet.length } : { slot: site };
    if (this.model === "stuck-at") return { ...place, kind: fault & 1 ? "stuck-at-1" : "stuck-at-0" };
    return { ...place, kind: fault & 1 ? "slow-to-fall" : "slow-to-rise", delay };
  }

  nameOf(fault: PinFaultId): [kind: string, pin: string] {
    const { flat } = this;
    const { site, instance } = this.pinOf(fault);
    const name =
      instance === undefined
        ? flat.ports[site - flat.slotNet.length].name
        : `${flat.instanceName(instance)}/${flat.cells[instance].pins[site - flat.firstSlot.items[instance]]}`;
    return [this.toSimulate(fault, 0).kind, name];
  }

  /** The path of the module instance that holds the pin, or the name of the top module. */
  moduleOf(fault: PinFaultId): string {
    const { flat } = this;
    const { instance } = this.pinOf(fault);
    return (
      (instance === undefined ? "" : flat.scopes[flat.scopeOf.items[instance]].path.join("/")) ||
      flat.top.name
    );
  }
}

/** Negative for a line fault inside a cell. */
export function pinFaultOf(protocol: Protocol, line: number): PinFaultId {
  const fault = lineFaultOf(protocol.circuit, line);
  return 2 * protocol.siteOf(fault) + fault.value;
}
