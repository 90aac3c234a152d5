// Flip-flops off the chains can still steer the test, as a reset synchroniser or a test mode register does.
// One whose data is constant under the held ports has that value after a pulse, and may make others so in turn.
import { Clocks } from "./clocks.js";
import { type Controls, modeOf } from "./controls.js";
import type { Levels } from "./mode.js";
import type { Structure } from "./structure.js";

export interface Settled {
  /** The bits that keep one value once the set-up is over. */
  readonly levels: Levels;
  /** How many pulses of all clocks that takes. */
  readonly pulses: number;
}

export const NOTHING_SETTLED: Settled = { levels: new Map(), pulses: 0 };

const MOST_SETUP_PULSES = 32;

/** `before` holds the bits that the user's own set-up cycles have settled. */
export function settle(
  structure: Structure,
  controls: Controls,
  before: Levels,
  allowed?: ReadonlySet<number>,
): Settled {
  const plain = structure.flipFlops.filter(({ state }) => !state.scan);
  const levels = new Map(before);
  let pulses = 0;

  for (; pulses < MOST_SETUP_PULSES && plain.length > 0; pulses++) {
    const steady = modeOf(structure, controls, "steady", levels);
    const decided = plain.filter(
      (bit) =>
        !levels.has(bit.node) &&
        steady.isUnforced(bit) &&
        steady.valueOf(bit.instance, bit.state.data) !== undefined,
    );
    if (decided.length === 0) break;

    const clocks = new Clocks(modeOf(structure, controls, "shift", levels), allowed);
    const pulsed = decided.filter((bit) => clocks.of(bit)?.gates.length === 0);
    if (pulsed.length === 0) break;
    for (const { node, instance, state } of pulsed)
      levels.set(node, steady.valueOf(instance, state.data) ?? 0);
  }
  return { levels, pulses };
}
