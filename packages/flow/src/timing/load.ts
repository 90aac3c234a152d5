import type { Design } from "@atspeed/netlist-io";
import type { Timing, TimingOptions } from "@atspeed/timing";
import { timeDesign } from "@atspeed/timing";
import { contentOf, fileOf, type Input } from "../job/input.js";
import type { RunningJob } from "../job/job.js";

export interface ChipTimingOptions {
  readonly sdf?: Input;
  readonly sdfCorner?: NonNullable<TimingOptions["sdf"]>["corner"];
  /** Clocks, port delays and timing exceptions. At-speed tests expect only what these promise. */
  readonly sdc?: Input;
  /** What the SDC's `$::env(NAME)` gives. Default: nothing. */
  readonly sdcEnvironment?: NonNullable<TimingOptions["sdc"]>["environment"];
  /** Of the tests' clock, in ns. Default: the longest that the SDC gives a flip-flop. */
  readonly period?: number;
}

/** Undefined unless the options say when a capture comes, and something of what must be done by then. */
export function loadTiming(design: Design, options: ChipTimingOptions, job: RunningJob): Timing | undefined {
  const { sdf, sdfCorner, sdc, sdcEnvironment, period } = options;
  if (sdc === undefined && (sdf === undefined || period === undefined)) return undefined;

  const timing = timeDesign(design, {
    sdf: sdf === undefined ? undefined : { content: contentOf(sdf), file: fileOf(sdf), corner: sdfCorner },
    sdc:
      sdc === undefined
        ? undefined
        : { content: contentOf(sdc), file: fileOf(sdc), environment: sdcEnvironment },
    clocks: design.scan?.ports
      .filter(({ role }) => role === "clock" || role === "idle-clock")
      .map(({ name }) => name),
    period,
    onWarning: job.warn,
  });

  if (sdf === undefined && timing.delays)
    job.note(
      "No `sdf`: delays are estimated from the Liberty tables, and the chip is taken to meet its constraints.",
    );
  const faster = timing.clocks.filter((clock) => clock.period < timing.period!).map(({ name }) => name);
  if (faster.length > 0 && period === undefined) {
    job.note(
      `Tests run at ${timing.period} ns, the period of the slowest clock. To test ${faster.join(" or ")} at speed, give \`domains\` or \`period\`.`,
    );
  }
  return timing;
}
