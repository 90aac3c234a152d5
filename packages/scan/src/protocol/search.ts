// Implication finds the ports that have only one way to be. A test mode that selects a clock or bypasses a compressor
// is a choice, and is found by hill climbing: take the ports just behind the pins that do not yet shift, try each at
// both levels, keep the one that gets the most cells shifting, and go on. Ports that turn out not to matter are let go.
import { inputsOf } from "@atspeed/design/logic";
import type { Shifting } from "./chains.js";
import { type Controls, holding } from "./controls.js";
import type { Mode, Term } from "./mode.js";
import type { Bit } from "./structure.js";

const LIMITS = {
  /** Real gates between a pin and a port that may steer it. */
  gatesBehind: 4,
  /** Ports tried in a round, for each kind of pin. */
  portsPerKind: 5,
  rounds: 12,
} as const;

/** Without scan cells, this share of the flip-flops must shift before a design counts as having scan. */
export const LEAST_SHARE_WITHOUT_SCAN_CELLS = 0.9;

type Trial = (controls: Controls) => Shifting;

export function flipFlopsOnChains({ chains }: Pick<Shifting, "chains">): number {
  return chains.flatMap(({ stages }) => stages).filter(({ bit }) => bit.state.kind === "flip-flop").length;
}

/** The controls, with the further held ports under which the most cells are on chains. */
export function searchHeldPorts(start: Controls, trial: Trial): Controls {
  let best = { controls: start, shifting: trial(start) };
  for (let round = 0; round < LIMITS.rounds && !isComplete(best.shifting); round++) {
    const from = best;
    for (const port of candidates(from.shifting)) {
      for (const value of [1, 0] as const) {
        const controls = holding(from.controls, "held", new Map([[port, value]]));
        const shifting = trial(controls);
        if (isBetter(progress(shifting), progress(best.shifting))) best = { controls, shifting };
      }
    }
    if (best === from) break;
  }

  const reached = flipFlopsOnChains(best.shifting);
  let kept = best.controls;
  for (const port of best.controls.keys()) {
    if (start.has(port)) continue;
    const fewer = new Map([...kept].filter(([net]) => net !== port));
    if (flipFlopsOnChains(trial(fewer)) >= reached) kept = fewer;
  }
  return kept;
}

/** Whether one port stands just behind the data of nearly every flip-flop, as the select of scan multiplexers does. */
export function hasCommonSelect(mode: Mode): boolean {
  const { flipFlops } = mode.structure;
  const data = flipFlops.map(({ instance, state }) => ({ instance, formula: state.data }));
  const votes = portsBehind(mode, data, 2);
  return [...votes.values()].some((count) => count >= LEAST_SHARE_WITHOUT_SCAN_CELLS * flipFlops.length);
}

/** Compares scores from their first figure on. */
export function isBetter(score: readonly number[], other: readonly number[]): boolean {
  const at = score.findIndex((figure, index) => figure !== other[index]);
  return at >= 0 && score[at] > other[at];
}

/** The later figures let the climb make steps that do not yet complete a chain. */
function progress(shifting: Shifting): number[] {
  const { clocks, stages, depths } = shifting;
  const { mode } = clocks;
  const mended = mode.structure.flipFlops.reduce(
    (sum, bit) => sum + Number(clocks.of(bit)?.gates.length === 0) + Number(mode.isUnforced(bit)),
    0,
  );
  return [flipFlopsOnChains(shifting), depths.size + stages.size + mended];
}

/** The flip-flops that should be on a chain and are not: scan cells, or all if the design has none. */
function missing({ clocks, chains }: Shifting): Bit[] {
  const { flipFlops } = clocks.mode.structure;
  const onChain = new Set(chains.flatMap(({ stages }) => stages.map(({ bit }) => bit)));
  const scanCells = flipFlops.filter(({ state }) => state.scan);
  return (scanCells.length > 0 ? scanCells : flipFlops).filter((bit) => !onChain.has(bit));
}

/** The flip-flops that take what a scan input reaches, and do not shift it on. They need not be scan cells. */
function stoppingChains({ clocks: { mode }, stages, depths }: Shifting): Bit[] {
  return mode.structure.flipFlops.filter(
    ({ node, instance, state }) =>
      !stages.has(node) && depths.has(mode.trace(instance, state.data)?.node ?? -1),
  );
}

function isComplete(shifting: Shifting): boolean {
  return missing(shifting).length === 0;
}

function candidates(shifting: Shifting): Set<number> {
  const { clocks, depths, stages } = shifting;
  const { mode } = clocks;
  const { flat } = mode.structure;
  const pins: Record<"clock" | "reset" | "data" | "output", Term[]> = {
    clock: [],
    reset: [],
    data: [],
    output: [],
  };

  for (const bit of new Set([...missing(shifting), ...stoppingChains(shifting)])) {
    const { instance, state } = bit;
    if (state.clock && clocks.of(bit)?.gates.length !== 0)
      pins.clock.push({ instance, formula: state.clock });
    pins.reset.push({ instance, formula: state.clear }, { instance, formula: state.preset });
    // Only where a run of stages begins: further on, the wire is there already.
    const feed = mode.trace(instance, state.data);
    if (!depths.has(bit.node) && !(feed && stages.has(feed.node)))
      pins.data.push({ instance, formula: state.data });
  }
  for (const { direction, net } of flat.ports) {
    if (direction === "input") continue;
    for (const { instance, output } of mode.activeDrivers(net))
      for (const formula of [output.formula, output.floats])
        if (formula) pins.output.push({ instance, formula });
  }

  const likeliest = (terms: Term[]): number[] =>
    [...portsBehind(mode, terms, LIMITS.gatesBehind)]
      .sort((a, b) => b[1] - a[1] || a[0] - b[0])
      .slice(0, LIMITS.portsPerKind)
      .map(([port]) => port);
  return new Set(Object.values(pins).flatMap(likeliest));
}

/** Per port, how many of the terms have it within so many real gates or latches. */
function portsBehind(mode: Mode, terms: readonly Term[], gates: number): Map<number, number> {
  const leavesOf = ({ instance, formula }: Term): number[] =>
    inputsOf(mode.residual(instance, formula)).map((node) => mode.origin(node).node);
  const inputsCache = new Map<number, number[]>();
  const inputsBehind = (node: number): number[] => {
    let found = inputsCache.get(node);
    if (!found) inputsCache.set(node, (found = termsBehind(mode, node).flatMap(leavesOf)));
    return found;
  };

  const votes = new Map<number, number>();
  for (const term of terms) {
    const seen = new Set(leavesOf(term));
    let front = [...seen];
    for (let depth = 0; depth < gates; depth++) {
      front = front.flatMap(inputsBehind).filter((node) => !seen.has(node) && seen.add(node));
    }
    for (const node of seen) if (mode.isPort(node)) votes.set(node, (votes.get(node) ?? 0) + 1);
  }
  return votes;
}

function termsBehind(mode: Mode, node: number): Term[] {
  const bit = mode.structure.bitAt(node);
  if (bit) {
    const { kind, data, clock } = bit.state;
    return kind === "latch" && clock
      ? [data, clock].map((formula) => ({ instance: bit.instance, formula }))
      : [];
  }
  return mode
    .activeDrivers(node)
    .flatMap(({ instance, output }) =>
      [output.formula, output.floats].flatMap((formula) => (formula ? [{ instance, formula }] : [])),
    );
}
