// Flip-flops that are on a chain, and that a test can all the same not both load and unload.
import type { Stage, TracedChain } from "./chains.js";
import type { Clocking, Clocks } from "./clocks.js";
import { type Position, positionsOf } from "./positions.js";
import { leavesChain } from "./roles.js";
import type { Bit } from "./structure.js";

/**
 * - `overwritten`: the stage after it loses its response.
 * - `retiming`: it only passes on the cell before it, which is no loss.
 */
export type Displacement = "overwritten" | "retiming";

interface Pulses {
  /** During capture. */
  readonly clocks: Clocks;
  /** By port, the level between pulses. */
  readonly rests: ReadonlyMap<number, 0 | 1>;
  readonly trails: (clocking: Clocking) => boolean;
}

export function findDisplaced(chains: readonly TracedChain[], pulses: Pulses): Map<Bit, Displacement> {
  const displaced = new Map<Bit, Displacement>();
  const mark = (stages: Position["stages"], why: Displacement): void => {
    for (const { stage } of stages) displaced.set(stage.bit, why);
  };

  for (const chain of chains) {
    const positions = positionsOf(chain, ({ clocking }) => pulses.trails(clocking));
    for (const { stages } of positions.filter(({ stages }) => stages.length > 1)) {
      const usable = usableStage(stages, pulses);
      mark(stages.slice(0, usable), "overwritten");
      mark(stages.slice(usable + 1), "retiming");
    }

    // At the head of a chain, what is lost is the first bit of the load, which is meant for the last cell.
    let before = positions.findLast(hasFlipFlop);
    if (chain.stages[0].bit.state.kind === "latch" && missesFirstShift(chain.stages[0], pulses))
      mark(before?.stages ?? [], "overwritten");
    for (const position of positions) {
      for (const { stage } of position.stages) {
        if (missesFirstShift(stage, pulses)) mark(before?.stages ?? [], "overwritten");
        if (stage.bit.state.kind === "flip-flop") before = position;
      }
    }
  }
  return displaced;
}

function hasFlipFlop({ stages }: Position): boolean {
  return stages.some(({ stage }) => stage.bit.state.kind === "flip-flop");
}

/** Only one flip-flop of a position can be loaded and unloaded: the last that does more than pass a value on. */
function usableStage(stages: Position["stages"], pulses: Pulses): number {
  const first = stages.findIndex(({ stage }) => stage.bit.state.kind === "flip-flop");
  let last = stages.length - 1;
  while (first >= 0 && last > first && passesOn(stages[last].stage, stages[last - 1].stage, pulses)) last--;
  return last;
}

/** Whether a stage shows the one before it when the unload starts. */
function passesOn(stage: Stage, from: Stage, { clocks, trails }: Pulses): boolean {
  // Open between pulses, it does so as soon as the chip shifts again.
  if (stage.bit.state.kind === "latch" && trails(stage.clocking)) return true;

  const clocking = clocks.of(stage.bit);
  const isPulsedWithIt = clocking?.gates.length === 0 && clocking.port === clocks.of(from.bit)?.port;
  return isPulsedWithIt && clocks.mode.isUnforced(stage.bit) && !leavesChain(stage, clocks.mode);
}

/**
 * A clock gate whose latch is shut while the clock rests sees scan enable only during the first shift. Until then it
 * may hold its output as in a pulse, so a flip-flop misses that leading edge, and a lock-up latch stays shut. A gate of
 * the other kind behind it stays shut for that whole shift.
 */
function missesFirstShift({ bit, clocking }: Stage, { clocks, rests, trails }: Pulses): boolean {
  if (clocking.primedBy.every((level) => level === rests.get(clocking.port))) return false;

  const capturing = clocks.of(bit);
  const staysOpen = capturing?.gates.length === 0 && capturing.latches.length === clocking.latches.length;
  const hasGatesOfBothKinds = new Set(clocking.primedBy).size > 1;
  return !staysOpen && (hasGatesOfBothKinds || trails(clocking) === (bit.state.kind === "latch"));
}
