// A chip for a design that has no cells of its own, or whose chain is only assumed: the circuit's gates, with an
// ideal scan cell at each place of each chain.
import { type Circuit, NetKind, nextStateNet } from "@atspeed/circuit";
import {
  type Block,
  type Cell,
  FlatNetlist,
  Level,
  Netlist,
  type PinEvent,
  UNKNOWN_BIT,
} from "@atspeed/design";
import { input, mux, not } from "@atspeed/design/logic";
import { gateCell } from "@atspeed/design/reader";
import { type Channel, isClock, type TestedDesign, type Wiring } from "../tester/wiring.js";

/** While `UPSET` is 1, its state is unknown. */
const SCAN_CELL: Cell = {
  name: "scan cell",
  origin: "primitive",
  pins: ["Q", "D", "SI", "SE", "CK", "UPSET"],
  outputs: [{ pin: 0, formula: input(6) }],
  states: [
    {
      kind: "flip-flop",
      data: mux(input(3), input(1), input(2)),
      clock: input(4),
      clear: input(5),
      preset: input(5),
    },
  ],
};

/** An output that a chain shares with the logic. */
const SELECTOR: Cell = {
  name: "selector",
  origin: "primitive",
  pins: ["Y", "DATA", "SCAN", "SE"],
  outputs: [{ pin: 0, formula: mux(input(3), input(1), input(2)) }],
  states: [],
};

const PAD: Cell = {
  name: "pad",
  origin: "primitive",
  pins: ["PAD", "A", "RELEASED"],
  outputs: [{ pin: 0, formula: input(1), floats: not(input(2)) }],
  states: [],
};

class ChipBuilder {
  readonly flat: FlatNetlist;

  constructor(name: string) {
    const netlist = new Netlist();
    const top = netlist.addModule(name);
    this.flat = new FlatNetlist(netlist, top, { instances: 0, nets: 0, pins: 0 });
    this.flat.scopes.push({ module: top, path: [], prefix: "", nets: new Int32Array(0) });
  }

  /** Nothing asks for the name of such a net. */
  net(): number {
    return this.flat.addNet(0, UNKNOWN_BIT);
  }

  cell(cell: Cell, nets: readonly number[]): void {
    const first = this.flat.addInstance(cell, 0, "", 1);
    nets.forEach((net, pin) => (this.flat.slotNet.items[first + pin] = net));
  }

  gate(kind: NetKind, inputs: readonly number[], output = this.net()): number {
    this.cell(gateCell(kind, inputs.length), [output, ...inputs]);
    return output;
  }

  copy(net: number, isInverted: boolean, output?: number): number {
    return this.gate(isInverted ? NetKind.Not : NetKind.Buf, [net], output);
  }
}

function addGates(builder: ChipBuilder, circuit: Circuit, nets: readonly number[]): void {
  const { kind, fanin, faninStart } = circuit;
  for (let net = circuit.sourceCount; net < circuit.netCount; net++) {
    const inputs = Array.from(fanin.subarray(faninStart[net], faninStart[net + 1]), (from) => nets[from]);
    builder.gate(kind[net] as NetKind, inputs, nets[net]);
  }
}

/**
 * Its ports are the wiring's channels, then one for the circuit's input that releases each two-way pin: see
 * `releaser`. `nets` has its net for each net of the circuit.
 */
