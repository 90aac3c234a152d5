import { classifyLineFaults } from "@atspeed/atpg-tdf";
import { gradeLineFaults, lineFaultOf, type LineModel } from "@atspeed/fault-sim";
import { chosenFaults } from "../lines/fault-lists.js";
import { estimateListedFaults } from "./listed-faults.js";
import type { ModelEstimate, Subject } from "./subject.js";

export async function estimateLineFaults(subject: Subject, model: LineModel): Promise<ModelEstimate> {
  const { design, pairs, flags, options } = subject;
  const { circuit } = design;
  const list = chosenFaults(circuit, model, flags);
  const { firstPair } = await gradeLineFaults(circuit, pairs, { ...options, model, faults: list });
  return estimateListedFaults(subject, {
    faults: [...list.keys()],
    isDetected: (at) => firstPair[at] >= 0,
    async decide(some) {
      const faults = Int32Array.from(some, (at) => list[at]);
      const { statusOf } = await classifyLineFaults(circuit, { ...options, model, faults });
      return options.signal?.aborted ? [] : some.map((_, at) => statusOf(at));
    },
    netOf(at) {
      const { net, pin } = lineFaultOf(circuit, list[at]);
      return pin === undefined ? net : circuit.pinGate[pin];
    },
  });
}
