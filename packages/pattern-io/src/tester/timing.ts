import { InputError } from "@atspeed/circuit";

export interface TimingOptions {
  /** From the launch edge to the capture edge, in nanoseconds. Default 10. */
  readonly period?: number;
  /** How long after the launch edge the inputs change, in nanoseconds. Default: a hundredth of the period. */
  readonly inputDelay?: number;
  /** Of the clock, in nanoseconds. A testbench that reads flip-flops by name does so this much later. Default 0. */
  readonly latency?: number;
}

export type Speed = "slow" | "at_speed";

/** When things happen in a cycle, in nanoseconds from its start. No two of them happen at once. */
export interface CycleTiming {
  readonly period: number;
  readonly inputs: number;
  readonly strobe: number;
  /** The two moments at which a clock may change. */
  readonly edges: readonly [number, number];
}

export type Timing = Readonly<Record<Speed, CycleTiming>>;

/** Outputs are read this far into the at-speed period, just before the capture edge. */
export const STROBE_AT = 0.99;
/** As fractions of a slow cycle. */
export const SLOW_STROBE_AT = 0.4;
export const SLOW_EDGES_AT = [0.45, 0.55] as const;

/** The files give times to this many places. */
const PLACES = 6;

/**
 * The launch and capture edges each open an at-speed cycle, so they are one period apart. The inputs follow the
 * launch edge, and always come before the clock's other edge.
 */
export function timingOf({ period = 10, inputDelay = period / 100 }: TimingOptions): Timing {
  const strobe = STROBE_AT * period;
  if (!(inputDelay >= 10 ** -PLACES && inputDelay < strobe)) {
    throw new InputError(
      `an input delay of ${inputDelay} ns does not fit a period of ${period} ns`,
      inputDelay < strobe ? "Make it longer" : "Make it shorter",
    );
  }

  const slow = Math.max(100, 10 * period);
  const middle = inputDelay < period / 2 ? period / 2 : (inputDelay + strobe) / 2;
  return {
    slow: {
      period: slow,
      inputs: 0,
      strobe: SLOW_STROBE_AT * slow,
      edges: [SLOW_EDGES_AT[0] * slow, SLOW_EDGES_AT[1] * slow],
    },
    at_speed: { period, inputs: inputDelay, strobe, edges: [0, middle] },
  };
}

/** Of a clock controller's fast clock, in a slow cycle that waits for it. */
const FAST_PULSES = 8;

/** The times of those pulses' edges. The first comes a period after the inputs, and a slow cycle has room for all. */
export function fastEdges({ at_speed: { period } }: Timing): number[] {
  return Array.from({ length: 2 * FAST_PULSES }, (_, edge) => period * (1 + edge / 2));
}

/** A time without the noise of binary fractions. */
export function formatTime(nanoseconds: number): string {
  return nanoseconds.toFixed(PLACES).replace(/\.?0+$/, "");
}
