// A fault leaves the sign-off denominator only if no mode could show it. That is proved with every port and every
// stored bit free under both vectors, and every pin of a storage cell or black box observed.
import { classifyLineFaults } from "@atspeed/atpg-tdf";
import { NONE } from "@atspeed/design";
import type { Protocol } from "@atspeed/scan";
import { faultsIn } from "../faults/blocked.js";
import type { Request } from "../faults/model.js";
import { verifying } from "../models/verify.js";
import type { PinFaults } from "./pin-faults.js";

export async function settleRedundant(
  request: Request,
  protocol: Protocol,
  faults: PinFaults,
): Promise<void> {
  const { engine, job } = request;
  const open = faults.open();
  if (open.length === 0 || engine.signal?.aborted) return;

  const { model } = faults;
  const ideal = protocol.withNothingHeld();

  for (const fault of open) {
    const { net, instance } = faults.pinOf(fault);
    const level = ideal.levelOf(net);
    const isTied = level !== undefined && (model === "transition" || level === (fault & 1));
    const isUnused = instance !== undefined && hasNoOutput(faults, instance);
    if (isTied || isUnused) faults.settle(fault, "redundant");
  }

  const left = faults.openIn(ideal);
  if (left.lines.length === 0) return;
  const unblocked = ideal.unblocked();
  const { statusOf } = await verifying(request, (verify) =>
    classifyLineFaults(unblocked?.circuit ?? ideal.circuit, {
      verify,
      ...job.run,
      effort: engine.effort,
      model,
      faults: unblocked ? faultsIn(unblocked, ideal.circuit, left.lines) : left.lines,
    }),
  );
  left.faults.forEach((fault, at) => statusOf(at) === "untestable" && faults.settle(fault, "redundant"));
}

function hasNoOutput({ flat }: PinFaults, instance: number): boolean {
  const { outputs, origin } = flat.cells[instance];
  return origin !== "box" && outputs.every(({ pin }) => flat.netOn(instance, pin) === NONE);
}
