import type { FlatNetlist } from "@atspeed/design";
import { quote, someOf } from "@atspeed/text";
import { type TracedChain, traceChains } from "./chains.js";
import { type Clocking, traceClock } from "./clocks.js";
import { type Control, findControls, portNet, type ScanOptions } from "./controls.js";
import type { Mode } from "./mode.js";
import { flipFlopOf } from "../storage.js";

/** Why a flip-flop cannot be used. */
export type Obstacle = "clock" | "reset" | "unscanned" | "domain" | "edge";

/** Which flip-flops a test can load and observe, and what the ports must do for that. */
export interface ScanPlan {
  readonly capture: Mode;
  /** By net: held ports and clocks. */
  readonly controls: ReadonlyMap<number, Control>;
  readonly chains: readonly TracedChain[];
  /** The flip-flops of the circuit, in the order of the netlist. */
  readonly scanned: ReadonlyMap<number, Clocking | undefined>;
  /** The flip-flops whose outputs are unknown. */
  readonly excluded: ReadonlyMap<number, Obstacle>;
  /** Where full scan is assumed: the flip-flops that scan insertion would have to give a clock or a reset. */
  readonly assumed: ReadonlyMap<number, Obstacle>;
}

export function planScan(flat: FlatNetlist, options: ScanOptions): ScanPlan {
  const flipFlops: number[] = [];
  flat.cells.forEach((cell, instance) => flipFlopOf(cell) && flipFlops.push(instance));
  const { ports: controls, capture, shift } = findControls(flat, flipFlops, options);
  const allowed = options.clocks?.length
    ? new Set(options.clocks.map((name) => portNet(flat, name)))
    : undefined;
  const clockings = new Map(flipFlops.map((instance) => [instance, traceClock(capture, instance, allowed)]));
  const obstacleIn = (mode: Mode, instance: number): Obstacle | undefined => {
    const { clock, reset } = flipFlopOf(flat.cells[instance]) ?? {};
    const clocking = clockings.get(instance);
    if (clock && !clocking) return "clock";
    if (mode === shift) {
      const shifting = traceClock(shift, instance, allowed);
      if (
        shifting?.gates.length !== 0 ||
        shifting.port !== clocking?.port ||
        shifting.falling !== clocking.falling
      )
        return "clock";
    }
    return reset && mode.valueOf(instance, reset) !== 0 ? "reset" : undefined;
  };

  const shiftable =
    shift && !options.assumeFullScan ? flipFlops.filter((instance) => !obstacleIn(shift, instance)) : [];
  const traced = shift ? traceChains(shift, capture, shiftable, options) : [];
  const { pulses, inDomain } = chooseEdges(flat, clockings, options);
  for (const net of allowed ?? []) if (!pulses.has(net)) pulses.set(net, { role: "clock", value: 0 });
  for (const [net, control] of pulses) if (!controls.has(net)) controls.set(net, control);
  const trails = (instance: number): boolean => {
    const clocking = clockings.get(instance);
    return !!clocking && Number(clocking.falling) !== pulses.get(clocking.port)?.value;
  };

  const scanned = new Map<number, Clocking | undefined>();
  const excluded = new Map<number, Obstacle>();
  const assumed = new Map<number, Obstacle>();
  const chains = traced.map((chain) => withoutCopies(chain, trails, excluded));
  const onChain = new Set(traced.flatMap((chain) => chain.cells.map((cell) => cell.instance)));
  for (const [instance, clocking] of clockings) {
    const blocked =
      obstacleIn(capture, instance) ??
      (shift && !onChain.has(instance) ? obstacleIn(shift, instance) : undefined);
    let obstacle: Obstacle | undefined = inDomain(clocking) ? undefined : "domain";
    if (chains.length > 0) {
      // A flip-flop on the trailing edge would capture what the leading edge has just launched.
      obstacle ??=
        blocked ??
        (!onChain.has(instance) ? "unscanned" : trails(instance) ? "edge" : excluded.get(instance));
    } else if (blocked && !obstacle) assumed.set(instance, blocked);
    if (obstacle) excluded.set(instance, obstacle);
    else scanned.set(instance, clocking);
  }
  return { capture, controls, chains, scanned, excluded, assumed };
}

/** Each clock rests so that the edge under test, by default that of most of its flip-flops, leads its pulse. */
function chooseEdges(
  flat: FlatNetlist,
  clockings: ReadonlyMap<number, Clocking | undefined>,
  { domains = [] }: ScanOptions,
): { pulses: Map<number, Control>; inDomain: (clocking?: Clocking) => boolean } {
  const counts = new Map<number, [rise: number, fall: number]>();
  for (const clocking of clockings.values()) {
    if (!clocking) continue;
    const count = counts.get(clocking.port) ?? [0, 0];
    count[Number(clocking.falling)]++;
    counts.set(clocking.port, count);
  }
  const chosen = new Map<number, 0 | 1>();
  const commonEdge = (net: number): 0 | 1 => {
    const [rise, fall] = counts.get(net) ?? [0, 0];
    return fall > rise ? 1 : 0;
  };
  for (const { port, edge } of domains) {
    const net = portNet(flat, port);
    const falling = edge ? (edge === "fall" ? 1 : 0) : commonEdge(net);
    if (!counts.get(net)?.[falling]) {
      const clocks = someOf([...counts.keys()].map((clock) => flat.netName(clock)));
      const problem = `no flip-flop is clocked by ${edge ? `a ${edge} of ` : ""}${quote(port)}`;
      throw flat.top.netlist.error(problem, clocks ? `The clocks are ${clocks}` : "Leave out --domain");
    }
    chosen.set(net, falling);
  }
  const pulses = new Map<number, Control>();
  for (const net of counts.keys()) {
    const role = chosen.size === 0 || chosen.has(net) ? "clock" : "idle-clock";
    pulses.set(net, { role, value: chosen.get(net) ?? commonEdge(net) });
  }
  const inDomain = (clocking?: Clocking): boolean =>
    chosen.size === 0 || (!!clocking && chosen.get(clocking.port) === Number(clocking.falling));
  return { pulses, inDomain };
}

/**
 * A trailing-edge cell after a leading-edge cell copies it within one pulse. It adds no shift to the chain,
 * and the first shift overwrites what the leading cell captured before anything has read it.
 */
function withoutCopies(
  chain: TracedChain,
  trails: (instance: number) => boolean,
  excluded: Map<number, Obstacle>,
): TracedChain {
  const cells: TracedChain["cells"][number][] = [];
  let pending = false;
  chain.cells.forEach(({ instance, inverted }, at) => {
    pending = pending !== inverted;
    const before = chain.cells[at - 1]?.instance;
    if (at > 0 && trails(instance) && !trails(before)) excluded.set(before, "edge");
    else {
      cells.push({ instance, inverted: pending });
      pending = false;
    }
  });
  return { ...chain, cells, invertedOut: chain.invertedOut !== pending };
}
