import type { Circuit } from "@atspeed/circuit";
import type { DesignPort, DesignScanCell, PortRole, ScanDesign } from "@atspeed/netlist-io";

/** A circuit with what is known of its ports and chains. Only a Verilog netlist has a `scan`. */
export interface TestedDesign {
  readonly circuit: Circuit;
  readonly scan?: ScanDesign;
}

/** A port as the tester sees it. */
export interface Channel extends DesignPort {
  /** The tester drives it. Otherwise it may only look. */
  readonly driven: boolean;
  /** The circuit's input or output, if it is one. */
  readonly source?: number;
  readonly endpoint?: number;
}

export interface Chain {
  readonly scanIn: Channel;
  readonly scanOut: Channel;
  readonly cells: readonly DesignScanCell[];
  /** Per cell, 1 if it holds the complement of what was shifted in for it. */
  readonly inversionIn: Uint8Array;
  /** Per cell, 1 if the scan output shows the complement of what it held. */
  readonly inversionOut: Uint8Array;
}

export interface Wiring {
  readonly channels: readonly Channel[];
  readonly chains: readonly Chain[];
}

function chainOf(
  scanIn: Channel,
  scanOut: Channel,
  cells: readonly DesignScanCell[],
  invertedOut: boolean,
): Chain {
  let parity = 0;
  const inversionIn = Uint8Array.from(cells, ({ inverted }) => (parity ^= Number(inverted)));
  const inversionOut = inversionIn.map((before) => before ^ parity ^ Number(invertedOut));
  return { scanIn, scanOut, cells, inversionIn, inversionOut };
}

/** The ports and chains that a Verilog netlist really has. */
export function actualWiring(circuit: Circuit, scan: ScanDesign): Wiring {
  const sources = new Map(
    circuit.netNames.slice(0, circuit.inputCount).map((name, source) => [name, source]),
  );
  const endpoints = new Map(circuit.outputNames.map((name, endpoint) => [name, endpoint]));
  const channels = scan.ports.map((port): Channel => {
    const source = port.role === "data" && port.direction !== "output" ? sources.get(port.name) : undefined;
    const isFed = source !== undefined || port.value !== undefined || port.role === "scan-in";
    const driven = port.direction === "input" || (port.direction === "inout" && isFed);
    return { ...port, driven, source, endpoint: driven ? undefined : endpoints.get(port.name) };
  });
  const byName = new Map(channels.map((channel) => [channel.name, channel]));
  const chains = scan.chains.map(({ scanIn, scanOut, cells, invertedOut }) =>
    chainOf(byName.get(scanIn)!, byName.get(scanOut)!, cells, invertedOut),
  );
  return { channels, chains };
}

/** As `actualWiring`, but flip-flops that have no chain get one, in their order, with ports made up for it. */
export function scanWiring({ circuit, scan }: TestedDesign): Wiring {
  const actual = scan && actualWiring(circuit, scan);
  if (actual?.chains.length) return actual;
  const channels = [...(actual?.channels ?? [])];
  const taken = new Set(channels.map(({ name }) => name));
  const add = (wanted: string, role: PortRole, driven: boolean, more: Partial<Channel> = {}): Channel => {
    let name = wanted;
    // A .bench file may use one name for an input and several outputs.
    for (let suffix = 2; taken.has(name); suffix++) name = `${wanted}_${suffix}`;
    taken.add(name);
    return channels[
      channels.push({ name, port: name, role, direction: driven ? "input" : "output", driven, ...more }) - 1
    ];
  };
  if (!actual) {
    for (let source = 0; source < circuit.inputCount; source++)
      add(circuit.netNames[source], "data", true, { source });
    circuit.outputNames.forEach((name, endpoint) => add(name, "data", false, { endpoint }));
  }
  if (circuit.flipFlopCount === 0) return { channels, chains: [] };
  if (!channels.some(({ role }) => role === "clock")) add("clock", "clock", true, { value: 0 });
  add("scan_enable", "scan-enable", true, { value: 0 });
  const cells = Array.from({ length: circuit.flipFlopCount }, (_, index) => {
    const flipFlop = circuit.inputCount + index;
    return { name: circuit.netNames[flipFlop], flipFlop, inverted: false };
  });
  return {
    channels,
    chains: [chainOf(add("scan_in", "scan-in", true), add("scan_out", "scan-out", false), cells, false)],
  };
}

export function isClock({ role }: Channel): boolean {
  return role === "clock" || role === "idle-clock";
}

/** The complement where `inversion` is 1; an unknown stays one. */
export function invert(value: number, inversion: number): number {
  return value > 1 ? value : value ^ inversion;
}
