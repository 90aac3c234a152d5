import { estimateListCoverage, type FaultList } from "@atspeed/coverage-estimate";
import { netsInBlock } from "./block.js";
import { loadFaultList } from "./status-rows.js";
import type { ModelEstimate, Subject } from "./subject.js";

interface NamedFaultList<Fault> extends FaultList<Fault> {
  /** The net that it sits on, or the gate whose input it is. */
  netOf(fault: Fault): number;
  /** The cells that name it at the start of its row in a status list. Absent if the model has read `--faults` itself. */
  readonly cellsOf?: (fault: Fault) => readonly string[];
}

/** The estimate for a model whose faults can be listed. */
export async function estimateListedFaults<Fault>(
  subject: Subject,
  list: NamedFaultList<Fault>,
): Promise<ModelEstimate> {
  const { block, faults: file } = subject.flags;
  const nets = block === undefined ? undefined : new Set(netsInBlock(subject.design.circuit, block));
  const named =
    file !== undefined && list.cellsOf ? loadFaultList(file, list.faults, list.cellsOf) : list.faults;
  const faults = named.filter((fault) => nets?.has(list.netOf(fault)) ?? true);
  const isDetected = (fault: Fault): boolean => list.isDetected(fault);
  const estimate = await estimateListCoverage(
    { faults, isDetected, decide: (some) => list.decide(some) },
    subject.options,
  );
  return { ...estimate, faults: BigInt(faults.length), detected: BigInt(faults.filter(isDetected).length) };
}
