import { type FlatNetlist, FROM_OUTSIDE, supplyLevel } from "@atspeed/design";
import { type Formula, input, notIf } from "@atspeed/design/logic";
import { quote, someOf } from "@atspeed/text";
import { Mode } from "./mode.js";
import type { PortRole } from "../scan-design.js";
import { flipFlopOf } from "../storage.js";

/** Overrides for what is otherwise found by tracing. All names are ports of the top module. */
export interface ScanOptions {
  /** The only clocks that the tester can pulse. */
  readonly clocks?: readonly string[];
  /** The clocks whose flip-flops are tested. By default, all. */
  readonly domains?: readonly { readonly port: string; readonly edge?: "rise" | "fall" }[];
  /** Per reset, its active value. */
  readonly resets?: ReadonlyMap<string, 0 | 1>;
  /** Per scan enable, its value during shift. */
  readonly scanEnables?: ReadonlyMap<string, 0 | 1>;
  /** Ports that have one value all through the test, such as a test mode. */
  readonly ties?: ReadonlyMap<string, 0 | 1>;
  /** The only ports that chains start at. */
  readonly scanIns?: readonly string[];
  /** The only ports that chains end at. */
  readonly scanOuts?: readonly string[];
  /** Trace no chains, and take every flip-flop as scanned. */
  readonly assumeFullScan?: boolean;
}

export interface Control {
  readonly role: PortRole;
  /** During launch and capture. */
  readonly value: 0 | 1;
}

interface Controls {
  /** By net. */
  readonly ports: Map<number, Control>;
  readonly capture: Mode;
  /** Absent when there is no scan enable. */
  readonly shift?: Mode;
}

/** The net of a port that the user named. */
export function portNet(flat: FlatNetlist, name: string, direction: "input" | "output" = "input"): number {
  const fitting = flat.ports.filter((port) => port.direction === direction || port.direction === "inout");
  const found = fitting.find((port) => port.name === name);
  if (found && (direction === "output" || flat.driver[found.net] === FROM_OUTSIDE)) return found.net;
  const remedy = `Name one of ${someOf(fitting.map((port) => port.name))}`;
  throw flat.top.netlist.error(`module ${quote(flat.top.name)} has no ${direction} ${quote(name)}`, remedy);
}

/** Finds the ports that must be held so that no reset fires, no scan cell shifts and every clock gate can open. */
export function findControls(
  flat: FlatNetlist,
  flipFlops: readonly number[],
  options: ScanOptions,
): Controls {
  const ports = new Map<number, Control>();
  const hold = (role: PortRole, values: Iterable<readonly [number, 0 | 1]>): void => {
    for (const [net, value] of values) if (!ports.has(net)) ports.set(net, { role, value });
  };
  const given = (values: ScanOptions["ties"], flip: number): [number, 0 | 1][] =>
    [...(values ?? [])].map(([name, value]) => [portNet(flat, name), value ^ flip ? 1 : 0]);
  const modeOf = (shifting: boolean): Mode => {
    const flips = (role: PortRole): number => Number(shifting && role === "scan-enable");
    return new Mode(
      flat,
      new Map([...ports].map(([net, { role, value }]) => [net, value ^ flips(role) ? 1 : 0])),
    );
  };
  hold("held", given(options.ties, 0));
  hold("reset", given(options.resets, 1));
  hold("scan-enable", given(options.scanEnables, 1));
  for (const { name, net } of flat.ports) {
    const level = flat.supplies.has(net) && flat.driver[net] === FROM_OUTSIDE ? supplyLevel(name) : undefined;
    if (level !== undefined) hold("power", [[net, level]]);
  }

  const resets: { instance: number; formula: Formula }[] = [];
  const shifts: typeof resets = [];
  for (const instance of flipFlops) {
    const { reset, scan } = flipFlopOf(flat.cells[instance]) ?? {};
    if (reset && reset.op !== "constant") resets.push({ instance, formula: reset });
    if (scan) shifts.push({ instance, formula: notIf(!scan.shiftsAt, input(scan.enablePin)) });
  }
  if (!options.scanEnables?.size) hold("scan-enable", modeOf(false).portsNeeded(shifts, 0));
  hold("reset", modeOf(false).portsNeeded(resets, 0));
  if (![...ports.values()].some(({ role }) => role === "scan-enable"))
    return { ports, capture: modeOf(false) };

  const testPins = flat.cells.flatMap(({ clockGate }, instance) =>
    clockGate?.testPin === undefined ? [] : [{ instance, formula: input(clockGate.testPin) }],
  );
  hold("held", modeOf(true).portsNeeded(testPins, 1));
  return { ports, capture: modeOf(false), shift: modeOf(true) };
}
