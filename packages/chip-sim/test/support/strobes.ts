import type { Block, FlatNetlist } from "@atspeed/design";
import { ChipSimulator, type ReplayOptions } from "../../src/index.js";

/** The levels at all strobes, in the order of time. */
export function strobesOf(
  flat: FlatNetlist,
  program: readonly Block[],
  options: ReplayOptions = {},
): number[] {
  const levels: number[] = [];
  new ChipSimulator(flat).replay(program, {
    ...options,
    onRun: ({ run, strobes }) => {
      for (let cycle = 0; cycle < run.cycles; cycle++) {
        run.events.forEach(({ pins }, event) =>
          levels.push(...strobes[event].subarray(cycle * pins.length, (cycle + 1) * pins.length)),
        );
      }
    },
  });
  return levels;
}
