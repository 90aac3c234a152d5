import type { Circuit } from "@atspeed/circuit";
import type { FlatNetlist } from "@atspeed/design";
import type { DesignChain, DesignPort, DesignScanCell, PortRole, ScanDesign } from "@atspeed/scan";

/**
 * A circuit with what is known of its ports and chains. Only a Verilog netlist has a `scan`.
 *
 * A chip with several clocks or edges is tested in several captures, each of them one of these. They have the same
 * ports, chains and set-up, and each has its own circuit and its own roles for the ports.
 */
export interface TestedDesign {
  /** Tells the captures of one chip apart. */
  readonly name?: string;
  readonly circuit: Circuit;
  readonly scan?: ScanDesign;
  /** The chip's cells, to replay cycles on. Without them, a chip is made up from the circuit and its chains. */
  readonly flat?: FlatNetlist;
}

/** A port as the tester sees it. */
export interface Channel extends DesignPort {
  /** The tester drives it, always or in turns with the chip. Otherwise it may only look. */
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
  /** See `DesignChain.halfShifted`. */
  readonly halfShifted?: readonly DesignScanCell[];
}

/** A `ClockController`, with its ports as places among the channels. */
export type Controller = Readonly<Record<"clock" | "fastClock" | "trigger" | "wait", number>>;

export interface Wiring {
  readonly channels: readonly Channel[];
  readonly chains: readonly Chain[];
  readonly controllers?: readonly Controller[];
}

/** Per cell, 1 if an odd number of inversions lie between the scan input and it. */
export function inversionsOf(cells: readonly DesignScanCell[]): Uint8Array {
  let parity = 0;
  return Uint8Array.from(cells, ({ inverted }) => (parity ^= Number(inverted)));
}

function chainOf(
  scanIn: Channel,
  scanOut: Channel,
  { cells, invertedOut, halfShifted }: Omit<DesignChain, "scanIn" | "scanOut">,
): Chain {
  const inversionIn = inversionsOf(cells);
  const whole = (inversionIn.at(-1) ?? 0) ^ Number(invertedOut);
  const inversionOut = inversionIn.map((before) => before ^ whole);
  return { scanIn, scanOut, cells, inversionIn, inversionOut, halfShifted };
}

/** Every writer, replay and trial asks for it, and a chip may have tens of thousands of ports. */
const wirings = new WeakMap<ScanDesign, { readonly circuit: Circuit; readonly wiring: Wiring }>();

/** The ports and chains that a Verilog netlist really has. */
export function actualWiring(circuit: Circuit, scan: ScanDesign): Wiring {
  if (wirings.get(scan)?.circuit !== circuit) wirings.set(scan, { circuit, wiring: wiringOf(circuit, scan) });
  return wirings.get(scan)!.wiring;
}

function wiringOf(circuit: Circuit, scan: ScanDesign): Wiring {
  const sources = new Map(
    circuit.netNames.slice(0, circuit.inputCount).map((name, source) => [name, source]),
  );
  const endpoints = new Map(circuit.outputNames.map((name, endpoint) => [name, endpoint]));
  const channels = scan.ports.map((port): Channel => {
    const source = port.role === "data" && port.direction !== "output" ? sources.get(port.name) : undefined;
    const isFed = source !== undefined || port.value !== undefined || port.role === "scan-in";
    const driven = port.direction === "input" || (port.direction === "inout" && isFed);
    const isRead = !driven || port.enable !== undefined;
    return { ...port, driven, source, endpoint: isRead ? endpoints.get(port.name) : undefined };
  });
  const byName = new Map(channels.map((channel) => [channel.name, channel]));
  const chains = scan.chains.map((chain) =>
    chainOf(byName.get(chain.scanIn)!, byName.get(chain.scanOut)!, chain),
  );
  const pinOf = (name: string): number => channels.indexOf(byName.get(name)!);
  const controllers = scan.clockControllers?.map(({ clock, fastClock, trigger, wait }) => ({
    clock: pinOf(clock),
    fastClock: pinOf(fastClock),
    trigger: pinOf(trigger),
    wait,
  }));
  return { channels, chains, controllers };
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
  const [scanIn, scanOut] = [add("scan_in", "scan-in", true), add("scan_out", "scan-out", false)];
  return { channels, chains: [chainOf(scanIn, scanOut, { cells, invertedOut: false })] };
}

/** Whether the design has flip-flops and no chain, so that `scanWiring` makes one up. */
export function isChainAssumed({ circuit, scan }: TestedDesign): boolean {
  return circuit.flipFlopCount > 0 && !scan?.chains.length;
}

/** In the header of each file that is written for such a design. */
export const ASSUMED_CHAIN = "The scan chain is assumed, so these tests cannot be applied to this chip.";

export function isClock({ role }: Channel): boolean {
  return role === "clock" || role === "idle-clock";
}

/** The complement where `inversion` is 1; an unknown stays one. */
export function invert(value: number, inversion: number): number {
  return value > 1 ? value : value ^ inversion;
}
