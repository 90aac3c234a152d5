// Expands the live cells of a netlist to the gates of a circuit.
import { type BuilderOptions, type Circuit, NetKind } from "@atspeed/circuit";
import { isCombinational, NONE, type PortBit } from "@atspeed/design";
import type { ClockGate } from "../protocol/clocks.js";
import type { Bit } from "../protocol/structure.js";
import type { DesignChain } from "../scan-design.js";
import { type EmittedBus, emitBus, type TesterDrive } from "./buses.js";
import { Expander, type Root } from "./expander.js";
import { FlipFlopEmitter } from "./flip-flops.js";
import type { Liveness } from "./liveness.js";

export interface Emitted {
  readonly circuit: Circuit;
  /** Per instance of the circuit's cell map, its instance in the flat netlist. */
  readonly instances: Int32Array;
  /** The nets that must be 0 for no bus to be in contention. A bus with an unknown enable has none. */
  readonly contention: readonly number[];
  /** Per two-way port, the input that releases it. */
  readonly releases: ReadonlyMap<PortBit, number>;
  /** The circuit's nets for those of `EmitOptions.wanted` that it has. */
  readonly found: ReadonlyMap<number, number>;
  readonly spareUnknown?: number;
}

interface EmitOptions extends BuilderOptions {
  readonly chains: readonly DesignChain[];
  /** Nets of the netlist. */
  readonly wanted: readonly number[];
  /** Adds an unknown net that nothing reads. */
  readonly spareUnknown: boolean;
  /** Whether the enable of a clock gate can be unknown in some capture. */
  readonly mayBeUnknown: (gate: ClockGate) => boolean;
}

/** The flip-flops of the circuit follow its inputs, in the order of the plan. */
export function flipFlopNets({ plan, roles, model }: Liveness): Map<Bit, number> {
  let inputCount = 0;
  for (const [port, { role }] of roles) {
    if (role === "data") inputCount += model.isInput(port) ? 1 : model.twoWayPort(port.net) === port ? 2 : 0;
  }
  return new Map([...plan.scanned.keys()].map((bit, at) => [bit, inputCount + at]));
}

export function emitCircuit(live: Liveness, options: EmitOptions): Emitted {
  const { flat, plan, model } = live;
  const expander = new Expander(flat, live.hasCells, options);
  const { builder, nets } = expander;

  const testerDrives = emitInputs(live, expander);
  const flipFlops = new FlipFlopEmitter(live, expander, options.mayBeUnknown);
  const buses = new Map<number, EmittedBus>();
  const hasScanned = new Set([...plan.scanned.keys()].map(({ instance }) => instance));

  for (const [port, drive] of testerDrives) {
    const bus = model.busOf(port.net);
    if (bus) buses.set(port.net, emitBus(expander, port.net, bus, drive));
  }
  for (const [port, { role }] of live.roles) {
    if (model.isInput(port) || role !== "data") continue;
    builder.output(port.name, {
      net: buses.get(port.net)?.shown ?? nets.of(port.net, port.line),
      line: port.line,
    });
  }
  for (let instance = 0; instance < flat.cells.length; instance++) {
    if (flat.cells[instance].states.length > 0 && hasScanned.has(instance)) flipFlops.emit(instance);
    else emitCell(live, expander, instance, buses);
  }

  if (live.toleratesUndriven) {
    live.nets.forEach((isLive, net) => isLive && flat.driver[net] === NONE && builder.unknown(nets.of(net)));
  }
  const spare = options.spareUnknown ? expander.unknown(flat.top.name) : undefined;
  const chained = options.chains.length > 0 ? [...flipFlopNets(live)] : [];
  const handles = new Map(chained.map(([bit, net]) => [net, flipFlops.netOf(bit)!]));
  for (const chain of options.chains) emitChain(expander, chain, handles);

  const wanted = options.wanted.filter((net) => nets.has(net));
  const circuit = builder.build();
  let ids: Map<string, number> | undefined;
  const idOf = (handle: number): number =>
    (ids ??= new Map(circuit.netNames.map((name, net) => [name, net]))).get(builder.nameOf(handle))!;

  const isTainted = buses.size > 0 ? dependsOnUnknown(circuit) : undefined;
  return {
    circuit,
    instances: expander.instances.items.subarray(0, expander.instances.length),
    contention: [...buses.values()].flatMap(({ contention, enables }) =>
      contention === undefined || enables.some((enable) => isTainted?.[idOf(enable)])
        ? []
        : [idOf(contention)],
    ),
    releases: new Map([...testerDrives].map(([port, { released }]) => [port, idOf(released)])),
    found: new Map(wanted.map((net) => [net, idOf(nets.of(net))])),
    spareUnknown: spare === undefined ? undefined : idOf(spare),
  };
}

