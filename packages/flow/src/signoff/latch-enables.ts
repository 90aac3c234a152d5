// A latch that is stuck shut keeps what it held at power-up. The circuit can only call that unknown, but whichever
// value it is, the pattern that detects the latch's output stuck there should fail. Both are tried in the simulator.
import { NONE } from "@atspeed/design";
import { inputsOf } from "@atspeed/design/logic";
import type { TestSet as AppliedTests } from "@atspeed/pattern-io";
import type { PinFaultId } from "./pin-faults.js";
import type { Attempt, Trials } from "./trials.js";

/** `patternOf` gives the first pattern that detects a fault of the logic. */
export async function settleShutLatches(
  trials: Trials,
  set: AppliedTests,
  patternOf: (fault: PinFaultId) => number | undefined,
): Promise<void> {
  const { faults } = trials;
  const { flat } = faults;
  const attempts: [Attempt[], Attempt[]] = [[], []];

  flat.cells.forEach(({ states: [state], outputs, pins }, instance) => {
    const output = outputs.find(
      ({ pin, formula }) =>
        formula?.op === "input" && formula.index === pins.length && flat.netOn(instance, pin) !== NONE,
    );
    const enables = state?.kind === "latch" && state.clock ? inputsOf(state.clock) : [];
    if (!output || enables.length !== 1) return;

    const slot = flat.firstSlot.items[instance];
    const shut = 2 * (slot + enables[0]) + Number(state.clock?.op === "not");
    if (!faults.isOpen(shut)) return;
    const patterns = [0, 1].map((held) => patternOf(2 * (slot + output.pin) + held));
    if (patterns.includes(undefined)) return;
    patterns.forEach((pattern, held) => attempts[held].push([shut, pattern!]));
  });
  await trials.byPatternsPerPowerUp(set, attempts);
}
