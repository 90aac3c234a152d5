import { decidingPin, gatedClockPin } from "../cells/functions.js";
import type { View } from "../view.js";
import type { Work } from "../work.js";
import { groupBy, interpose } from "./roots.js";

/** Holds every latch open in test mode, which makes it a buffer. Clock gates and lock-up latches are left alone. */
export function openLatches(work: Work, view: View): void {
  const { editor, pins } = work;
  const { flat, structure, mode } = view;

  const enables = structure.bits.flatMap(({ instance, state }) => {
    if (state.kind !== "latch" || !state.clock || gatedClockPin(flat.cells[instance])) return [];
    if (mode.valueOf(instance, state.clock) === 1 || work.isScanned(flat.instanceName(instance))) return [];
    const [pin, level] = decidingPin(state.clock, 1) ?? [];
    return pin === undefined || level === undefined ? [] : [{ instance, pin, level }];
  });

  for (const group of groupBy(enables, ({ instance, pin, level }) => 2 * flat.netOn(instance, pin) + level)) {
    interpose(editor, view, group, (enable) =>
      editor.forced(enable.scope, "scan_latch", enable, pins.testMode, group[0].level),
    );
    for (const { instance } of group)
      work.mends.push({ kind: "latch-opened", at: flat.instanceName(instance) });
  }
}
