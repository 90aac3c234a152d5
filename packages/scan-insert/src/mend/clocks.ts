// Every flip-flop to scan must get a port's pulses in test mode. Its clock is followed back through buffers and clock
// gates. The gates are opened while the chip shifts. Where the way ends at logic or at another flip-flop, a multiplexer
// brings in the test clock there, so that the tree behind it is kept.
import { isCombinational, NONE } from "@atspeed/design";
import { constant } from "@atspeed/design/logic";
import { decidingPin, gatedClockPin, isSameFunction, literalOf, withLevels } from "../cells/functions.js";
import type { Signal } from "../edit/hierarchy.js";
import type { View } from "../view.js";
import type { Work } from "../work.js";
import { groupBy, interpose, type Root, rootOf } from "./roots.js";

interface Way extends Root {
  readonly gates: readonly number[];
  /** The level at which the root must rest for these gates. */
  readonly rest?: number;
}

/** The ports that clock flip-flops which are to be scanned, the one with the most first. */
export function clockPortsOf(work: Work, view: View): string[] {
  return clockTrees(work, view).flatMap(([{ net }]) => portAt(work, view, net) ?? []);
}

/** Gives every derived clock the test clock. Returns the clock gates, which are yet to be opened. */
export function bypassClocks(work: Work, view: View, testClock: Signal): number[] {
  const { editor, pins } = work;
  const { flat } = view;
  const trees = clockTrees(work, view);

  for (const tree of trees.filter(([{ net }]) => portAt(work, view, net) === undefined)) {
    const ways = belowDataReaders(view, tree);
    const mostFall = 2 * ways.filter(({ inverted }) => inverted).length > ways.length;
    const inverted = (ways.find(({ rest }) => rest !== undefined)?.rest ?? Number(mostFall)) === 1;
    interpose(
      editor,
      view,
      ways.map(({ reader }) => reader),
      (derived) => {
        const clock = inverted ? editor.complement(derived.scope, testClock) : testClock;
        return editor.gate(derived.scope, "scan_clock", "mux", [derived, clock, pins.testMode]);
      },
    );
    const [{ net, reader }] = ways;
    work.mends.push({
      kind: "clock-bypassed",
      at: net === NONE ? flat.instanceName(reader.instance) : flat.netName(net),
    });
  }
  return [...new Set(trees.flat().flatMap(({ gates }) => gates))];
}

/** The ways back from the flip-flops, by the net at which they end. The largest tree comes first. */
function clockTrees(work: Work, view: View): Way[][] {
  const { flat, structure } = view;
  const ways = structure.flipFlops.flatMap(({ instance, state }) => {
    const clock = literalOf(state.clock);
    return clock && work.isToScan(flat.instanceName(instance))
      ? [wayBack(view, instance, clock.index, clock.inverted)]
      : [];
  });
  return groupBy(ways, ({ net }) => net).sort((a, b) => b.length - a.length);
}

/** The port on a net, if the tester may pulse it. */
function portAt({ pins }: Work, { structure, mode }: View, net: number): string | undefined {
  if (net === NONE || !mode.isPort(net) || mode.levelOf(net) !== undefined) return undefined;
  const { name } = structure.portOn.get(net)!;
  return pins.taken.includes(name) ? undefined : name;
}

/**
 * The first buffers of a derived clock may feed logic too, as when a divider takes its own output back. The multiplexer
 * then goes behind them, so that this logic keeps its signal. It goes no further than the tree's first fork: a test
 * clock that entered at several depths would have skew.
 */
function belowDataReaders({ flat, structure, mode }: View, tree: readonly Way[]): readonly Way[] {
  let [best, ways] = [tree, tree];
  const gates = new Set(tree.flatMap((way) => way.gates));

  while (ways.every(({ reader }) => reader.instance === ways[0].reader.instance)) {
    const { instance } = ways[0].reader;
    const cell = flat.cells[instance];
    if (!isCombinational(cell) || cell.outputs.length !== 1) break;

    const net = flat.netOn(instance, cell.outputs[0].pin);
    const { inverted } = mode.wireInto(net)!;
    ways = ways.map((way) => ({
      ...way,
      net,
      inverted: way.inverted !== inverted,
      rest: way.rest === undefined ? undefined : way.rest ^ Number(inverted),
      reader: way.passed.at(-2)!,
      passed: way.passed.slice(0, -1),
    }));

    const ofClock = new Set([instance, ...gates, ...ways.map(({ reader }) => reader.instance)]);
    const isOutput = flat.ports.some((port) => port.net === net);
    if (isOutput || structure.usersOf(net).some((user) => !ofClock.has(user))) best = ways;
  }
  return best;
}

function wayBack(view: View, instance: number, pin: number, inverted: boolean): Way {
  const { flat, mode } = view;
  const first = rootOf(view, { instance, pin });
  let way: Way = { ...first, inverted: first.inverted !== inverted, gates: [] };

  for (;;) {
    const gate = way.net === NONE ? NONE : flat.driver[way.net];
    const gated = gate >= 0 && !way.gates.includes(gate) ? gatedClockPin(flat.cells[gate]) : undefined;
    if (!gated || (way.rest ?? gated.rest) !== gated.rest || !openingPin(view, gate)) return way;

    // Ports rest low, so a gate that needs its port to rest high is bypassed with all before it.
    const before = rootOf(view, { instance: gate, pin: gated.pin });
    const rest = gated.rest ^ Number(before.inverted);
    if (before.net === NONE || (rest === 1 && mode.isPort(before.net))) return way;
    way = { ...before, inverted: way.inverted !== before.inverted, gates: [...way.gates, gate], rest };
  }
}

/** The pin, and its level, that makes a gate pass every pulse as it comes. */
function openingPin({ flat }: View, gate: number): [pin: number, level: 0 | 1] | undefined {
  const cell = flat.cells[gate];
  const { pin, rest } = gatedClockPin(cell)!;
  const formula = cell.outputs[0].formula!;
  const passesAt = [1, 0].find((stored) =>
    isSameFunction(
      withLevels(
        formula,
        new Map([
          [pin, 1 - rest],
          [cell.pins.length, stored],
        ]),
      ),
      constant(1 - rest),
    ),
  );
  return passesAt === undefined ? undefined : decidingPin(cell.states[0].data, passesAt, cell.testPin);
}

/** Makes a clock gate pass every pulse while `enable` is 1. */
export function openGate(work: Work, view: View, gate: number, enable: Signal): void {
  const { editor, pins } = work;
  const [pin, level] = openingPin(view, gate)!;
  const placed = editor.placed(view.flat, gate);
  const isTiedOff =
    view.mode.levelOf(view.structure.nodeOf(gate, pin)) === 1 - level && pins.existing.length === 0;
  const signal = isTiedOff ? undefined : editor.signalOn(placed, pin);

  editor.connect(placed, pin, editor.forced(placed.scope, "scan_gate", signal, enable, level));
  work.mends.push({ kind: "clock-gate-opened", at: view.flat.instanceName(gate) });
}

/** For a design in which no port clocks a flip-flop. */
export function addTestClock({ pins, clockPorts }: Work, { flat }: View): Signal {
  const existing = pins.existing.find(({ role }) => role === "clock")?.name ?? pins.shared?.clock;
  if (existing === undefined && pins.shared)
    throw flat.netlist.error(
      "no port clocks a flip-flop, so there is no test clock",
      "Name one among the shared pins",
    );

  const clock = existing === undefined ? pins.add("test_clock", "input") : pins.port(existing);
  clockPorts.add(clock.scope.module.bitName(clock.bit));
  return clock;
}
