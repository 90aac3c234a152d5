// While the chip shifts, the data of a cell on a chain reduces to a wire from the cell before it. That holds for
// scan cells, for a multiplexer before a plain flip-flop, for lock-up latches, and for a shift register that needs
// none of these. A chain is a run of such wires from an input to an output, with every cell on an ungated clock.
import type { PortBit } from "@atspeed/design";
import type { Clocking, Clocks } from "./clocks.js";
import type { Wire } from "./mode.js";
import { namedInputs, portNet, type ScanOptions } from "./options.js";
import type { Settled } from "./setup.js";
import type { Bit } from "./structure.js";

/** A flip-flop or latch that gets every shift pulse and no reset, and takes a wire. */
export interface Stage {
  readonly bit: Bit;
  readonly clocking: Clocking;
  readonly feed: Wire;
}

export interface TracedChain {
  readonly scanIn: number;
  readonly scanOut: PortBit;
  /** From the scan input to the scan output. */
  readonly stages: readonly Stage[];
  readonly invertedOut: boolean;
}

/** What shifts in one mode. */
export interface Shifting {
  readonly clocks: Clocks;
  readonly settled: Settled;
  /** By node. */
  readonly stages: ReadonlyMap<number, Stage>;
  /** By node, for the stages that a scan input reaches: how many flip-flops lie up to there. */
  readonly depths: ReadonlyMap<number, number>;
  readonly chains: readonly TracedChain[];
}

const SCAN_OUT_NAME = /(^|_)(so|sout|scan_?o(ut)?(put)?)(_?\d*|\[\d+\])$/i;

export function isNamedScanOut({ name }: PortBit): boolean {
  return SCAN_OUT_NAME.test(name);
}

export function traceShifting(clocks: Clocks, settled: Settled, options: ScanOptions): Shifting {
  const stages = findStages(clocks);
  const depths = depthsFromInputs(clocks, stages, options);
  return { clocks, settled, stages, depths, chains: chainsToOutputs(clocks, stages, depths, options) };
}

export function flipFlopsOnChains(chains: readonly TracedChain[]): number {
  let count = 0;
  for (const { stages } of chains)
    for (const { bit } of stages) count += Number(bit.state.kind === "flip-flop");
  return count;
}

export function bitsOnChains(chains: readonly TracedChain[]): Set<Bit> {
  return new Set(chains.flatMap(({ stages }) => stages.map(({ bit }) => bit)));
}

/** The flip-flops that should be on a chain and are not. */
export function missingFrom({ clocks, chains, settled }: Shifting): Bit[] {
  const { structure } = clocks.mode;
  const onChain = bitsOnChains(chains);
  return structure.flipFlops.filter(
    (bit) => structure.isMeantForChain(bit) && !onChain.has(bit) && !settled.levels.has(bit.node),
  );
}

function findStages(clocks: Clocks): Map<number, Stage> {
  const { mode } = clocks;
  const { bits, flipFlops } = mode.structure;
  const clockPorts = new Set(flipFlops.map((bit) => clocks.of(bit)?.port));

  const stages = new Map<number, Stage>();
  for (const bit of bits) {
    const clocking = clocks.of(bit);
    // A port that opens latches and clocks no flip-flop is a data input.
    if (clocking?.gates.length !== 0 || !clockPorts.has(clocking.port) || !mode.isUnforced(bit)) continue;
    const feed = mode.trace(bit.instance, bit.state.data);
    if (feed && !clockPorts.has(feed.node)) stages.set(bit.node, { bit, clocking, feed });
  }
  return stages;
}

function depthsFromInputs(
  { mode }: Clocks,
  stages: Shifting["stages"],
  options: ScanOptions,
): Map<number, number> {
  const scanIns = namedInputs(mode.structure, options.scanIns);
  const weight = ({ bit }: Stage): number => Number(bit.state.kind === "flip-flop");
  const successors = new Map<number, Stage[]>();
  const depths = new Map<number, number>();

  for (const [node, stage] of stages) {
    const from = stage.feed.node;
    if (mode.isPort(from) && (scanIns?.has(from) ?? true)) depths.set(node, weight(stage));
    else if (!successors.get(from)?.push(stage)) successors.set(from, [stage]);
  }
  // Iterating a map also visits what is added on the way.
  for (const [node, depth] of depths)
    for (const next of successors.get(node) ?? []) depths.set(next.bit.node, depth + weight(next));
  return depths;
}

/** Where several outputs show cells of one chain, one with the name of a scan output ends it, or else the furthest. */
function chainsToOutputs(
  { mode }: Clocks,
  stages: Shifting["stages"],
  depths: Shifting["depths"],
  { scanOuts = [] }: ScanOptions,
): TracedChain[] {
  const { structure } = mode;
  for (const name of scanOuts) portNet(structure, name, "output");
  const ends = structure.flat.ports.flatMap((port) => {
    if (port.direction === "input" || (scanOuts.length > 0 && !scanOuts.includes(port.name))) return [];
    const shown = mode.origin(port.net);
    const depth = depths.get(shown.node);
    return depth ? [{ port, shown, depth, named: Number(isNamedScanOut(port)) }] : [];
  });
  ends.sort((a, b) => b.named - a.named || b.depth - a.depth);

  const chains: TracedChain[] = [];
  const taken = new Set<number>();
  for (const { port, shown } of ends) {
    const run: Stage[] = [];
    let node = shown.node;
    for (let stage = stages.get(node); stage && !taken.has(node); stage = stages.get(node)) {
      run.push(stage);
      node = stage.feed.node;
    }
    if (taken.has(node)) continue;

    for (const { bit } of run) taken.add(bit.node);
    taken.add(node);
    chains.push({ scanIn: node, scanOut: port, stages: run.reverse(), invertedOut: shown.inverted });
  }
  return chains.sort((a, b) => a.scanIn - b.scanIn);
}
