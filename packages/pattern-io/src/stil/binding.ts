// Matches the signals and chains that a STIL file declares with those of the design.
import { InputError } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import { FIRST_STIL_SOURCE } from "../earlier.js";
import type { Chain, Channel, Wiring } from "../tester/wiring.js";
import { declaredChain, type DeclaredChain, type Definitions, entriesOf } from "./definitions.js";
import { signalName } from "./names.js";
import type { SignalPin } from "./run-builder.js";
import type { Signals } from "./signals.js";

const REMEDY = "Check that the patterns were made for this netlist and top module";

/** Finds the port that a signal stands for: its place among the names. */
function portFinder(ports: readonly { readonly name: string }[]): (signal: string) => number | undefined {
  const spellings = [
    ({ name }: { name: string }) => `\\${name}`,
    ({ name }: { name: string }) => name,
    signalName,
  ];
  const byName = new Map(spellings.flatMap((spelt) => ports.map((port, pin) => [spelt(port), pin] as const)));
  return (signal) => byName.get(signal) ?? byName.get(signal.trim());
}

/** The pin of each signal that is one. `line` is that of the pattern, for a signal that is missing. */
export function bindSignals(
  { channels }: Wiring,
  signals: Signals,
  file: string | undefined,
  line: number,
): Map<number, SignalPin> {
  const pinOf = portFinder(channels);
  const bound = new Map<number, SignalPin>();
  const used = new Set<number>();
  signals.names.forEach((name, signal) => {
    const pin = pinOf(name);
    if (pin === undefined && signals.optional.has(signal)) return;
    if (pin === undefined || used.has(pin)) {
      const problem =
        pin === undefined ? `the design has no port ${quote(name)}` : `${quote(name)} is declared twice`;
      throw new InputError(problem, REMEDY, { file, line: signals.lines[signal] });
    }
    used.add(pin);
    bound.set(signal, { pin, direction: channels[pin].direction });
  });

  const isNeeded = ({ role, driven }: Channel): boolean =>
    role === "data" ? driven : role === "clock" || role.startsWith("scan-");
  const missing = channels.find((channel, pin) => isNeeded(channel) && !used.has(pin));
  if (!missing) return bound;
  throw new InputError(`the file has no signal for port ${quote(missing.name)}`, REMEDY, {
    file,
    line: signals.lines[0] ?? line,
  });
}

/** How a declared chain differs from those that were traced, if it does. */
function chainDifference(
  { scanIn, scanOut, length }: DeclaredChain,
  traced: readonly Chain[],
): string | undefined {
  if (scanIn === undefined) return undefined;
  const names = (port: Channel, signal: string): boolean => portFinder([port])(signal) !== undefined;
  const chain = traced.find((candidate) => names(candidate.scanIn, scanIn));
  const from = quote(scanIn);

  if (!chain) return `no scan chain of the design starts at ${from}`;
  if (scanOut !== undefined && !names(chain.scanOut, scanOut))
    return `the chain from ${from} ends at ${quote(scanOut)} here, and at ${quote(chain.scanOut.name)} in the design`;
  if (length !== undefined && length !== chain.cells.length)
    return `the chain from ${from} has ${quote(String(length))} cells here, and ${chain.cells.length} in the design`;
  return undefined;
}

export function checkChains(definitions: Definitions, { chains }: Wiring): void {
  // Such a file may be wrong about a chain, and the replay then shows which of its values fail.
  const sources = definitions.blocks("Header").flatMap((header) => entriesOf(header, "Source"));
  if (sources.some(({ words }) => words[1] === FIRST_STIL_SOURCE)) return;

  const structures = definitions.inForce("ScanStructures", definitions.chosenByBursts("ScanStructures"));

  for (const chain of structures.flatMap((structure) =>
    entriesOf(structure, "ScanChain").map(declaredChain),
  )) {
    const problem = chainDifference(chain, chains);
    if (problem) throw new InputError(problem, REMEDY, { file: definitions.file, line: chain.line });
  }
}
