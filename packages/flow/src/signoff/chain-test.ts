// The chain test settles most faults on control pins, and they are many. So each is first tried in the cheapest way
// that could show it. All these ways are exact: what fails the start of a program from x fails it from any state.
import { ChipSimulator } from "@atspeed/chip-sim";
import { type Block, Level, type Run } from "@atspeed/design";
import { type Formula, inputsOf } from "@atspeed/design/logic";
import { type TestSet as AppliedTests, cyclesOf, type ScanProgram, scanProgram } from "@atspeed/pattern-io";
import type { PinFaultId, PinFaults } from "./pin-faults.js";
import type { Trials } from "./trials.js";

/** The first bits to leave a chain have passed through all its cells, so these shifts of an unload show most faults. */
const FIRST_SHIFTS = 8;

/** Credits the stuck-at faults that the chain test shows. */
export async function settleByChainTest(trials: Trials, set: AppliedTests): Promise<void> {
  const { faults } = trials;
  const whole = scanProgram(set);
  const program = [...cyclesOf(whole, whole.chainTest)];
  const start = [...program.slice(0, -1), shortened(program[program.length - 1])];

  const active = activeIn(program, whole, faults, trials.candidates);
  const open = (): PinFaultId[] => active.filter((fault) => faults.isOpen(fault));
  const withRole = (role: Role): PinFaultId[] => open().filter((fault) => roleOf(faults, fault) === role);
  await trials.fromAnyPowerUp(withRole("sets a value"), start);

  // A flip-flop sees no edge whichever way its clock is stuck, so one fault stands for both.
  const twins = new Set(withRole("clock").filter((fault) => fault & 1 && faults.isOpen(fault ^ 1)));
  const tryOn = async (cycles: readonly Block[], wanted: readonly PinFaultId[]): Promise<void> => {
    const tried = wanted.filter((fault) => !twins.has(fault));
    await trials.fromBothPowerUps(tried, cycles);
    for (const twin of twins) if (faults.statusOf(twin ^ 1) === "detected") faults.settle(twin, "detected");
  };

  // Apart from the others, these are simulated without the logic that a stuck scan enable lets in.
  await tryOn(start, withRole("clock"));
  await tryOn(start, withRole(undefined));
  await tryOn(program, open());
}

type Role = "clock" | "sets a value" | undefined;

/** Of a pin of a cell of flip-flops. A stuck scan input or reset gives a known state whatever the power-up was. */
function roleOf(faults: PinFaults, fault: PinFaultId): Role {
  const { site, instance } = faults.pinOf(fault);
  if (instance === undefined) return undefined;
  const { states, outputs } = faults.flat.cells[instance];
  const pin = site - faults.flat.firstSlot.items[instance];
  if (states.length === 0 || states.some(({ kind }) => kind === "latch")) return undefined;

  const isReadBy = (formulas: readonly (Formula | undefined)[]): boolean =>
    formulas.some((formula) => formula && inputsOf(formula).includes(pin));
  if (states.some(({ scan, clear, preset }) => scan?.inPin === pin || isReadBy([clear, preset])))
    return "sets a value";

  const clocks = states.map(({ clock }) => clock);
  const others = [
    ...states.map(({ data }) => data),
    ...outputs.flatMap(({ formula, floats }) => [formula, floats]),
  ];
  const isOnlyClock = clocks.every((clock) => clock && inputsOf(clock).join() === String(pin));
  return isOnlyClock && !isReadBy(others) ? "clock" : undefined;
}

/** Leaves out the faults whose net is at their stuck value all through the shifts, whatever the chains hold. */
function activeIn(
  program: readonly Block[],
  { pins: { scanIns } }: ScanProgram,
  faults: PinFaults,
  candidates: readonly PinFaultId[],
): PinFaultId[] {
  const scanPins = new Set(scanIns);
  const withUnknownData = (run: Run): Run => ({
    ...run,
    events: run.events.map((event) => ({
      ...event,
      values: event.values.map((level, at) =>
        scanPins.has(event.pins[at % event.pins.length]) ? Level.Unknown : level,
      ),
    })),
  });
  const [setup, ...shifts] = program;
  const probe = [
    setup,
    ...shifts.map(shortened).map(({ label, runs }) => ({ label, runs: runs.map(withUnknownData) })),
  ];

  const isActive = new Uint8Array(candidates.length);
  new ChipSimulator(faults.flat).replay(probe, {
    watch: { nets: candidates.map((fault) => faults.pinOf(fault).net), when: () => "events" },
    onRun({ before, end, firstCycle }) {
      // Before the first drives, everything is unknown.
      for (const rows of [...before.slice(firstCycle === 0 ? 1 : 0), end]) {
        for (let at = 0; at < rows.length; at++)
          if (rows[at] !== (candidates[at % candidates.length] & 1)) isActive[at % candidates.length] = 1;
      }
    },
  });
  return candidates.filter((_, at) => isActive[at]);
}

/** The block up to the first shifts of its first long run. */
function shortened({ label, runs }: Block): Block {
  const at = runs.findIndex(({ cycles }) => cycles > FIRST_SHIFTS);
  if (at < 0) return { label, runs };

  const events = runs[at].events.map((event) => ({
    ...event,
    values: event.values.subarray(0, FIRST_SHIFTS * event.pins.length),
  }));
  return { label, runs: [...runs.slice(0, at), { ...runs[at], cycles: FIRST_SHIFTS, events }] };
}
