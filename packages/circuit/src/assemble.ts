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
  // Threads that are sent arrays in shared memory all read the same.
  const isShared = netCount >= SHARED_FROM_NETS && typeof SharedArrayBuffer === "function";
  const memory = (bytes: number): ArrayBufferLike =>
    isShared ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
  const integers = (length: number): Int32Array => new Int32Array(memory(4 * length));
  const idOf = new Int32Array(netCount);
  const kind = new Uint8Array(memory(netCount));
  const level = integers(netCount);
  const faninStart = integers(netCount + 1);
  const netNames = new Array<string>(netCount);
  const ofKind = new Int32Array(NetKind.Not + 1);
  for (let net = 0; net < netCount; net++) {
    idOf[nets[net]] = net;
    kind[net] = draft.kind.items[nets[net]];
    level[net] = order.level[nets[net]];
    netNames[net] = draft.names[nets[net]];
    ofKind[kind[net]]++;
    faninStart[net + 1] = faninStart[net] + (kind[net] >= NetKind.And ? draft.pinCount.items[nets[net]] : 0);
  }
  const [inputCount, flipFlopCount] = [ofKind[NetKind.Input], ofKind[NetKind.FlipFlop]];
  const sourceCount = inputCount + flipFlopCount;

  const [pinGate, fanin] = [integers(faninStart[netCount]), integers(faninStart[netCount])];
  const pinPort = new Int32Array(draft.instanceNames.length > 0 ? fanin.length : 0);
  for (let net = sourceCount; net < netCount; net++) {
    for (
      let pin = faninStart[net], from = draft.firstPin.items[nets[net]];
      pin < faninStart[net + 1];
      pin++, from++
    ) {
      pinGate[pin] = net;
      fanin[pin] = idOf[draft.pinNet.items[from]];
      if (pinPort.length > 0) pinPort[pin] = draft.pinPort.items[from];
    }
  }

  const dataPins = nets.slice(inputCount, sourceCount).map((net) => draft.firstPin.items[net]);
  const endpoints = integers(draft.outputs.length + flipFlopCount);
  draft.outputs.forEach(({ net }, index) => (endpoints[index] = idOf[net]));
  dataPins.forEach((pin, index) => (endpoints[draft.outputs.length + index] = idOf[draft.pinNet.items[pin]]));
  const endpointsOn = integers(netCount);
  for (const net of endpoints) endpointsOn[net]++;

  return {
    ...{ name, netCount, inputCount, flipFlopCount, sourceCount, outputCount: draft.outputs.length },
    firstGate: sourceCount + ofKind[NetKind.Zero] + ofKind[NetKind.One] + ofKind[NetKind.Unknown],
    depth: level.at(-1) ?? 0,
    ...{ kind, level, faninStart, fanin, pinGate, endpoints, endpointsOn },
    ...invertFanin(fanin, integers(netCount + 1), integers(fanin.length)),
    netNames,
    outputNames: draft.outputs.map((output) => output.name),
    cells: draft.instanceNames.length > 0 ? cellMap(draft, nets, pinPort, dataPins) : undefined,
    scanChains: scanChains(draft, idOf),
  };
}

function invertFanin(
  fanin: Int32Array,
  fanoutStart: Int32Array,
  fanout: Int32Array,
): Pick<Circuit, "fanoutStart" | "fanout"> {
  for (let pin = 0; pin < fanin.length; pin++) fanoutStart[fanin[pin]]++;
  for (let net = 1; net < fanoutStart.length; net++) fanoutStart[net] += fanoutStart[net - 1];
  for (let pin = fanin.length - 1; pin >= 0; pin--) fanout[--fanoutStart[fanin[pin]]] = pin;
  return { fanoutStart, fanout };
}

function cellMap(draft: Draft, nets: Int32Array, pinPort: Int32Array, dataPins: Int32Array): CellMap {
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
    pinPort,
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