function emitInputs(
  { model, nets: isLive, roles }: Liveness,
  { builder, nets }: Expander,
): Map<PortBit, TesterDrive> {
  const testerDrives = new Map<PortBit, TesterDrive>();
  for (const [port, { role, value }] of roles) {
    const origin = { line: port.line };
    if (role === "data" && model.twoWayPort(port.net) === port) {
      const level = nets.rename(port.net, port.name);
      const released = nets.derived(level, "released");
      builder.input(level, origin).input(released, origin);
      nets.rename(port.net, nets.derivedName(level, "pad"));
      testerDrives.set(port, { level, released });
    }
    if (!model.isInput(port) || (role !== "data" && !isLive[port.net])) continue;

    const net = nets.rename(port.net, port.name);
    if (role === "data") builder.input(net, origin);
    else if (role === "clock" || value === undefined) builder.unknown(net, origin);
    else builder.constant(net, value, origin);
  }
  return testerDrives;
}

function emitCell(
  live: Liveness,
  expander: Expander,
  instance: number,
  buses: Map<number, EmittedBus>,
): void {
  const { flat, model, plan } = live;
  const { builder, nets } = expander;
  const cell = flat.cells[instance];
  const roots: Root[] = [];
  let key = "";
  let isPlain = isCombinational(cell);

  for (const { pin, floats } of cell.outputs) {
    const net = flat.netOn(instance, pin);
    if (net === NONE || !live.nets[net] || flat.driver[net] !== instance || buses.has(net)) continue;
    const port = floats && plan.access.structure.portOn.get(net);
    if (port && model.isInput(port)) continue;

    const formula = model.functionOf(net);
    const bus = formula ? undefined : model.busOf(net);
    if (formula) {
      roots.push({ net: nets.of(net), formula, port: cell.pins[pin] });
      isPlain &&= !model.opened.has(net);
      if (cell.outputs.length > 1) key += `${pin} `;
    } else if (bus) buses.set(net, emitBus(expander, net, bus));
    else if (model.cuts.get(net) === "constant")
      builder.constant(nets.of(net), plan.capture.levelOf(net) ?? 0);
    else builder.unknown(nets.of(net), expander.origin(instance, cell.pins[pin]));
  }

  if (roots.length === 0) return;
  if (isPlain) expander.expand(instance, roots, undefined, key);
  else expander.expand(instance, roots, () => expander.unknown(roots[0].net));
}

/** A cell that is not in the circuit can be loaded with anything, so it acts as a scan input. */
function emitChain(
  { builder }: Expander,
  { cells }: DesignChain,
  handles: ReadonlyMap<number, number>,
): void {
  let run: { net: number; inverted: boolean }[] = [];
  for (const { flipFlop, inverted } of [...cells, { flipFlop: undefined, inverted: false }]) {
    if (flipFlop !== undefined) run.push({ net: handles.get(flipFlop)!, inverted });
    else if (run.length > 0) {
      builder.scanChain(run);
      run = [];
    }
  }
}

function dependsOnUnknown({ kind, fanin, pinGate }: Circuit): Uint8Array {
  const depends = kind.map((each) => Number(each === NetKind.Unknown));
  fanin.forEach((net, pin) => (depends[pinGate[pin]] |= depends[net]));
  return depends;
}
