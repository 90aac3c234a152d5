// The chains as a person would draw them: every flip-flop and latch in a row, and the pieces of those that do not work.
import { input } from "@atspeed/design/logic";
import { portName } from "./describe.js";
import type { Clocking } from "./protocol/clocks.js";
import type { Mode } from "./protocol/mode.js";
import type { ScanPlan } from "./protocol/plan.js";
import type { Bit } from "./protocol/structure.js";
import { offChain } from "./protocol/access.js";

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

export function scanPaths(plan: ScanPlan): ScanPath[] {
  const chains = plan.access.chains.map(({ scanIn, scanOut, stages }) => ({
    works: true,
    scanIn: portName(plan, scanIn),
    scanOut: scanOut.name,
    cells: stages.map(({ bit, clocking }) => pathCell(plan, bit, clocking)),
  }));
  return [...chains, ...pieces(plan)];
}

function pathCell(plan: ScanPlan, bit: Bit, clocking?: Clocking): PathCell {
  return {
    name: plan.access.structure.bitName(bit),
    instance: bit.instance,
    state: bit.index,
    kind: bit.state.kind,
    clock:
      clocking?.gates.length === 0
        ? { port: portName(plan, clocking.port), edge: clocking.falling ? "fall" : "rise" }
        : undefined,
  };
}

function pieces(plan: ScanPlan): ScanPath[] {
  const { structure, shifting } = plan.access;
  if (!shifting) return [];
  const { clocks } = shifting;
  const { mode } = clocks;

  // A set also visits what is added on the way: here, the latches and plain flip-flops between the scan cells.
  const onChain = new Set(plan.access.chains.flatMap(({ stages }) => stages.map(({ bit }) => bit)));
  const loose = new Set(offChain(plan.access));
  const next = new Map<Bit, Bit>();
  for (const bit of loose) {
    const before = structure.bitAt(wiredFrom(mode, bit));
    if (!before || onChain.has(before) || next.has(before)) continue;
    if (!loose.has(before) && wiredFrom(mode, before) < 0) continue;
    next.set(before, bit);
    loose.add(before);
  }

  const outputs = structure.flat.ports.filter(({ direction }) => direction !== "input");
  const shownAt = new Map(outputs.map(({ name, net }) => [mode.origin(net).node, name]));
  const followers = new Set(next.values());
  const heads = [...loose].filter((bit) => !followers.has(bit));

  // What is left after the heads are rings, which may be cut anywhere.
  return [...heads, ...loose].flatMap((head) => {
    const run: Bit[] = [];
    for (let bit: Bit | undefined = head; bit && loose.delete(bit); bit = next.get(bit)) run.push(bit);
    if (run.length === 0) return [];

    const source = wiredFrom(mode, head);
    return {
      works: false,
      scanIn: mode.isPort(source) ? portName(plan, source) : undefined,
      scanOut: shownAt.get(run[run.length - 1].node),
      cells: run.map((bit) => pathCell(plan, bit, clocks.of(bit))),
    };
  });
}

/** The node that a cell takes while the chip shifts, or else that its scan input is wired to, or else -1. */
function wiredFrom(mode: Mode, { instance, state }: Bit): number {
  const wire =
    mode.trace(instance, state.data) ?? (state.scan && mode.trace(instance, input(state.scan.inPin)));
  return wire?.node ?? -1;
}
