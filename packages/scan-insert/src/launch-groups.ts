// A launch by capture can reach only the states that the logic leads to, and a counter or a register that seldom
// loads leads to few. So the flip-flops are dealt into groups, each with a test cell that keeps the group shifting
// through both at-speed pulses: it then launches whatever was loaded, and the other groups capture the effect.
// These cells keep their value during a test, so no scan enable has to be fast, and nothing enters a path of the design.
import type { Signal } from "./edit/hierarchy.js";
import type { TestCells } from "./mend/test-cells.js";
import type { Work } from "./work.js";

const FEWEST_FLIP_FLOPS = 16;
const MOST_GROUPS = 8;

/** More groups launch more, but each costs a flip-flop and two gates, whose own transition faults have no test. */
export function defaultLaunchGroups(flipFlops: number): number {
  return flipFlops < FEWEST_FLIP_FLOPS ? 0 : Math.min(MOST_GROUPS, Math.round(Math.sqrt(flipFlops / 2)));
}

/** A signal that is 1 while the chains shift, and also during a test that loads its cell with 1. */
export function loadedEnable({ editor, pins }: Work, cells: TestCells): Signal {
  const { top } = editor.hierarchy;
  const asked = editor.gate(top, "scan_group", "and", [cells.addSteady(), pins.testMode]);
  return editor.gate(top, "scan_group", "or", [asked, pins.scanEnable]);
}
