// Faults on the reset tree. A reset test loads the opposite of every reset value and fires the reset for one period,
// with no clock. A pin that is stuck inactive, or slow to fire, leaves its flip-flops as they were loaded.
import { evaluate, X } from "@atspeed/circuit";
import type { TestSet as AppliedTests, ResetTest } from "@atspeed/pattern-io";
import type { Request } from "../faults/model.js";
import { capturesOf, controlCapturesOf } from "../tests/captures.js";
import { controlConstraints } from "./constraints.js";
import type { Attempt, Trials } from "./trials.js";

/** Longer than the reset is fired for. */
const PERIODS_LATE = 1.5;

/** One for each reset that goes straight to its flip-flops, and that the user has not constrained. */
export function resetTests(request: Request, { groups }: AppliedTests): ResetTest[] {
  const { chip } = request;
  const resets = chip.scan?.ports.filter(({ role }) => role === "reset") ?? [];
  const wider = resets.length > 0 ? controlCapturesOf(chip)?.protocol.circuit : undefined;
  const model = groups.find(({ pairs }) => pairs.length > 0)?.pairs[0].v1;
  if (!wider || !model) return [];

  const constrained = controlConstraints(request, wider);
  const inputs = wider.netNames.slice(0, wider.inputCount);
  const nextStates = (fired?: string): Uint8Array => {
    const vector = new Uint8Array(wider.sourceCount).fill(X);
    for (const { name, value = 0 } of resets)
      if (inputs.includes(name)) vector[inputs.indexOf(name)] = name === fired ? 1 - value : value;
    const values = evaluate(wider, vector);
    return Uint8Array.from(wider.endpoints.subarray(wider.outputCount), (net) => values[net]);
  };

  const regardless = nextStates();
  return resets.flatMap(({ name }) => {
    if (constrained.has(name) || !inputs.includes(name)) return [];
    const expected = nextStates(name).map((value, flipFlop) => (regardless[flipFlop] === X ? value : X));
    if (expected.every((value) => value === X)) return [];

    // The inputs and the other flip-flops are those of a test, which obeys the constraints.
    const vector = model.slice();
    expected.forEach(
      (value, flipFlop) => value !== X && (vector[chip.circuit.inputCount + flipFlop] = 1 - value),
    );
    return [{ capture: capturesOf(chip).main, port: name, vector, expected }];
  });
}

export function settleResets(trials: Trials, set: AppliedTests): void {
  const first = set.groups.reduce((sum, { pairs }) => sum + pairs.length, 0);
  set.resetTests?.forEach((_, at) => {
    trials.byPatterns(
      set,
      trials.candidates.map((fault): Attempt => [fault, first + at]),
      PERIODS_LATE,
    );
  });
}
