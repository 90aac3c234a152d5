import type { Circuit } from "@atspeed/circuit";
import { type FlatNetlist, NONE } from "../design/flat.js";
import type { Liveness } from "../design/liveness.js";
import { indexInBus } from "../design/module.js";
import { showsComplement } from "./chains.js";
import type { DesignFlipFlop, ScanDesign } from "./scan-design.js";

export function describeScan({ flat, plan, roles }: Liveness, circuit: Circuit): ScanDesign {
  const netOf = new Map([...plan.scanned.keys()].map((instance, at) => [instance, circuit.inputCount + at]));
  const inputNames = new Map(
    flat.ports.filter((port) => flat.isInput(port)).map(({ net, name }) => [net, name]),
  );
  const portName = (net: number): string => inputNames.get(net) ?? flat.netName(net);
  return {
    top: flat.top.name,
    ports: [...roles].map(([{ name, port, index, direction }, role]) => ({
      name,
      port,
      index,
      direction,
      ...role,
    })),
    chains: plan.chains.map(({ scanIn, scanOut, cells, invertedOut }) => ({
      ...{ scanIn: portName(scanIn), scanOut: scanOut.name, invertedOut },
      cells: cells.map(({ instance, inverted }) => ({
        name: flat.instanceName(instance),
        flipFlop: netOf.get(instance),
        inverted,
      })),
    })),
    flipFlops: [...plan.scanned].map(([instance, clocking]) => ({
      ...placeOf(flat, instance),
      clock: clocking && { port: portName(clocking.port), edge: clocking.falling ? "fall" : "rise" },
    })),
  };
}

function placeOf(flat: FlatNetlist, instance: number): Omit<DesignFlipFlop, "clock"> {
  const { module, path } = flat.scopes[flat.scopeOf.items[instance]];
  const { pins, outputs } = flat.cells[instance];
  const bit = flat.registerBits.get(instance);

  if (bit !== undefined) {
    const wire = module.bits[bit];
    const place =
      typeof wire === "string"
        ? { pin: wire }
        : { pin: wire.name, index: indexInBus(wire, bit - wire.first) };
    return { instance: path, outputs: [{ ...place, inverted: false }] };
  }
  return {
    instance: [...path, flat.localNames[instance]],
    outputs: outputs.flatMap(({ pin }) => {
      const net = flat.netOn(instance, pin);
      const inverted = net === NONE ? undefined : showsComplement(flat, net);
      return inverted === undefined ? [] : [{ pin: pins[pin], inverted }];
    }),
  };
}
