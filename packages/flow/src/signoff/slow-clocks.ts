// Transition faults on the clock tree. A pin that is slow to start a pulse swallows both at-speed pulses, so the
// flip-flops behind it keep what was loaded. One that is slow to end a pulse joins the two, so they keep what was
// launched. Patterns in which a flip-flop behind the pin would show that are picked, and tried in the cycle simulator.
import { X } from "@atspeed/circuit";
import { NONE } from "@atspeed/design";
import { inputsOf } from "@atspeed/design/logic";
import { responsesTo } from "@atspeed/logic-sim";
import type { TestSet as AppliedTests } from "@atspeed/pattern-io";
import type { Protocol } from "@atspeed/scan";
import { setsControls } from "../tests/captures.js";
import type { PinFaults } from "./pin-faults.js";
import type { Attempt, Trials } from "./trials.js";

const FLIP_FLOPS_PER_PIN = 8;
/** Longer than an at-speed pulse and shorter than a shift pulse: a pin that is later still stops the chains too. */
const PERIODS_LATE = 0.75;

/** Whether a flip-flop's three values, as loaded, launched and captured, would show a fault. In the order of trying. */
const SIGNS: readonly ((loaded: number, launched: number, captured: number) => boolean)[] = [
  (loaded, launched, captured) => loaded !== captured && launched !== captured,
  (loaded, launched, captured) => loaded !== launched && launched !== captured,
  (loaded, launched, captured) => loaded !== captured && launched === captured,
];

export async function settleSlowClocks(trials: Trials, protocol: Protocol, set: AppliedTests): Promise<void> {
  const { faults } = trials;
  const behind = flipFlopsBehindPins(faults, protocol);

  for (const patternOf of patternsBySign(protocol, set)) {
    const picks = faults.open().flatMap((fault): Attempt[] => {
      const pattern = behind
        .get(fault >> 1)
        ?.map((flipFlop) => patternOf[flipFlop])
        .find((each) => each !== NONE);
      return pattern === undefined ? [] : [[fault, pattern]];
    });
    await trials.byPatterns(set, picks, PERIODS_LATE);
  }
}

/** Per sign and flip-flop, the first pattern that has it. */
function patternsBySign({ circuit }: Protocol, { groups }: AppliedTests): Int32Array[] {
  const { inputCount, outputCount, flipFlopCount } = circuit;
  const found = SIGNS.map(() => new Int32Array(flipFlopCount).fill(NONE));
  let pattern = 0;

  for (const group of groups) {
    const pairs = group.launch === "static" || setsControls(group) ? [] : group.pairs;
    let at = 0;
    for (const response of responsesTo(
      group.capture.circuit,
      pairs.map(({ v2 }) => v2),
    )) {
      const { v1, v2 } = pairs[at];
      for (let flipFlop = 0; flipFlop < flipFlopCount; flipFlop++) {
        const [loaded, launched, captured] = [
          v1[inputCount + flipFlop],
          v2[inputCount + flipFlop],
          response[outputCount + flipFlop],
        ];
        if (
          (loaded === captured && launched === captured) ||
          loaded === X ||
          launched === X ||
          captured === X
        )
          continue;
        const patternOf = found[SIGNS.findIndex((shows) => shows(loaded, launched, captured))];
        if (patternOf[flipFlop] === NONE) patternOf[flipFlop] = pattern + at;
      }
      at++;
    }
    pattern += group.pairs.length;
  }
  return found;
}

/** By site, some flip-flops of the circuit whose clock passes it. The walk back ends where the logic's pins begin. */
function flipFlopsBehindPins(faults: PinFaults, { circuit, instances }: Protocol): Map<number, number[]> {
  const { flat } = faults;
  const behind = new Map<number, number[]>();
  const portsOn = new Map(
    flat.ports.flatMap(({ net, direction }, at) =>
      direction === "output" ? [] : [[net, flat.slotNet.length + at]],
    ),
  );
  const note = (site: number | undefined, flipFlop: number): boolean => {
    if (site === undefined || !(faults.isOpen(2 * site) || faults.isOpen(2 * site + 1))) return false;
    const known = behind.get(site) ?? [];
    if (known.length >= FLIP_FLOPS_PER_PIN || known.includes(flipFlop)) return false;
    behind.set(site, [...known, flipFlop]);
    return true;
  };

  for (let flipFlop = 0; flipFlop < circuit.flipFlopCount; flipFlop++) {
    const own = instances[circuit.cells!.netInstance[circuit.inputCount + flipFlop]];
    const clockPins = flat.cells[own].states.flatMap(({ clock }) => (clock ? inputsOf(clock) : []));
    const pending = clockPins.map((pin) => [own, pin]);

    for (const [instance, pin] of pending) {
      const net = flat.netOn(instance, pin);
      if (!note(flat.firstSlot.items[instance] + pin, flipFlop)) continue;
      note(portsOn.get(net), flipFlop);

      const driver = flat.driver[net];
      const cell = driver >= 0 && driver !== instance ? flat.cells[driver] : undefined;
      if (cell && !cell.states.some(({ kind }) => kind === "flip-flop"))
        pending.push(...cell.pins.map((_, each) => [driver, each]));
    }
  }
  return behind;
}
