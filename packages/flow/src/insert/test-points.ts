// Test points are for the faults that scan alone leaves, so scan is first inserted without them, to find these.
import { flatten } from "@atspeed/design";
import { lineFaultOf, lineFaults } from "@atspeed/fault-sim";
import { chooseTestPoints, type InsertOptions, insertScan, type TestPoint } from "@atspeed/scan-insert";
import { classifyFaults } from "../faults/classify.js";
import { type RunningJob, startJob } from "../job/job.js";
import type { Source } from "./source.js";
import { traceInserted } from "./trace.js";

export async function testPointsFor(
  source: Source,
  options: InsertOptions,
  most: number,
  job: RunningJob,
): Promise<TestPoint[]> {
  const netlist = source.read();
  const before = flatten(netlist, options);
  const ownNets = new Set(Array.from({ length: before.netCount }, (_, net) => before.netName(net)));

  const insertion = insertScan(netlist, options);
  if (insertion.chains.length === 0) return [];
  const { flat } = insertion;
  const { protocol } = traceInserted(insertion, options.sharedPins, startJob({}));
  const { circuit, scan } = protocol.mainCapture();
  const chip = { circuit, scan, flat, protocol, notes: [] };
  const classified = await classifyFaults(chip, { model: "transition", effort: "low", ...job.run });

  const lost = Array.from(lineFaults(circuit), (id) => lineFaultOf(circuit, id)).filter(
    ({ endpoint }, place) => endpoint === undefined && classified.statusOf(place) !== "testable",
  );
  const points = chooseTestPoints(circuit, { ...options, lost, most, isOwn: (net) => ownNets.has(net) });
  if (points.length < most)
    job.note(`only ${points.length} of the \`testPoints: ${most}\` would win any coverage.`);
  return points;
}
