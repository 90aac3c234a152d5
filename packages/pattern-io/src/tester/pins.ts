// The chip's pins as all of its captures share them. A pin is an index into the ports.
import { Level } from "@atspeed/design";
import type { SetupCycle } from "@atspeed/scan";
import { type Channel, type Controller, isClock, type Wiring } from "./wiring.js";

export interface Pins {
  /** With the roles that the first capture gives them. */
  readonly channels: readonly Channel[];
  readonly clocks: readonly number[];
  /** The other pins that the tester drives, and the pins that it may read. A two-way pin is in both. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  /** Per clock. */
  readonly rests: Uint8Array;
  /** Per input, its level while the chains shift. */
  readonly shifting: Uint8Array;
  /** Per chain. */
  readonly scanIns: readonly number[];
  readonly scanOuts: readonly number[];
  readonly controllers: readonly Controller[];
}

/** Per clock, the level that it takes at the first and at the second edge time of a cycle. */
export type ClockLevels = readonly [Uint8Array, Uint8Array];

/** One slow cycle that reads nothing. */
export interface SetupVector {
  /** Per input. */
  readonly inputs: Uint8Array;
  readonly clocks: ClockLevels;
}

export function shiftingLevel({ role, value, shiftValue }: Channel): number | undefined {
  return role === "scan-enable" ? 1 - (value ?? 0) : (shiftValue ?? value);
}

/** `wirings` has one for each capture. */
export function pinsOf(wirings: readonly Wiring[]): Pins {
  const [{ channels, chains, controllers = [] }] = wirings;
  if (
    wirings.some(
      (other) => other.channels.length !== channels.length || other.chains.length !== chains.length,
    )
  )
    throw new RangeError("the captures do not have the same ports and chains");

  const all = [...channels.keys()];
  const rolesOf = (pin: number): Channel[] => wirings.map((wiring) => wiring.channels[pin]);
  const pinOf = new Map(channels.map((channel, pin) => [channel, pin]));
  const scanIns = chains.map(({ scanIn }) => pinOf.get(scanIn)!);
  const scanOuts = chains.map(({ scanOut }) => pinOf.get(scanOut)!);
  const [scanInSet, scanOutSet] = [new Set(scanIns), new Set(scanOuts)];

  const isDriven = (pin: number): boolean => rolesOf(pin).some(({ driven }) => driven);
  const isRead = (pin: number): boolean =>
    !isDriven(pin) || scanOutSet.has(pin) || rolesOf(pin).some(({ endpoint }) => endpoint !== undefined);
  const clocks = all.filter((pin) => rolesOf(pin).some(isClock));
  const inputs = all.filter((pin) => isDriven(pin) && !rolesOf(pin).some(isClock));

  const whileShifting = (pin: number): number => {
    const levels = rolesOf(pin).map(shiftingLevel);
    // All captures shift alike, so a pin that is a plain input in the first is one in every shift.
    const { driven, endpoint } = channels[pin];
    const isPlainInput = driven && endpoint === undefined && !scanOutSet.has(pin);
    const free = isPlainInput || scanInSet.has(pin) ? Level.Low : Level.Floating;
    return levels.find((level) => level !== undefined) ?? free;
  };
  return {
    channels,
    clocks,
    inputs,
    outputs: all.filter(isRead),
    rests: Uint8Array.from(clocks, (pin) => rolesOf(pin).find(isClock)?.value ?? 0),
    shifting: Uint8Array.from(inputs, whileShifting),
    scanIns,
    scanOuts,
    controllers,
  };
}

/** A character per clock. `P` leaves the rest and comes back, and `Q` comes back and leaves again. */
export function spellClocks({ rests }: Pins, [first, second]: ClockLevels): string {
  const character = (rest: number, at: number): string =>
    first[at] === second[at] ? String(first[at]) : second[at] === rest ? "P" : "Q";
  return Array.from(rests, character).join("");
}

/** Whether a pin is the fast clock of a clock controller. */
export function isFreeRunning({ controllers }: Pins, pin: number): boolean {
  return controllers.some(({ fastClock }) => fastClock === pin);
}

/** Every clock off its rest. */
export function awayFromRest({ rests }: Pins): Uint8Array {
  return rests.map((rest) => 1 - rest);
}

/**
 * The cycles before the first load. The first only gives every pin a level, and the clocks their rests
 * from its very start. A pulse on a pin that is not a clock,
 * such as a reset, takes a cycle for each of its edges, so that neither meets a clock edge or another change.
 */
export function setupVectors(pins: Pins, cycles: readonly SetupCycle[]): SetupVector[] {
  const { channels, rests, shifting } = pins;
  if (cycles.length === 0 && pins.scanIns.length === 0) return [];
  const vectors: SetupVector[] = [{ inputs: shifting, clocks: [rests, rests] }];

  for (const cycle of cycles) {
    const levelsOf = (group: readonly number[], usual: Uint8Array, isInPulse: boolean): Uint8Array =>
      usual.map((level, at) => {
        const { name, value, shiftValue } = channels[group[at]];
        const given = cycle.get(name) ?? level;
        return given === "pulse" ? (value ?? shiftValue ?? 0) ^ Number(isInPulse) : given;
      });
    const inputs = levelsOf(pins.inputs, shifting, false);
    const settled = levelsOf(pins.clocks, rests, false);
    const clocks: ClockLevels = [levelsOf(pins.clocks, rests, true), settled];

    if (pins.inputs.some((pin) => cycle.get(channels[pin].name) === "pulse")) {
      const before = vectors[vectors.length - 1].clocks[1];
      vectors.push({ inputs, clocks: [before, before] });
      vectors.push({ inputs: levelsOf(pins.inputs, shifting, true), clocks });
      vectors.push({ inputs, clocks: [settled, settled] });
    } else vectors.push({ inputs, clocks });
  }
  return vectors;
}
