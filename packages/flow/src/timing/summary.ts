import { TimingMasks } from "@atspeed/fault-sim";
import type { Request } from "../faults/model.js";
import type { Summary } from "../job/summary.js";
import { captureTiming, defaultInputDelay } from "./masks.js";

const WORDS = {
  false: "false paths",
  multicycle: "multicycle paths",
  "max-delay": "paths with a longer maximum delay",
  domain: "paths between clocks",
  unclocked: "flip-flops with no clock",
  case: "paths that case analysis closes",
  "slow-clock": "clocks slower than the tests",
  late: "paths longer than the period",
} as const;

type Cause = keyof typeof WORDS;

/** The chip's timing, and what it costs at-speed tests. `blocked` counts the faults that have no test because of it. */
export function timingSummary({ chip, mode, vectors }: Request, blocked?: bigint): Summary | undefined {
  const { circuit, timing } = chip;
  const onTester = vectors === 2 ? captureTiming(chip, mode.launch) : undefined;
  if (!timing || !onTester) return undefined;

  const atRisk = (cause: Cause): number => {
    const exceptions = timing.untimed.filter((each) => each.cause === cause);
    const own = cause === "late" ? { ...onTester, exceptions } : { exceptions };
    return new TimingMasks(circuit, own).atRisk().length;
  };
  const causes = [...new Set([...timing.untimed.map(({ cause }) => cause), "late" as const])];
  const masked = causes
    .map((cause) => [cause, atRisk(cause)] as const)
    .filter(([, endpoints]) => endpoints > 0);

  const { period, clocks } = timing;
  const slacks = [...timing.slacks().values()];
  const rounded = (time: number | undefined): number | undefined => time && Number(time.toFixed(6));
  const worstSlack = slacks.length > 0 ? rounded(slacks.reduce((a, b) => Math.min(a, b))) : undefined;
  const [latency, inputDelay] = [rounded(timing.latency.latest), rounded(defaultInputDelay(chip))];
  return {
    json: {
      timing: {
        period,
        clocks,
        latency,
        inputDelay,
        worstSlack,
        blocked,
        endpointsAtRisk: Object.fromEntries(masked),
      },
    },
    rows: [
      ["Period, ns", period],
      ["Clock latency, ns", latency || undefined],
      ["Worst setup slack, ns", worstSlack],
      ["Blocked by timing", blocked || undefined],
      ...masked.map(([cause, endpoints]) => [`Endpoints behind ${WORDS[cause]}`, endpoints] as const),
    ],
  };
}
