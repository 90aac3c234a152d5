// Sites number the pins of the whole chip, whatever circuit is derived from it: the slots of the flat netlist, then
// its ports. Sign-off coverage counts the faults on them.
import { type FlatNetlist, NONE, supplyLevel } from "@atspeed/design";
import type { FaultPlace } from "./circuit/variants.js";
import type { Derivation } from "./derivation.js";

/** A pin of an instance, or a port. */
export interface ChipPin {
  /** Its slot in the flat netlist, or for a port, its index after all slots. */
  readonly site: number;
  /** Absent for a port. */
  readonly instance?: number;
  readonly net: number;
  /** A scan-in or scan-enable pin, which need not be fast. */
  readonly isForScan: boolean;
}

/** Every connected pin of every cell, and every port, supplies aside. */
export function* chipPins(flat: FlatNetlist): Generator<ChipPin, void> {
  for (let instance = 0; instance < flat.cells.length; instance++) {
    const { origin, pins, states, testPin } = flat.cells[instance];
    if (origin === "primitive" && pins.length === 1) continue;

    for (let pin = 0; pin < pins.length; pin++) {
      const net = flat.netOn(instance, pin);
      const isForScan =
        pin === testPin || states.some(({ scan }) => scan?.enablePin === pin || scan?.inPin === pin);
      if (net !== NONE) yield { site: flat.firstSlot.items[instance] + pin, instance, net, isForScan };
    }
  }
  for (const [at, { name, net }] of flat.ports.entries()) {
    const isSupply =
      supplyLevel(name) !== undefined || (flat.supplies.has(net) && flat.ports[at].direction !== "output");
    if (!isSupply) yield { site: flat.slotNet.length + at, net, isForScan: false };
  }
}

/** Returns the function that gives the site of a place in the circuit, or `NONE` for one inside a cell. */
export function siteFinder({
  circuit,
  instances,
  live: { flat, model },
}: Derivation): (place: FaultPlace) => number {
  const { cells, inputCount, outputCount, netNames, outputNames, pinGate } = circuit;
  const [inputs, outputs] = [new Map<string, number>(), new Map<string, number>()];
  flat.ports.forEach((port, at) => {
    // A fault on a two-way port acts on what is read there.
    (model.isInput(port) ? inputs : outputs).set(port.name, flat.slotNet.length + at);
  });

  const slotOf = (net: number, port = NONE): number => {
    if (!cells || port === NONE) return NONE;
    const instance = instances[cells.netInstance[net]];
    return flat.firstSlot.items[instance] + flat.cells[instance].pins.indexOf(cells.portNames[port]);
  };

  return ({ net, pin, endpoint }) => {
    if (pin !== undefined) return slotOf(pinGate[pin], cells?.pinPort[pin]);
    if (endpoint === undefined)
      return net < inputCount ? (inputs.get(netNames[net]) ?? NONE) : slotOf(net, cells?.netPort[net]);
    if (endpoint < outputCount) return outputs.get(outputNames[endpoint]) ?? NONE;
    return slotOf(inputCount + endpoint - outputCount, cells?.endpointPort[endpoint]);
  };
}
