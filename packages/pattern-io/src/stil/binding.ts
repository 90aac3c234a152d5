// Matches the signals and chains that a STIL file declares with those of the design.
import type { Place } from "@atspeed/circuit";
import { quote } from "@atspeed/text";
import { FIRST_STIL_SOURCE } from "../earlier.js";
import type { Chain, Channel, Wiring } from "../tester/wiring.js";
import { type Choice, declaredChain, type DeclaredChain, type Definitions } from "./definitions.js";
import { signalName } from "./names.js";
import type { SignalPin } from "./run-builder.js";
import type { Signals } from "./signals.js";
import { entriesOf, refuse } from "./syntax.js";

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

/** The pin of each signal that is one. `place` is that of the pattern, for a signal that is missing. */
export function bindSignals({ channels }: Wiring, signals: Signals, place: Place): Map<number, SignalPin> {
  const pinOf = portFinder(channels);
  const bound = new Map<number, SignalPin>();
  const used = new Set<number>();
  signals.names.forEach((name, signal) => {
    const pin = pinOf(name);
    if (pin === undefined && signals.optional.has(signal)) return;
    if (pin === undefined || used.has(pin)) {
      const problem =
        pin === undefined ? `the design has no port ${quote(name)}` : `${quote(name)} is declared twice`;
      refuse(problem, REMEDY, signals.declarations[signal]);
    }
    used.add(pin);
    bound.set(signal, { pin, direction: channels[pin].direction });
  });

  const isNeeded = ({ role, driven }: Channel): boolean =>
    role === "data" ? driven : role === "clock" || role.startsWith("scan-");
  const missing = channels.find((channel, pin) => isNeeded(channel) && !used.has(pin));
  if (!missing) return bound;
  refuse(`the file has no signal for port ${quote(missing.name)}`, REMEDY, signals.declarations[0] ?? place);
}

/** How a declared chain differs from the one that was traced from its scan input, if it does. */
function chainDifference(
  { scanIn, scanOut, length }: DeclaredChain,
  chain: Chain | undefined,
): string | undefined {
  if (scanIn === undefined) return undefined;
  const from = quote(scanIn);

  if (!chain) return `no scan chain of the design starts at ${from}`;
  if (scanOut !== undefined && portFinder([chain.scanOut])(scanOut) === undefined)
    return `the chain from ${from} ends at ${quote(scanOut)} here, and at ${quote(chain.scanOut.name)} in the design`;
  if (length !== undefined && length !== chain.cells.length)
    return `the chain from ${from} has ${quote(String(length))} cells here, and ${chain.cells.length} in the design`;
  return undefined;
}

export function checkChains(definitions: Definitions, choice: Choice, { chains }: Wiring): void {
  // Such a file may be wrong about a chain, and the replay then shows which of its values fail.
  const sources = definitions.blocks("Header").flatMap((header) => entriesOf(header, "Source"));
  if (sources.some(({ words }) => words[1] === FIRST_STIL_SOURCE)) return;

  const chainFrom = portFinder(chains.map(({ scanIn }) => scanIn));
  for (const structure of definitions.chosen("ScanStructures", choice("ScanStructures"))) {
    for (const statement of entriesOf(structure, "ScanChain")) {
      const declared = declaredChain(statement);
      const problem = chainDifference(declared, chains[chainFrom(declared.scanIn ?? "") ?? -1]);
      if (problem) refuse(problem, REMEDY, statement);
    }
  }
}