export function madeUpChip(
  { circuit, scan }: TestedDesign,
  { channels, chains }: Wiring,
): { flat: FlatNetlist; nets: number[] } {
  const builder = new ChipBuilder(circuit.name);
  const nets = circuit.netNames.map(() => builder.net());
  addGates(builder, circuit, nets);

  const netOf = new Map(channels.map((channel) => [channel, builder.net()]));
  for (const [{ name, port, index, direction }, net] of netOf)
    builder.flat.ports.push({ name, port, index, direction, line: 1, net });

  /** A net that is 1 while any of these ports is off its value. */
  const anyMoved = (chosen: (channel: Channel) => boolean): number => {
    const moved = channels
      .filter(chosen)
      .map((channel) => builder.copy(netOf.get(channel)!, channel.value === 1));
    return builder.gate(moved.length > 0 ? NetKind.Or : NetKind.Zero, moved);
  };
  const shifting = anyMoved(({ role }) => role === "scan-enable");
  const upset = anyMoved(({ role }) => role === "reset" || role === "held");
  const unknown = builder.gate(NetKind.Unknown, []);

  const clocks = new Map<string | undefined, number>();
  const clockOf = (flipFlop?: number): number => {
    const own =
      flipFlop === undefined ? undefined : scan?.flipFlops[flipFlop - circuit.inputCount]?.clock?.port;
    const port = channels.some((channel) => isClock(channel) && channel.name === own) ? own : undefined;
    if (!clocks.has(port)) {
      const away = anyMoved((channel) => isClock(channel) && (port ?? channel.name) === channel.name);
      clocks.set(port, builder.copy(away, scan?.testedEdge === "trailing"));
    }
    return clocks.get(port)!;
  };

  const shown = new Map<Channel, number>();
  for (const { scanIn, scanOut, cells, inversionOut } of chains) {
    let before = netOf.get(scanIn)!;
    for (const { flipFlop, inverted } of cells) {
      const [state, data] =
        flipFlop === undefined
          ? [builder.net(), unknown]
          : [nets[flipFlop], nets[nextStateNet(circuit, flipFlop)]];
      builder.cell(SCAN_CELL, [
        state,
        data,
        inverted ? builder.copy(before, true) : before,
        shifting,
        clockOf(flipFlop),
        upset,
      ]);
      before = state;
    }
    shown.set(scanOut, builder.copy(before, inversionOut.at(-1) === 1));
  }

  for (const [channel, net] of netOf) {
    const { source, endpoint, enable } = channel;
    if (source !== undefined) builder.copy(net, false, nets[source]);

    const value = endpoint === undefined ? unknown : nets[circuit.endpoints[endpoint]];
    const last = shown.get(channel);
    if (enable !== undefined) builder.cell(PAD, [net, value, nets[enable]]);
    else if (last !== undefined)
      builder.cell(SELECTOR, [net, endpoint === undefined ? last : value, last, shifting]);
    else if (!channel.driven) builder.copy(value, false, net);
  }
  for (const { name, enable } of channels) {
    if (enable !== undefined)
      builder.flat.ports.push({ name, port: name, direction: "input", line: 1, net: nets[enable] });
  }
  builder.flat.settle();
  return { flat: builder.flat, nets };
}

/** No cell can tell that the tester has let go of a pin, so a made-up chip is told on its further ports. */
export function releaser({ channels }: Wiring): (block: Block) => Block {
  const twoWay = channels.flatMap(({ enable }, pin) => (enable === undefined ? [] : pin));
  const releaseOf = new Map(twoWay.map((pin, at) => [pin, channels.length + at]));

  const widened = (event: PinEvent): PinEvent => {
    const { kind, pins, values } = event;
    const columns = kind === "drive" ? [...pins.keys()].filter((column) => releaseOf.has(pins[column])) : [];
    if (columns.length === 0) return event;

    const levels: number[] = [];
    for (let start = 0; start < values.length; start += pins.length) {
      const row = values.subarray(start, start + pins.length);
      for (const level of row) levels.push(level);
      for (const column of columns) levels.push(Number(row[column] === Level.Floating));
    }
    const further = columns.map((column) => releaseOf.get(pins[column])!);
    return { ...event, pins: Int32Array.from([...pins, ...further]), values: Uint8Array.from(levels) };
  };
  return (block) =>
    twoWay.length === 0
      ? block
      : { ...block, runs: block.runs.map((run) => ({ ...run, events: run.events.map(widened) })) };
}
