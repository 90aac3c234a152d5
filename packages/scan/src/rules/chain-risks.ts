// What works in a simulation without delays, and needs a look all the same.
import { input } from "@atspeed/design/logic";
import { quote } from "@atspeed/text";
import type { Stage } from "../protocol/chains.js";
import type { ScanPlan } from "../protocol/plan.js";
import type { Finding } from "./violation.js";

export function findChainRisks(plan: ScanPlan): Finding[] {
  return plan.access.chains.flatMap(({ stages }) =>
    stages.flatMap((stage, at) =>
      [at > 0 && missingLockUp(plan, stages[at - 1], stage), looseScanEnable(plan, stage)].filter(
        (risk) => !!risk,
      ),
    ),
  );
}

function missingLockUp(
  { trails, access }: ScanPlan,
  before: Stage,
  { bit, clocking }: Stage,
): Finding | undefined {
  // A flip-flop takes its data at its edge, and a latch for good at the edge that shuts it.
  const takesAtTrailing = trails(clocking) !== (bit.state.kind === "latch");
  if (before.clocking.port === clocking.port || trails(before.clocking) !== takesAtTrailing) return undefined;

  const clock = quote(access.structure.portName(before.clocking.port));
  return {
    instance: bit.instance,
    rule: "lock-up",
    message: `it shifts in from the clock ${clock} on the same edge, so skew between the clocks can lose a bit`,
    remedy: "Put a lock-up latch on that clock before it, or check this hold time",
  };
}

/** One that a scan cell decides is sound: tests load that cell, and so choose whether this one shifts or captures. */
function looseScanEnable(
  { capture, scanned }: ScanPlan,
  { bit: { instance, state } }: Stage,
): Finding | undefined {
  if (!state.scan || capture.valueOf(instance, input(state.scan.enablePin)) !== undefined) return undefined;
  const source = capture.trace(instance, input(state.scan.enablePin));
  const decider = source && capture.structure.bitAt(source.node);
  if (decider && scanned.has(decider)) return undefined;

  return {
    instance,
    rule: "scan-enable",
    message: "no port holds its scan enable off during capture",
    remedy: "Drive scan enable straight from a port",
  };
}
