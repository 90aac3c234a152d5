import { type CellMap, type Circuit, NetKind, type ScanChain } from "./circuit.js";
import type { Draft } from "./draft.js";
import { InputError } from "./errors.js";
import type { NetOrder } from "./order.js";

/** A smaller circuit is copied to a thread in no time. */
const SHARED_FROM_NETS = 50_000;

/** Renumbers a checked draft into the flat arrays of a circuit. */
export function assemble(draft: Draft, order: NetOrder, name: string): Circuit {
  const { nets } = order;
  const netCount = nets.length;
  const idOf = new Int32Array(netCount);
  const kind = new Uint8Array(netCount);
  const faninStart = new Int32Array(netCount + 1);
  const ofKind = new Int32Array(NetKind.Not + 1);
  for (let net = 0; net < netCount; net++) {
    idOf[nets[net]] = net;
    kind[net] = draft.kind.items[nets[net]];
    ofKind[kind[net]]++;
    faninStart[net + 1] = faninStart[net] + (kind[net] >= NetKind.And ? draft.pinCount.items[nets[net]] : 0);
  }
  const [inputCount, flipFlopCount] = [ofKind[NetKind.Input], ofKind[NetKind.FlipFlop]];
  const sourceCount = inputCount + flipFlopCount;

  const pinGate = new Int32Array(faninStart[netCount]);
  const draftPins = new Int32Array(pinGate.length);
  for (let net = sourceCount; net < netCount; net++) {
    for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) {
      pinGate[pin] = net;
      draftPins[pin] = draft.firstPin.items[nets[net]] + pin - faninStart[net];
    }
  }
  const fanin = draftPins.map((pin) => idOf[draft.pinNet.items[pin]]);

  const dataPins = nets.slice(inputCount, sourceCount).map((net) => draft.firstPin.items[net]);
  const endpoints = new Int32Array(draft.outputs.length + flipFlopCount);
  draft.outputs.forEach(({ net }, index) => (endpoints[index] = idOf[net]));
  dataPins.forEach((pin, index) => (endpoints[draft.outputs.length + index] = idOf[draft.pinNet.items[pin]]));
  const endpointsOn = new Int32Array(netCount);
  for (const net of endpoints) endpointsOn[net]++;
  const level = nets.map((net) => order.level[net]);

  const netNames = new Array<string>(netCount);
  for (let net = 0; net < netCount; net++) netNames[net] = draft.names[nets[net]];

  const arrays = {
    kind,
    level,
    faninStart,
    fanin,
    pinGate,
    ...invertFanin(fanin, netCount),
    endpoints,
    endpointsOn,
  };
  return {
    ...{ name, netCount, inputCount, flipFlopCount, sourceCount, outputCount: draft.outputs.length },
    firstGate: sourceCount + ofKind[NetKind.Zero] + ofKind[NetKind.One] + ofKind[NetKind.Unknown],
    depth: level.at(-1) ?? 0,
    ...(netCount >= SHARED_FROM_NETS && typeof SharedArrayBuffer === "function"
      ? inSharedMemory(arrays)
      : arrays),
    netNames,
    outputNames: draft.outputs.map((output) => output.name),
    cells: draft.instanceNames.length > 0 ? cellMap(draft, nets, draftPins, dataPins) : undefined,
    scanChains: scanChains(draft, idOf),
  };
}

/** Threads that are sent these copies all read the same memory. */
function inSharedMemory<Arrays extends Record<string, Uint8Array | Int32Array>>(arrays: Arrays): Arrays {
  const copies = Object.entries(arrays).map(([name, array]) => {
    const memory = new SharedArrayBuffer(array.byteLength);
    const copy = array instanceof Uint8Array ? new Uint8Array(memory) : new Int32Array(memory);
    copy.set(array);
    return [name, copy];
  });
  return Object.fromEntries(copies) as Arrays;
}

function invertFanin(fanin: Int32Array, netCount: number): Pick<Circuit, "fanoutStart" | "fanout"> {
  const fanoutStart = new Int32Array(netCount + 1);
  for (let pin = 0; pin < fanin.length; pin++) fanoutStart[fanin[pin] + 1]++;
  for (let net = 0; net < netCount; net++) fanoutStart[net + 1] += fanoutStart[net];
  const next = fanoutStart.slice();
  const fanout = new Int32Array(fanin.length);
  for (let pin = 0; pin < fanin.length; pin++) fanout[next[fanin[pin]]++] = pin;
  return { fanoutStart, fanout };
}

function cellMap(draft: Draft, nets: Int32Array, draftPins: Int32Array, dataPins: Int32Array): CellMap {
  const portOf = (pin: number): number => draft.pinPort.items[pin];
  const endpointPort = new Int32Array(draft.outputs.length + dataPins.length).fill(-1);
  endpointPort.set(dataPins.map(portOf), draft.outputs.length);
  return {
    // Shared with the draft, which only ever appends to them.
    instanceNames: draft.instanceNames,
    instanceTypes: draft.instanceTypes,
    portNames: [...draft.portIds.keys()],
    netInstance: nets.map((net) => draft.instance.items[net]),
    netPort: nets.map((net) => draft.port.items[net]),
    pinPort: draftPins.map(portOf),
    endpointPort,
  };
}

function scanChains(draft: Draft, idOf: Int32Array): ScanChain[] {
  const chained = new Set<number>();
  return draft.chains.map((chain) => ({
    cells: chain.map(({ net, inverted }) => {
      if (draft.kind.items[net] !== NetKind.FlipFlop || chained.has(net)) {
        throw new InputError(
          `"${draft.names[net]}" is on a scan chain twice, or is not a flip-flop`,
          "List each flip-flop's output net once",
          draft.placeOf(net),
        );
      }
      chained.add(net);
      return { flipFlop: idOf[net], inverted };
    }),
  }));
}
