import type { Circuit } from "@atspeed/circuit";
import { type FlatNetlist, indexInBus, NONE } from "@atspeed/design";
import type { Liveness } from "./circuit/liveness.js";
import { showsComplement } from "./protocol/chains.js";
import type { DesignFlipFlop, ScanDesign } from "./scan-design.js";

export function describeScan({ flat, plan, roles }: Liveness, circuit: Circuit): ScanDesign {
  const netOf = new Map<number, number>();
  if (plan.chains.length > 0)
    for (const instance of plan.scanned.keys()) netOf.set(instance, circuit.inputCount + netOf.size);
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
    flipFlops: Array.from(plan.scanned, ([at, clocking], index) => {
      const { instance, outputs, inputs } =
        registerOf(flat, at) ?? cellOf(flat, at, dataPins(circuit, index));
      const clock =
        clocking && ({ port: portName(clocking.port), edge: clocking.falling ? "fall" : "rise" } as const);
      // Spreading and growing leave spare room, several times what a flip-flop needs.
      return { instance: instance.slice(), outputs: outputs.slice(), inputs: inputs.slice(), clock };
    }),
  };
}

type Placed = Omit<DesignFlipFlop, "clock">;

function registerOf(flat: FlatNetlist, instance: number): Placed | undefined {
  const { module, path } = flat.scopes[flat.scopeOf.items[instance]];
  const bit = flat.registerBits.get(instance);
  if (bit === undefined) return undefined;
  const wire = module.bits[bit];
  const place =
    typeof wire === "string" ? { pin: wire } : { pin: wire.name, index: indexInBus(wire, bit - wire.first) };
  return { instance: path, outputs: [{ ...place, inverted: false }], inputs: [] };
}

function cellOf(flat: FlatNetlist, instance: number, inputs: Placed["inputs"]): Placed {
  const { pins, outputs } = flat.cells[instance];
  return {
    instance: [...flat.scopes[flat.scopeOf.items[instance]].path, flat.localNames[instance]],
    outputs: outputs.flatMap(({ pin }) => {
      const net = flat.netOn(instance, pin);
      const inverted = net === NONE ? undefined : showsComplement(flat, net);
      return inverted === undefined ? [] : [{ pin: pins[pin], inverted }];
    }),
    inputs,
  };
}

function dataPins(
  { cells, endpoints, outputCount, inputCount, fanin, faninStart }: Circuit,
  flipFlop: number,
): Placed["inputs"] {
  const endpoint = outputCount + flipFlop;
  // Without a cell map, this is the `dff` of the ISCAS netlists.
  if (!cells) return [{ pin: "D", net: endpoints[endpoint] }];
  if (cells.endpointPort[endpoint] >= 0)
    return [{ pin: cells.portNames[cells.endpointPort[endpoint]], net: endpoints[endpoint] }];
  const found = [];
  const inside = new Set([endpoints[endpoint]]);
  for (const gate of inside) {
    if (cells.netInstance[gate] !== cells.netInstance[inputCount + flipFlop]) continue;
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      if (cells.pinPort[pin] < 0) inside.add(fanin[pin]);
      else found.push({ pin: cells.portNames[cells.pinPort[pin]], net: fanin[pin] });
    }
  }
  return found;
}
