// The chip's timing as the tester meets it: inputs that change after the launch edge has passed the clock tree, outputs
// that are read just before the capture edge, and one period for all clocks.
import type { Circuit, Delays, MaskOf, PathException, RiseFall } from "@atspeed/circuit";
import { type CaptureTiming, TimingMasks } from "@atspeed/fault-sim";
import { isChainAssumed, STROBE_AT, type TestGroup, type TestSet as AppliedTests } from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import type { Setting } from "../tests/mode.js";

/** Of the period: how long inputs stay after the launch edge has reached the last flip-flop. */
const INPUT_HOLD = 0.01;

/** Undefined where the tester's own default serves, or the clock takes so long that nothing would. */
export function defaultInputDelay({ timing, period }: Chip): number | undefined {
  if (!timing?.testerDelays || period === undefined) return undefined;
  const delay = timing.latency.latest + INPUT_HOLD * period;
  return delay < STROBE_AT * period ? delay : undefined;
}

function delayedBefore({ rise, fall }: RiseFall, count: number, delay: number): RiseFall {
  const delayed = (time: number, at: number): number => (at < count ? time + delay : time);
  return { rise: rise.map(delayed), fall: fall.map(delayed) };
}

export function captureTiming(
  chip: Chip,
  launch: TestGroup["launch"] = "enhanced",
  inputDelay = defaultInputDelay(chip),
): CaptureTiming | undefined {
  const { circuit, timing, period } = chip;
  if (!timing || period === undefined || launch === "static") return undefined;
  const { inputCount, outputCount } = circuit;
  const { testerDelays, untimed, latency } = timing;
  const inputsAt = inputDelay ?? INPUT_HOLD * period;

  const delays: Delays | undefined = testerDelays && {
    sources: delayedBefore(testerDelays.sources, inputCount, inputsAt),
    pins: testerDelays.pins,
    endpoints: delayedBefore(testerDelays.endpoints, outputCount, (1 - STROBE_AT) * period),
  };

  // Inputs wait for the launch edge, so they race with it only where the clock tree is slower than they are.
  const exceptions = untimed.flatMap(({ stages: [first, ...rest], races }): PathException[] => {
    const [inputs, others] = [
      first.filter((site) => site < inputCount),
      first.filter((site) => site >= inputCount),
    ];
    const parts = races
      ? [{ stages: [inputs, ...rest] }, { stages: [others, ...rest], races }]
      : [{ stages: [first, ...rest] }];
    return parts.filter(({ stages }) => stages[0].length > 0);
  });
  if (testerDelays && inputsAt < latency.latest)
    exceptions.push({ stages: [Int32Array.from({ length: inputCount }, (_, input) => input)], races: true });

  // With no chain to apply them, a testbench forces the second vector's state, and reads the data pins themselves.
  const isAssumed = isChainAssumed(chip);
  return {
    exceptions,
    delays,
    period,
    launchesByCapture: launch === "capture",
    isTransparent: isAssumed ? gatesInFlipFlops(circuit) : undefined,
  };
}

function gatesInFlipFlops({ cells, inputCount, sourceCount }: Circuit): Uint8Array | undefined {
  const flipFlops = new Set(cells?.netInstance.subarray(inputCount, sourceCount));
  return (
    cells &&
    Uint8Array.from(cells.netInstance, (instance) => Number(instance >= 0 && flipFlops.has(instance)))
  );
}

/** Undefined if no test in this capture's circuit can have anything masked. */
export function masksFor(
  chip: Chip,
  circuit: Circuit,
  launch: TestGroup["launch"],
  inputDelay?: number,
): TimingMasks | undefined {
  const timing = captureTiming(chip, launch, inputDelay);
  const masks = timing && new TimingMasks(circuit, timing);
  return masks?.atRisk().length ? masks : undefined;
}

/** For pairs of the chip's main capture. */
export function mainMaskOf({ chip, mode }: Pick<Setting, "chip" | "mode">): MaskOf | undefined {
  return masksFor(chip, chip.circuit, mode.launch ?? "enhanced")?.maskOf;
}

export function maskedGroup(chip: Chip, group: TestGroup, inputDelay?: number): TestGroup {
  if (!chip.timing) return group;
  return { ...group, maskOf: masksFor(chip, group.capture.circuit, group.launch, inputDelay)?.maskOf };
}

export function maskedTests(chip: Chip, tests: AppliedTests, inputDelay?: number): AppliedTests {
  return { ...tests, groups: tests.groups.map((group) => maskedGroup(chip, group, inputDelay)) };
}
