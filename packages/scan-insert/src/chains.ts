// The flip-flops are put in one row and cut into chains of equal length. Falling edges come first, since a cell that
// took the later edge after one that took the earlier would copy it. Within an edge the row goes clock by clock, and in
// the order of the netlist, which keeps a module's cells together.
import { type Bit, Clocks } from "@atspeed/scan/tracing";
import { counted, someOf } from "@atspeed/text";
import { literalOf } from "./cells/functions.js";
import type { Signal } from "./edit/hierarchy.js";
import { ScanCells } from "./scan-cells.js";
import type { View } from "./view.js";
import type { Work } from "./work.js";

const CELLS_PER_CHAIN = 500;

interface Clocked {
  readonly bit: Bit;
  readonly port: number;
  readonly falling: boolean;
}

interface Stitching {
  /** How many chains. */
  readonly wanted?: number;
  /** The scan enables of the launch groups, and the test cells that steer them. */
  readonly groups: readonly Signal[];
  readonly steady: ReadonlySet<string>;
}

/** `view` is the design while it shifts. Returns the lengths of the chains, and how many cells got a multiplexer. */
export function stitchChains(
  work: Work,
  view: View,
  { wanted, groups, steady }: Stitching,
): { lengths: number[]; multiplexed: number } {
  const { pins } = work;
  const cells = new ScanCells(work, view);
  const row = rowOf(work, view, cells);
  const most = Math.min(row.length, pins.shared?.scanIns.length ?? Infinity);
  const count = Math.min(
    most,
    wanted ?? pins.shared?.scanIns.length ?? Math.ceil(row.length / CELLS_PER_CHAIN),
  );
  if (wanted !== undefined && count < wanted)
    work.warn(`there are cells or pins for ${counted(count, "chain")} only.`);

  // Neighbours are often the bits of one register, which read each other, so they go to different groups. A cell that
  // shifts at speed must follow one of its own clock and edge, and the other edge of its clock must not steer it.
  const steering = row.find(({ bit }) => steady.has(view.flat.instanceName(bit.instance)));
  const enableOf = ({ bit: { instance }, port, falling }: Clocked, at: number, before?: Clocked): Signal => {
    const { flat } = view;
    const mayJoin =
      before?.port === port &&
      before.falling === falling &&
      (port !== steering?.port || falling === steering.falling) &&
      flat.cells[instance].states.length === 1 &&
      !steady.has(flat.instanceName(instance));
    return mayJoin && groups.length > 0 ? groups[at % groups.length] : pins.scanEnable;
  };

  const onOutputs = new Set(view.flat.ports.map(({ net }) => view.mode.origin(net).node));
  const ends: Signal[] = [];
  const lengths = Array.from({ length: count }, (_, chain) => {
    const own = row.slice(
      Math.ceil((chain * row.length) / count),
      Math.ceil(((chain + 1) * row.length) / count),
    );
    let signal = pins.scanIn(chain, onOutputs.has(own.at(-1)!.bit.node));
    own.forEach((cell, at) => {
      const next = own.at(at + 1);
      // The latch takes the cell's clock pin by its name, so that is read before the cell is swapped.
      const lockUp =
        next && next.port !== cell.port && next.falling === cell.falling
          ? lockUpAfter(work, view, cell.bit)
          : undefined;
      signal = cells.stitch(cell.bit, signal, enableOf(cell, at, own[at - 1]));
      signal = lockUp?.(signal) ?? signal;
    });
    ends.push(signal);
    return own.length;
  });

  // A chain may end on a net that is a shared output itself, so the first of these must not move what a later one needs.
  const { top } = work.editor.hierarchy;
  const bits = ends.map((end) => work.editor.hierarchy.bitIn(top, end));
  const links = bits.map((bit) => (pins.shared ? linkFrom(work, { scope: top, bit }) : { scope: top, bit }));
  links.forEach((link, chain) => pins.driveScanOut(chain, link));
  return { lengths, multiplexed: cells.multiplexed };
}

function linkFrom({ editor }: Work, end: Signal): Signal {
  const link = editor.wire(end.scope, "scan_link");
  end.scope.module.assign(link.bit, end.bit);
  return link;
}

function rowOf(work: Work, { flat, structure, mode }: View, cells: ScanCells): Clocked[] {
  const clocks = new Clocks(mode);
  const leftOut: string[] = [];

  const row = structure.flipFlops.flatMap((bit): Clocked[] => {
    if (!work.isToScan(flat.instanceName(bit.instance))) return [];
    const clocking = clocks.of(bit);
    if (clocking?.gates.length === 0 && cells.canShift(bit))
      return [{ bit, port: clocking.port, falling: clocking.falling }];
    leftOut.push(structure.bitName(bit));
    return [];
  });

  if (leftOut.length > 0)
    work.warn(
      `${counted(leftOut.length, "flip-flop")} cannot be made to shift, and stay off the chains: ${someOf(leftOut)}.`,
    );
  return row.sort((a, b) => Number(b.falling) - Number(a.falling) || a.port - b.port);
}

/** A latch that is shut for the half cycle after the cell's edge, so that skew between two clocks cannot lose a bit. */
function lockUpAfter(
  work: Work,
  { flat }: View,
  { instance, state }: Bit,
): ((shown: Signal) => Signal) | undefined {
  const { editor } = work;
  const edge = literalOf(state.clock)!;
  const choice = editor.catalogue.storage("latch", !edge.inverted);
  if (!choice)
    return void work.warn(
      "the libraries have no plain latch, so a chain crosses clocks with no lock-up latch.",
    );

  const placed = editor.placed(flat, instance);
  const clock = editor.signalOn(placed, edge.index)!;
  work.mends.push({ kind: "lock-up-latch", at: flat.instanceName(instance) });
  return (shown) => {
    const output = editor.wire(placed.scope, "scan_lockup_net");
    const enable = choice.invertedClock === edge.inverted ? editor.complement(placed.scope, clock) : clock;
    editor.add(placed.scope, "scan_lockup", choice, [shown, enable], output);
    return output;
  };
}
