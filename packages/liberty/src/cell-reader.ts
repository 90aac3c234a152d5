import { type Cell, type CellPower, type CellTiming, supplyLevel } from "@atspeed/design";
import { withScanHints } from "@atspeed/design/reader";
import { quote } from "@atspeed/text";
import { type Behaviour, BehaviourReader, hasFunction, isStorage } from "./behaviour.js";
import { statedClockGate, testPinOf } from "./clock-gate.js";
import { directionOf, type Pin, readPins } from "./pins.js";
import { readPower } from "./power.js";
import { scanPins } from "./scan-pins.js";
import { attribute, type Group, groupsOf } from "./syntax.js";
import type { TimingReader } from "./tables.js";

export function readCell(group: Group, timing: TimingReader): Cell {
  const [name] = group.names;
  const fail = (problem: string, at: Group): Error =>
    timing.syntax.error(
      `in cell ${quote(name)}, ${problem}`,
      `Correct the library, or use \`blackBoxes: ${name}\``,
      at.offset,
    );
  const common = {
    name,
    powerPins: groupsOf(group, "pg_pin").flatMap(({ names }) => names),
    area: timing.number(group, "area"),
  };
  if (isMacro(group)) {
    const pins = groupsOf(group, "pin").flatMap(({ names }) => names);
    return { ...common, origin: "box", pins, outputs: [], states: [] };
  }

  const all = readPins(group, timing.library, fail);
  const pins = [...all.byName.values()].filter(carriesSignal);
  const names = pins.map((pin) => pin.name);
  const { states, outputs } =
    statedBehaviour(group, pins) ?? new BehaviourReader(group, all, pins, fail).read();
  const buses = groupsOf(group, "bus").map(({ names: [bus] }): [string, number[]] => [
    bus,
    (all.vectors.get(bus) ?? []).map((member) => names.indexOf(member)).reverse(),
  ]);

  let tables: CellTiming | undefined;
  let power: CellPower | undefined;
  return {
    ...common,
    power: () => (power ??= readPower(group, names, timing)),
    origin: "library",
    pins: names,
    buses: buses.length > 0 ? new Map(buses.filter(([, members]) => !members.includes(-1))) : undefined,
    outputs,
    states: withScanHints(states, pins.length, scanPins("enable", group, pins), scanPins("in", group, pins)),
    testPin: testPinOf(pins),
    dontUse: NOT_FOR_LOGIC.some((name) => attribute(group, name) === "true") || undefined,
    get timing() {
      return (tables ??= timing.read(pins, all));
    },
  };
}

const NOT_FOR_LOGIC = ["dont_use", "is_isolation_cell", "is_level_shifter", "always_on", "pad_cell"];

/** A memory, or a block with buses and no function at all. */
function isMacro(cell: Group): boolean {
  const statesFunction = (group: Group): boolean =>
    hasFunction({ name: "", group }) || group.groups.some(statesFunction);
  const hasVectors = cell.groups.some(({ type }) => type === "bus" || type === "bundle");
  return groupsOf(cell, "memory").length > 0 || (hasVectors && !statesFunction(cell));
}

function carriesSignal(pin: Pin): boolean {
  const direction = directionOf(pin);
  return direction === "output" || (direction !== "internal" && supplyLevel(pin.name) === undefined);
}

/** For a clock gate that the library does not describe in full. Its other outputs are unknown. */
function statedBehaviour(cell: Group, pins: readonly Pin[]): Behaviour | undefined {
  if (!attribute(cell, "clock_gating_integrated_cell")?.startsWith("latch_")) return undefined;

  const outputPins = [...pins.keys()].filter((pin) => directionOf(pins[pin]) === "output");
  const stores = cell.groups.some((group) => isStorage(group) || group.type === "statetable");
  if (stores && outputPins.some((pin) => hasFunction(pins[pin]))) return undefined;

  const stated = statedClockGate(cell, pins);
  return {
    states: stated?.states ?? [],
    outputs: outputPins.map((pin) => stated?.outputs.find((output) => output.pin === pin) ?? { pin }),
  };
}
