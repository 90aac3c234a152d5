// Books each cell on the blocker that is most likely to keep its faults from being detected. A cell that only
// blockers observe, or that only blockers drive, is lost to the nearest of them for certain. Any other is booked on
// the nearest blocker whose unknown value reaches it or the logic after it.
import { NONE } from "@atspeed/design";
import { liesInCell } from "../circuit/blockers.js";
import type { Derivation } from "../derivation.js";
import { type Direction, InstanceWalk } from "../protocol/instance-walk.js";

export interface Blame {
  /** Per instance, an index into the blockers, or `NONE`. */
  readonly blocker: Int32Array;
  /** Per instance, 1 if the structure alone keeps every test from it. */
  readonly isLost: Uint8Array;
}

export function blame(whole: Derivation): Blame {
  const { flat, plan } = whole.live;
  const { structure } = plan.access;
  const isScanned = new Uint8Array(flat.cells.length);
  for (const { instance } of plan.scanned.keys()) isScanned[instance] = 1;
  const { observed, driven } = withinReach(whole, isScanned);

  const blocker = new Int32Array(flat.cells.length).fill(NONE);
  const booked: number[] = [];
  const book = (instance: number, index: number): void => {
    if (blocker[instance] !== NONE) return;
    blocker[instance] = index;
    booked.push(instance);
  };

  /** Breadth first, from all that is booked so far. */
  const spread = (direction: Direction, admits: (instance: number) => boolean): void => {
    const walk = new InstanceWalk(structure, direction);
    for (const from of booked) {
      if (isScanned[from]) continue;
      for (const instance of walk.beyond(from)) if (admits(instance)) book(instance, blocker[from]);
    }
  };

  whole.blockers.forEach(({ instance }, index) => book(instance, index));
  spread("backward", (instance) => !isScanned[instance] && !observed[instance]);
  spread("forward", (instance) => !isScanned[instance] && !driven[instance]);
  const isLost = isScanned.map((scanned, instance) =>
    Number(!scanned && blocker[instance] !== NONE && !(observed[instance] && driven[instance])),
  );

  spread("forward", () => true);
  spread("backward", () => true);
  return { blocker, isLost };
}

/** Per instance, whether ports and scanned flip-flops observe it and drive it without a blocker in between. */
function withinReach(
  { live, blockers }: Derivation,
  isScanned: Uint8Array,
): Record<"observed" | "driven", Uint8Array> {
  const { structure } = live.plan.access;
  const isOpaque = isScanned.slice();
  for (const blocker of blockers) if (!blocker.partly && liesInCell(blocker)) isOpaque[blocker.instance] = 1;
  const scanned = [...live.plan.scanned.keys()].map(({ instance }) => instance);

  const flood = (direction: Direction, ports: readonly number[], ties: readonly number[]): Uint8Array => {
    const walk = new InstanceWalk(structure, direction);
    const starts = [
      ...ports.flatMap((net) => walk.across(net)),
      ...scanned.flatMap((from) => walk.beyond(from)),
      ...ties,
    ];
    return walk.flood(starts, isOpaque).map((reached, instance) => reached & ~isOpaque[instance]);
  };

  const outputs = live.flat.ports.filter(({ direction }) => direction !== "input").map(({ net }) => net);
  return {
    observed: flood("backward", outputs, []),
    driven: flood("forward", [...structure.portOn.keys()], structure.ties),
  };
}
