// The cycles between a load and its unload. Only the values of inputs and outputs differ from test to test.
import { awayFromRest, type ClockLevels, type Pins } from "./pins.js";
import type { Speed } from "./timing.js";
import type { Wiring } from "./wiring.js";

/** One cycle. */
export interface Step {
  readonly label: string;
  readonly speed: Speed;
  readonly clocks: ClockLevels;
  /** Which of the test's vectors the inputs have. */
  readonly vector: 0 | 1;
  /** The outputs are compared. At most one step of a procedure does so. */
  readonly measures?: boolean;
  /** The fast clocks of the clock controllers must run in this cycle. In others they may. */
  readonly runsFast?: boolean;
}

export interface Procedure {
  /** Letters, digits and `_`. */
  readonly name: string;
  /** The load before it ends with every clock off its rest. */
  readonly halfShifted: boolean;
  readonly steps: readonly Step[];
  /** The pins of the clock controllers' triggers that its second vector raises. That is all in which it may differ. */
  readonly triggers?: readonly number[];
}

/** `launch` is by a clock, and `input_launch` by the inputs alone. */
export type ProcedureKind = "static" | "launch" | "input_launch" | "reset";

export function procedureOf(
  name: string,
  kind: ProcedureKind,
  pins: Pins,
  { channels, chains }: Wiring,
  testedEdge: "leading" | "trailing" = "leading",
): Procedure {
  const { rests } = pins;
  const hasState = chains.length > 0;
  const halfShifted = kind === "static" && chains.some((chain) => chain.halfShifted);
  const triggered =
    kind === "launch" ? pins.controllers.filter(({ clock }) => channels[clock].role === "clock") : [];
  const isPulsed = (pin: number): boolean =>
    hasState && channels[pin].role === "clock" && !triggered.some(({ clock }) => clock === pin);
  const away = rests.map((rest, at) => rest ^ Number(isPulsed(pins.clocks[at])));
  const idle: ClockLevels = [rests, rests];
  const pulse: ClockLevels = [away, rests];

  const staticSteps = (): Step[] => {
    const waiting = halfShifted ? awayFromRest(pins) : rests;
    const steps: Step[] = [
      { label: "settle", speed: "slow", clocks: [waiting, waiting], vector: 0 },
      { label: "measure", speed: "slow", clocks: [waiting, waiting], vector: 0, measures: true },
      { label: "capture", speed: "slow", clocks: halfShifted ? idle : pulse, vector: 0 },
    ];
    return hasState ? steps : steps.slice(0, 2);
  };

  // A tested edge opens its cycle. A trailing one is a return, so the clock leaves its rest in the cycle before.
  const atSpeedSteps = (): Step[] => {
    const isClocked = kind === "launch";
    const [settle, launch, capture]: ClockLevels[] =
      testedEdge === "leading"
        ? [idle, isClocked ? pulse : idle, pulse]
        : [isClocked ? [away, away] : idle, [rests, away], idle];
    const steps: Step[] = [
      { label: "settle", speed: "slow", clocks: settle, vector: 0 },
      { label: "launch", speed: "at_speed", clocks: launch, vector: 1, measures: true },
      { label: "capture", speed: "at_speed", clocks: capture, vector: 1 },
      // The capture edge may still be on its way through the clock tree, so scan enable waits.
      { label: "hold", speed: "slow", clocks: idle, vector: 1 },
    ];
    return hasState ? steps : steps.slice(0, 2);
  };

  // A controller's two pulses serve both edges. Clocks without one exchange no data with it, so theirs can follow.
  const burstSteps = (): Step[] => [
    { label: "arm", speed: "slow", clocks: idle, vector: 0 },
    { label: "burst", speed: "slow", clocks: idle, vector: 1, runsFast: true },
    { label: "disarm", speed: "slow", clocks: idle, vector: 0, runsFast: true },
    ...(pins.clocks.some(isPulsed)
      ? atSpeedSteps().map((step): Step => ({ ...step, vector: 0, measures: false }))
      : []),
  ];
  if (triggered.length > 0)
    return { name, halfShifted, steps: burstSteps(), triggers: triggered.map(({ trigger }) => trigger) };

  // A chip has a clock controller because its tester is slow.
  const resetSpeed = pins.controllers.length > 0 ? "slow" : "at_speed";
  const resetSteps = (): Step[] => [
    { label: "settle", speed: "slow", clocks: idle, vector: 0 },
    { label: "assert", speed: resetSpeed, clocks: idle, vector: 1 },
    { label: "release", speed: resetSpeed, clocks: idle, vector: 0 },
    { label: "hold", speed: "slow", clocks: idle, vector: 0 },
  ];

  const stepsOf = {
    static: staticSteps,
    launch: atSpeedSteps,
    input_launch: atSpeedSteps,
    reset: resetSteps,
  };
  return { name, halfShifted, steps: stepsOf[kind]() };
}
