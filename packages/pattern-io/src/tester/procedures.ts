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
}

export interface Procedure {
  /** Letters, digits and `_`. */
  readonly name: string;
  /** The load before it ends with every clock off its rest. */
  readonly halfShifted: boolean;
  readonly steps: readonly Step[];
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
  const away = rests.map((rest, at) => rest ^ Number(hasState && channels[pins.clocks[at]].role === "clock"));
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

  const resetSteps = (): Step[] => [
    { label: "settle", speed: "slow", clocks: idle, vector: 0 },
    { label: "assert", speed: "at_speed", clocks: idle, vector: 1 },
    { label: "release", speed: "at_speed", clocks: idle, vector: 0 },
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
