// Every flip-flop to scan must get a port's pulses in test mode. Its clock is followed back through buffers and clock
// gates. The gates are opened while the chip shifts. Where the way ends at logic or at another flip-flop, a multiplexer
// brings in the test clock there, so that the tree behind it is kept.
import { NONE } from "@atspeed/design";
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

/** Returns the test clock: the port that clocks the most flip-flops. */
export function mendClocks(work: Work, view: View): Signal {
  const { editor, pins } = work;
  const { flat, structure, mode } = view;
  const ways = structure.flipFlops.flatMap(({ instance, state }) => {
    const clock = literalOf(state.clock);
    return clock && work.isToScan(flat.instanceName(instance))
      ? [wayBack(view, instance, clock.index, clock.inverted)]
      : [];
  });

  const groups = groupBy(ways, ({ net }) => net).sort((a, b) => b.length - a.length);
  const isTaken = (net: number): boolean =>
    [pins.shared?.testMode, pins.shared?.scanEnable, ...(pins.shared?.scanIns ?? [])].includes(
      structure.portOn.get(net)?.name,
    );
  const isFromPort = ([{ net }]: Way[]): boolean =>
    net !== NONE && mode.isPort(net) && mode.levelOf(net) === undefined && !isTaken(net);
  for (const [{ net }] of groups.filter(isFromPort)) work.clockPorts.add(structure.portOn.get(net)!.name);

  const testClock = work.clockPorts.size > 0 ? pins.port([...work.clockPorts][0]) : addTestClock(work, view);
  for (const group of groups.filter((each) => !isFromPort(each))) {
    const mostFall = 2 * group.filter(({ inverted }) => inverted).length > group.length;
    const inverted = (group.find(({ rest }) => rest !== undefined)?.rest ?? Number(mostFall)) === 1;
    interpose(
      editor,
      view,
      group.map(({ reader }) => reader),
      (derived) => {
        const clock = inverted ? editor.complement(derived.scope, testClock) : testClock;
        return editor.gate(derived.scope, "scan_clock", "mux", [derived, clock, pins.testMode]);
      },
    );
    const [{ net, reader }] = group;
    work.mends.push({
      kind: "clock-bypassed",
      at: net === NONE ? flat.instanceName(reader.instance) : flat.netName(net),
    });
  }

  for (const gate of new Set(ways.flatMap(({ gates }) => gates))) openInShift(work, view, gate);
  return testClock;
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

function openInShift(work: Work, view: View, gate: number): void {
  const { editor, pins } = work;
  const [pin, level] = openingPin(view, gate)!;
  const placed = editor.placed(view.flat, gate);
  const isTiedOff =
    view.mode.levelOf(view.structure.nodeOf(gate, pin)) === 1 - level && pins.existing.length === 0;
  const signal = isTiedOff ? undefined : editor.signalOn(placed, pin);

  editor.connect(placed, pin, editor.forced(placed.scope, "scan_gate", signal, pins.scanEnable, level));
  work.mends.push({ kind: "clock-gate-opened", at: view.flat.instanceName(gate) });
}

function addTestClock({ pins, clockPorts }: Work, { flat }: View): Signal {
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
