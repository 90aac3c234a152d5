// Matches the signals and chains that a STIL file declares with those of the design.
import { InputError } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import type { Channel, Wiring } from "../tester/wiring.js";
import { stilName } from "./names.js";
import type { Signals } from "./signals.js";
import { type Statement, unquote } from "./syntax.js";

const REMEDY = "Check that the patterns were made for this netlist and top module";

/** The signal of each channel that the file has. `line` is that of the pattern, for a signal that is missing. */
export function bindSignals(
  { channels }: Wiring,
  signals: Signals,
  file: string | undefined,
  line: number,
): Map<Channel, number> {
  const spellings = [(name: string) => `\\${name}`, (name: string) => name, stilName];
  const byName = new Map(
    spellings.flatMap((spelt) => channels.map((channel) => [spelt(channel.name), channel] as const)),
  );
  const bound = new Map<Channel, number>();
  signals.names.forEach((name, signal) => {
    const channel = byName.get(name) ?? byName.get(name.trim());
    if (channel) return void bound.set(channel, signal);
    throw new InputError(`the design has no port ${quote(name)}`, REMEDY, {
      file,
      line: signals.lines[signal],
    });
  });
  const isNeeded = ({ role, driven }: Channel): boolean =>
    role === "data" ? driven : role === "clock" || role.startsWith("scan-");
  const missing = channels.find((channel) => isNeeded(channel) && !bound.has(channel));
  if (!missing) return bound;
  throw new InputError(`the file has no signal for port ${quote(missing.name)}`, REMEDY, {
    file,
    line: signals.lines[0] ?? line,
  });
}

export function checkChain({ words, line, block = [] }: Statement, { chains }: Wiring, file?: string): void {
  const field = (keyword: string): string | undefined =>
    block.find((entry) => entry.words[0] === keyword)?.words[1];
  const [scanIn, scanOut, length] = [field("ScanIn"), field("ScanOut"), field("ScanLength")];
  if (words[0] !== "ScanChain" || !scanIn) return;
  const names = (channel: Channel, word: string): boolean =>
    [channel.name, stilName(channel.name)].includes(unquote(word));
  const chain = chains.find((candidate) => names(candidate.scanIn, scanIn));
  const fail = (problem: string): never => {
    throw new InputError(problem, REMEDY, { file, line });
  };
  const from = quote(unquote(scanIn));
  if (!chain) fail(`no scan chain of the design starts at ${from}`);
  else if (scanOut && !names(chain.scanOut, scanOut)) {
    fail(
      `the chain from ${from} ends at ${quote(unquote(scanOut))} here, and at ${quote(chain.scanOut.name)} in the design`,
    );
  } else if (length && Number(length) !== chain.cells.length) {
    fail(`the chain from ${from} has ${quote(length)} cells here, and ${chain.cells.length} in the design`);
  }
}
