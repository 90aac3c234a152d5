import { quote, someOf } from "@atspeed/text";
import type { SetupCycle } from "../scan-design.js";
import type { Structure } from "./structure.js";

/** Overrides for what is otherwise found by tracing. All names are ports of the top module. */
export interface ScanOptions {
  /** The only clocks that the tester can pulse. */
  readonly clocks?: readonly string[];
  /** Per clock, its level between pulses. */
  readonly rests?: ReadonlyMap<string, 0 | 1>;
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
  /** Cycles that bring the chip into its test mode. */
  readonly setup?: readonly SetupCycle[];
  /** Trace no chains, and take every flip-flop as scanned. */
  readonly assumeFullScan?: boolean;
}

/** The net of a port that the user named. */
export function portNet(
  { flat, portOn }: Structure,
  name: string,
  direction: "input" | "output" = "input",
): number {
  const fitting = flat.ports.filter((port) => port.direction === direction || port.direction === "inout");
  const found = fitting.find((port) => port.name === name);
  if (found && (direction === "output" || portOn.has(found.net))) return found.net;

  const remedy = `Name one of ${someOf(fitting.map((port) => port.name))}`;
  throw flat.top.netlist.error(`module ${quote(flat.top.name)} has no ${direction} ${quote(name)}`, remedy);
}

/** The nets of the inputs that the user named, or undefined if there are none. */
export function namedInputs(structure: Structure, names?: readonly string[]): Set<number> | undefined {
  return names?.length ? new Set(names.map((name) => portNet(structure, name))) : undefined;
}
