// The chains as a person would draw them: every flip-flop and latch in a row, and the pieces of those that do not work.
import { NONE } from "@atspeed/design";
import { input } from "@atspeed/design/logic";
import { type Access, offChain } from "../protocol/access.js";
import { bitsOnChains } from "../protocol/chains.js";
import type { Clocking } from "../protocol/clocks.js";
import type { Mode } from "../protocol/mode.js";
import type { Bit, Structure } from "../protocol/structure.js";

/** A chain that works, or a run of scan cells that are wired to each other and are on none. */
export interface ScanPath {
  readonly works: boolean;
  /** Absent where a piece starts or ends inside the chip. */
  readonly scanIn?: string;
  readonly scanOut?: string;
  /** In the order in which they shift, lock-up latches included. */
  readonly cells: readonly PathCell[];
}

export interface PathCell {
  readonly name: string;
  /** Its instance in the flat netlist, and its place among that cell's states. */
  readonly instance: number;
  readonly state: number;
  readonly kind: "flip-flop" | "latch";
  /** The port and edge that clock or open it while the chip shifts. Absent if not every pulse of one port does. */
  readonly clock?: { readonly port: string; readonly edge: "rise" | "fall" };
}

export function scanPaths(access: Access): ScanPath[] {
  const { structure, nearest } = access;
  const chains = access.chains.map(({ scanIn, scanOut, stages }) => ({
    works: true,
    scanIn: structure.portName(scanIn),
    scanOut: scanOut.name,
    cells: stages.map(({ bit, clocking }) => pathCell(structure, bit, clocking)),
  }));
  if (!nearest) return chains;

  const { clocks } = nearest;
  const outputs = structure.flat.ports.filter(({ direction }) => direction !== "input");
  const shownAt = new Map(outputs.map(({ name, net }) => [clocks.mode.origin(net).node, name]));
  const pieces = brokenRuns(access).map((run) => {
    const source = wiredFrom(clocks.mode, run[0]);
    return {
      works: false,
      scanIn: clocks.mode.isPort(source) ? structure.portName(source) : undefined,
      scanOut: shownAt.get(run[run.length - 1].node),
      cells: run.map((bit) => pathCell(structure, bit, clocks.of(bit))),
    };
  });
  return [...chains, ...pieces];
}

function pathCell(structure: Structure, bit: Bit, clocking?: Clocking): PathCell {
  const cell = {
    name: structure.bitName(bit),
    instance: bit.instance,
    state: bit.index,
    kind: bit.state.kind,
  };
  if (clocking?.gates.length !== 0) return cell;
  return {
    ...cell,
    clock: { port: structure.portName(clocking.port), edge: clocking.falling ? "fall" : "rise" },
  };
}

/** The cells that are on no chain, in runs that are wired from one to the next. */
export function brokenRuns(access: Access): Bit[][] {
  const loose = new Set(offChain(access));
  if (!access.nearest || loose.size === 0) return [];
  const { mode } = access.nearest.clocks;
  const onChain = bitsOnChains(access.chains);

  // A set also visits what is added on the way: here, the latches and plain flip-flops between the scan cells.
  const next = new Map<Bit, Bit>();
  for (const bit of loose) {
    const before = access.structure.bitAt(wiredFrom(mode, bit));
    if (!before || onChain.has(before) || next.has(before)) continue;
    if (!loose.has(before) && wiredFrom(mode, before) === NONE) continue;
    next.set(before, bit);
    loose.add(before);
  }

  // What is left after the runs that have a head are rings, which may be cut anywhere.
  const followers = new Set(next.values());
  const heads = [...loose].filter((bit) => !followers.has(bit));
  const runs: Bit[][] = [];
  for (const head of [...heads, ...loose]) {
    const run: Bit[] = [];
    for (let bit: Bit | undefined = head; bit && loose.delete(bit); bit = next.get(bit)) run.push(bit);
    if (run.length > 0) runs.push(run);
  }
  return runs;
}

/** The node that a cell takes while the chip shifts, or that its scan input is wired to if it does not shift. */
export function wiredFrom(mode: Mode, { instance, state: { data, scan } }: Bit): number {
  const isStuck = scan && mode.valueOf(instance, input(scan.enablePin)) !== scan.shiftsAt;
  return mode.trace(instance, isStuck ? input(scan.inPin) : data)?.node ?? NONE;
}
