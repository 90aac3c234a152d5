// Where the values of a load come to lie. Count time in clock edges, the leading edge of the first shift being 0.
// A flip-flop takes a value at the first of its edges after the stage before it did. A latch takes it when it next
// opens, or at once if it opens with that very edge. Stages that hold the same value between pulses share a position:
// a cell and its lock-up latch, or a leading-edge cell and a trailing-edge one that copies it.
import type { Stage, TracedChain } from "./chains.js";

export interface Position {
  /** From the scan input on. Each says whether it holds the complement of what was shifted in. */
  readonly stages: { readonly stage: Stage; readonly inverted: boolean }[];
}

/** One position per shift. With `halfShifted`, as they are after the leading edge of the last shift. */
export function positionsOf(
  chain: TracedChain,
  trails: (stage: Stage) => boolean,
  halfShifted = false,
): Position[] {
  const positions: Position[] = [];
  let time = -1;
  let inverted = false;

  for (const stage of chain.stages) {
    const sameEdge = (time % 2 !== 0) === trails(stage);
    if (!sameEdge) time += 1;
    else if (stage.bit.state.kind === "flip-flop") time += 2;
    inverted = inverted !== stage.feed.inverted;

    // A latch that lets the scan input straight through holds nothing.
    if (time < 0) continue;
    const at = halfShifted ? Math.ceil(time / 2) : Math.floor(time / 2);
    while (positions.length <= at) positions.push({ stages: [] });
    positions[at].stages.push({ stage, inverted });
  }
  return positions;
}
