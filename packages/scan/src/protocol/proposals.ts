// Sets of ports that may get more cells shifting: those that mend a clock, a reset or a data pin of a cell that is on
// no chain, or that lead the end of a chain to an output.
import { combine, input, inputsOf } from "@atspeed/design/logic";
import type { Shifting } from "./chains.js";
import type { Levels, Mode, Term } from "./mode.js";
import { holdsForValue, holdsForWire } from "./sensitize.js";
import type { Bit } from "./structure.js";

/** For each kind of pin. */
const LIMITS = { pinsSampled: 32, proposals: 5 } as const;

/** Of the flip-flops sampled, those that one port must turn into stages for a search to be worth its time. */
const LEAST_SHARE_SELECTED = 0.75;
/** Between a flip-flop and the select of its multiplexer. */
const GATES_BEHIND_DATA = 3;

export function proposeHolds({ clocks, depths, stages }: Shifting, missing: readonly Bit[]): Levels[] {
  const { mode } = clocks;
  const { flat, portOn } = mode.structure;

  const unclocked = missing.filter((bit) => bit.state.clock && clocks.of(bit)?.gates.length !== 0);
  const isClockPort = (node: number): boolean => portOn.has(node) && (clocks.allowed?.has(node) ?? true);
  const forClock = ({ instance, state: { clock, data } }: Bit): Levels[] =>
    holdsForWire(mode, mode.residual(instance, clock ?? data), isClockPort);

  const forced = missing.filter((bit) => !mode.isUnforced(bit));
  const forReset = ({ instance, state }: Bit): Levels[] =>
    holdsForValue(mode, { instance, formula: combine("or", [state.clear, state.preset]) }, 0);

  const unfed = missing.filter(({ node, instance, state }) => {
    const feed = mode.trace(instance, state.data)?.node;
    return !depths.has(node) && (feed === undefined || !mode.structure.bitAt(feed));
  });

  const fed = new Set([...stages.values()].map(({ feed }) => feed.node));
  const loose = new Set(missing.map(({ node }) => node));
  const hasLooseEnd = missing.some(({ node }) => depths.has(node));
  const isEnd = (node: number): boolean => depths.has(node) && (loose.has(node) || !fed.has(node));
  const outputs = hasLooseEnd ? flat.ports.filter(({ direction }) => direction !== "input") : [];

  return [
    sampleOf(unclocked).map(forClock),
    sampleOf(forced).map(forReset),
    sampleOf(unfed).map((bit) => holdsForShifting(mode, bit)),
    outputs.map(({ net }) => holdsForWire(mode, input(net), isEnd)),
  ].flatMap(likeliest);
}

/** Whether one port can turn most flip-flops into stages, as the select of scan multiplexers does. */
export function hasCommonSelect(mode: Mode): boolean {
  // One that takes a wire already, as in a synchroniser, needs no select.
  const takesWire = ({ instance, state }: Bit): boolean => {
    const feed = mode.trace(instance, state.data)?.node;
    return feed !== undefined && (mode.isPort(feed) || !!mode.structure.bitAt(feed));
  };
  const sample = sampleOf(mode.structure.flipFlops).filter((bit) => !takesWire(bit));
  if (sample.length < 2 || !shareANet(mode, sample)) return false;

  const votes = new Map<string, number>();
  const needed = LEAST_SHARE_SELECTED * sample.length;
  let most = 0;

  for (const [at, bit] of sample.entries()) {
    const levels = holdsForShifting(mode, bit).flatMap((held) => [...held].map(String));
    for (const level of new Set(levels)) {
      votes.set(level, (votes.get(level) ?? 0) + 1);
      most = Math.max(most, votes.get(level) ?? 0);
    }
    if (most + sample.length - at - 1 < needed) return false;
  }
  return true;
}

/** Whether one net is just behind the data of most of these cells. It costs little, and rules out most plain designs. */
function shareANet(mode: Mode, cells: readonly Bit[]): boolean {
  const inputsBehind = ({ instance, formula }: Term): number[] =>
    inputsOf(mode.residual(instance, formula)).map((node) => mode.origin(node).node);
  const votes = new Map<number, number>();

  for (const { instance, state } of cells) {
    let front = inputsBehind({ instance, formula: state.data });
    const near = new Set(front);
    for (let gates = 0; gates < GATES_BEHIND_DATA; gates++) {
      front = front.flatMap((node) => mode.definitionOf(node) ?? []).flatMap(inputsBehind);
      for (const node of front) near.add(node);
    }
    for (const node of near) votes.set(node, (votes.get(node) ?? 0) + 1);
  }
  return [...votes.values()].some((count) => count >= LEAST_SHARE_SELECTED * cells.length);
}

/** The ways to make a cell take a port or another cell. */
function holdsForShifting(mode: Mode, bit: Bit): Levels[] {
  const { structure } = mode;
  const isSource = (node: number): boolean =>
    node !== bit.node && (structure.portOn.has(node) || !!structure.bitAt(node));
  return holdsForWire(mode, mode.residual(bit.instance, bit.state.data), isSource);
}

/** Spread evenly, since neighbours in a netlist tend to be alike. */
function sampleOf(bits: readonly Bit[]): Bit[] {
  const count = Math.min(bits.length, LIMITS.pinsSampled);
  return Array.from({ length: count }, (_, at) => bits[Math.floor((at * bits.length) / count)]);
}

/** Those that the most pins ask for, and of those the smallest. A test mode is more often on at 1 than at 0. */
function likeliest(byPin: readonly (readonly Levels[])[]): Levels[] {
  const tally = new Map<string, { held: Levels; votes: number }>();
  for (const solutions of byPin) {
    const distinct = new Map(solutions.map((held) => [[...held].map(String).sort().join(" "), held]));
    for (const [key, held] of distinct) tally.set(key, { held, votes: (tally.get(key)?.votes ?? 0) + 1 });
  }

  const ones = (held: Levels): number => [...held.values()].filter(Boolean).length;
  return [...tally.values()]
    .filter(({ held }) => held.size > 0)
    .sort((a, b) => b.votes - a.votes || a.held.size - b.held.size || ones(b.held) - ones(a.held))
    .slice(0, LIMITS.proposals)
    .map(({ held }) => held);
}
