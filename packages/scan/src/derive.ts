import type { Circuit } from "@atspeed/circuit";
import type { FlatNetlist } from "@atspeed/design";
import { emitCircuit } from "./circuit/emit.js";
import { Liveness } from "./circuit/liveness.js";
import { describeScan } from "./describe.js";
import { notesOn } from "./notes.js";
import type { ScanOptions } from "./protocol/controls.js";
import { planScan } from "./protocol/plan.js";
import type { ScanDesign } from "./scan-design.js";

interface Derived {
  readonly circuit: Circuit;
  readonly instances: Int32Array;
  readonly scan: ScanDesign;
  readonly notes: readonly string[];
}

export function deriveCircuit(
  flat: FlatNetlist,
  options: ScanOptions & { onWarning?: (message: string) => void },
): Derived {
  const live = new Liveness(flat, planScan(flat, options));
  const { circuit, instances } = emitCircuit(live, {
    name: flat.top.name,
    file: flat.top.netlist.file,
    onWarning: options.onWarning,
  });
  return { circuit, instances, scan: describeScan(live, circuit), notes: notesOn(live) };
}
