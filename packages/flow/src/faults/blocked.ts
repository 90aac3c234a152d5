// An engine calls a fault untestable when the circuit that it was given has no test for it. The chip may have one all
// the same, if what stands in the way is an unknown value or a place that nothing observes. So the proof is tried
// again on a circuit with none of these, and only a fault that has no test there either stays untestable.
import { type Circuit, FREE, NetKind, testRules } from "@atspeed/circuit";
import { lineFaultId, lineFaultOf } from "@atspeed/fault-sim";
import type { Unblocked } from "@atspeed/scan";
import type { FaultStatus } from "./counts.js";
import type { Request } from "./model.js";

type StatusAt = (place: number) => FaultStatus;
type Classify = (request: Request, list: Int32Array) => Promise<{ readonly statusAt: StatusAt }>;

/** The same request about another circuit, which stands alone. */
function requestOn(request: Request, circuit: Circuit): Request {
  return { ...request, chip: { circuit, notes: [] } };
}

export function faultsIn(unblocked: Unblocked, circuit: Circuit, faults: Iterable<number>): Int32Array {
  return Int32Array.from(faults, (id) => {
    const fault = lineFaultOf(circuit, id);
    return lineFaultId(unblocked.circuit, { ...unblocked.placeOf(fault), value: fault.value });
  });
}

/** The statuses of a list, with the untestable faults that are only blocked told apart. */
export async function withBlocked(
  request: Request,
  list: Int32Array,
  statusAt: StatusAt,
  classify: Classify,
): Promise<StatusAt> {
  const { protocol, circuit } = request.chip;
  const places = protocol ? [...list.keys()].filter((place) => statusAt(place) === "untestable") : [];
  const unblocked = places.length > 0 ? protocol?.unblocked() : undefined;
  if (!unblocked) return statusAt;

  const faults = faultsIn(
    unblocked,
    circuit,
    places.map((place) => list[place]),
  );
  const second = await classify(requestOn(request, unblocked.circuit), faults);
  const blocked = new Set(places.filter((_, at) => second.statusAt(at) !== "untestable"));
  return (place) => (blocked.has(place) ? "blocked" : statusAt(place));
}

/** Per net, 1 if an unknown net reaches it, within one vector or through the launch. */
export function netsNearUnknowns({ chip: { circuit }, mode }: Pick<Request, "chip" | "mode">): Uint8Array {
  const { kind, fanin, pinGate } = circuit;
  const reached = kind.map((each) => Number(each === NetKind.Unknown));
  const spread = (): void => fanin.forEach((net, pin) => (reached[pinGate[pin]] |= reached[net]));

  spread();
  const launched = testRules(circuit, mode).origin.map((origin) =>
    origin === FREE ? 0 : reached[origin >> 1],
  );
  reached.set(launched);
  spread();
  return reached;
}

export function endpointsNearUnknowns(request: Pick<Request, "chip" | "mode">): number[] {
  const { endpoints } = request.chip.circuit;
  const reached = netsNearUnknowns(request);
  return [...endpoints.keys()].filter((endpoint) => reached[endpoints[endpoint]]);
}
