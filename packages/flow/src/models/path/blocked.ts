import { classifyPathFaults } from "@atspeed/atpg-pdf";
import type { PathFault } from "@atspeed/circuit";
import { PathSet } from "@atspeed/pathsets";
import { endpointsNearUnknowns } from "../../faults/blocked.js";
import type { Request } from "../../faults/model.js";

/** More than these are not proved again one by one. All then count as blocked, which errs against the coverage. */
const MOST_RECHECKED = 20_000n;

/** Of the path delay faults that have no test, those that may have one but for an unknown value beside the path. */
export async function blockedPaths(request: Request, untestable: () => PathSet): Promise<PathSet> {
  const { chip, engine, options } = request;
  const { circuit, protocol } = chip;
  const endpoints = protocol ? endpointsNearUnknowns(request) : [];
  if (endpoints.length === 0) return PathSet.of(circuit);

  const suspects = untestable().filter({ endpoints });
  const unblocked =
    suspects.count() > 0n && suspects.count() <= MOST_RECHECKED ? protocol?.unblocked() : undefined;
  if (!unblocked) return suspects;

  const moved = (fault: PathFault): PathFault => ({
    ...fault,
    source: unblocked.placeOf({ net: fault.source }).net,
    pins: fault.pins.map((pin) => unblocked.placeOf({ net: circuit.fanin[pin], pin }).pin!),
  });
  const listed = [...suspects];
  const faults = PathSet.of(unblocked.circuit, listed.map(moved));
  const { sets } = await classifyPathFaults(unblocked.circuit, {
    ...engine,
    sensitization: options.sensitization ?? "best",
    faults,
  });

  const open = sets.testable.union(sets.aborted);
  return PathSet.of(
    circuit,
    listed.filter((fault) => open.has(moved(fault))),
  );
}
