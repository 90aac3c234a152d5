// Faults on the reset tree. A reset test loads the opposite of every reset value and fires the reset for one period,
// with no clock. A pin that is stuck inactive, or slow to fire, leaves its flip-flops as they were loaded.
import { ChipSimulator } from "@atspeed/chip-sim";
import { evaluate, X } from "@atspeed/circuit";
import { type TestSet as AppliedTests, cyclesOf, type ResetTest, scanProgram } from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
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
    const test = { capture: capturesOf(chip).main, port: name, vector, expected };
    return [confirmed(chip, { groups: [{ ...groups[0], pairs: [] }], resetTests: [test] }, test)];
  });
}

/**
 * The test, expecting only what its replay in `alone` shows. The circuit's next states assume a clock, which the test
 * does not give: a cell that only reads a reset one keeps its load, and so does the retiming flip-flop of a reset one.
 */
function confirmed({ flat, circuit }: Chip, alone: AppliedTests, test: ResetTest): ResetTest {
  const { chains, ports } = test.capture.scan!;
  const cellsBefore = new Map(chains.map(({ scanOut, cells }) => [scanOut, cells]));
  const expected = test.expected.slice();
  const blocks = [...cyclesOf(scanProgram(alone))];

  new ChipSimulator(flat!).replay(blocks, {
    onDifference({ blockIndex, pin, cycleInRun }) {
      const cell = cellsBefore.get(ports[pin].name)?.at(-1 - cycleInRun);
      if (blockIndex === blocks.length - 1 && cell?.flipFlop !== undefined)
        expected[cell.flipFlop - circuit.inputCount] = X;
    },
  });
  return { ...test, expected };
}

/** Each test is tried by itself and only once, since a file that is graded may have thousands. */
export async function settleResets(trials: Trials, set: AppliedTests): Promise<void> {
  const byCapture = new Map(set.groups.map((group) => [group.capture, { ...group, pairs: [] }]));
  const groups = [...byCapture.values()];
  const tried = new Set<string>();

  for (const test of set.resetTests ?? []) {
    const key = [test.capture.name, test.port, test.vector.join(""), test.expected.join("")].join(" ");
    if (tried.has(key)) continue;
    tried.add(key);

    const attempts = trials.candidates.map((fault): Attempt => [fault, 0]);
    await trials.byPatterns({ ...set, groups, resetTests: [test] }, attempts, PERIODS_LATE);
  }
}
