import { type Blocker, findBlockers, reachedByUnknowns, unseenNets } from "./circuit/blockers.js";
import { emitCircuit, type Emitted } from "./circuit/emit.js";
import { Liveness } from "./circuit/liveness.js";
import { describeChains, describeScan } from "./describe.js";
import type { ClockGate } from "./protocol/clocks.js";
import type { ScanPlan } from "./protocol/plan.js";
import type { ScanDesign } from "./scan-design.js";

/** The circuit under one plan, with the flip-flops of all clocks and both edges. */
export interface Derivation extends Emitted {
  readonly live: Liveness;
  readonly scan: ScanDesign;
  readonly blockers: readonly Blocker[];
  /** Nets of the circuit: those that reach a blocker, and the outputs of latches that a clock opens. */
  readonly unseen: readonly number[];
  readonly clockedLatches: readonly number[];
  /** Whether the value of a blocker can reach the enable of a clock gate. */
  readonly isTainted: (gate: ClockGate) => boolean;
}

export function derive(
  plan: ScanPlan,
  onWarning?: (message: string) => void,
  everything = false,
): Derivation {
  const live = new Liveness(plan, everything);
  const { flat, model } = live;
  const blockers = findBlockers(live);
  const unseen = unseenNets(live, blockers);
  const clockedLatches = plan.access.structure.bits
    .filter((bit) => bit.state.kind === "latch" && model.opensAtRest(bit))
    .flatMap(({ instance }) => flat.cells[instance].outputs.map(({ pin }) => flat.netOn(instance, pin)));

  const chains = describeChains(live);
  const clockings = [...plan.scanned.values()].flatMap((clocking) =>
    clocking && chains.length > 0 ? [clocking] : [],
  );
  const hasBothEdges = new Set(clockings.map(plan.trails)).size > 1;
  const hasSeveralClocks = new Set(clockings.map(({ port }) => port)).size > 1;
  const reached = chains.length > 0 && blockers.length > 0 ? reachedByUnknowns(live, blockers) : undefined;
  const isTainted = (gate: ClockGate): boolean => reached?.[gate.instance] === 1;
  const emitted = emitCircuit(live, {
    name: flat.top.name,
    file: flat.top.netlist.file,
    onWarning,
    chains,
    wanted: [...unseen, ...clockedLatches],
    spareUnknown:
      hasBothEdges ||
      hasSeveralClocks ||
      clockings.some((each) => plan.trails(each) && each.gates.some(isTainted)),
    mayBeUnknown: (gate) => isTainted(gate) || hasBothEdges,
  });

  const inCircuit = (nets: readonly number[]): number[] =>
    nets.flatMap((net) => emitted.found.get(net) ?? []);
  return {
    ...emitted,
    live,
    scan: describeScan(live, emitted, chains),
    blockers,
    isTainted,
    unseen: inCircuit(unseen),
    clockedLatches: inCircuit(clockedLatches),
  };
}
