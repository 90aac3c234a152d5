import { FROM_OUTSIDE } from "@atspeed/design";
import { input } from "@atspeed/design/logic";
import type { Mode } from "./mode.js";
import { flipFlopOf } from "../storage.js";

/** How a port's pulses reach a flip-flop. */
export interface Clocking {
  /** The port's net. */
  readonly port: number;
  readonly falling: boolean;
  /** The clock gates on the way that are not always open. */
  readonly gates: readonly number[];
}

/** Undefined if the clock comes from logic or another flip-flop, is constant, or is not one of `allowed`. */
export function traceClock(
  mode: Mode,
  flipFlop: number,
  allowed?: ReadonlySet<number>,
): Clocking | undefined {
  const { flat } = mode;
  const clock = flipFlopOf(flat.cells[flipFlop])?.clock;
  const passed: number[] = [];
  const gates: number[] = [];
  let falling = false;
  for (let wire = clock && mode.trace(flipFlop, clock); wire;) {
    falling = falling !== wire.inverted;
    const driver = flat.driver[wire.net];
    if (driver === FROM_OUTSIDE)
      return !allowed || allowed.has(wire.net) ? { port: wire.net, falling, gates } : undefined;
    const gate = flat.cells[driver]?.clockGate;
    if (!gate || passed.includes(driver)) break;
    passed.push(driver);
    if (mode.valueOf(driver, gate.enable) !== 1) {
      // For the other edge, the gate would act on an enable that it sampled half a cycle earlier.
      if (gate.falling !== falling) break;
      gates.push(driver);
    }
    wire = mode.trace(driver, input(gate.clockPin));
  }
  return undefined;
}
