// Books each cell on the blocker that is most likely to keep its faults from being detected. A cell that only
// blockers observe, or that only blockers drive, is lost to the nearest of them for certain. Any other is booked on
// the nearest blocker whose unknown value reaches it or the logic after it.
import { type FlatNetlist, NONE } from "@atspeed/design";
import type { Derivation } from "./derivation.js";

export interface Blame {
  /** Per instance, an index into the blockers, or `NONE`. */
  readonly blocker: Int32Array;
  /** Per instance, 1 if the structure alone keeps every test from it. */
  readonly isLost: Uint8Array;
}

type Step = (instance: number) => number[];

export function blame({ live, blockers }: Derivation): Blame {
  const { flat, plan } = live;
  const { structure } = plan.access;
  const scanned = [...plan.scanned.keys()].map(({ instance }) => instance);
  const stops = new Uint8Array(flat.cells.length);
  for (const instance of scanned) stops[instance] = 1;

  const driversOf = (net: number): number[] => structure.driversOf(net).map(({ instance }) => instance);
  const before: Step = (instance) => netsOf(flat, instance, "in").flatMap(driversOf);
  const after: Step = (instance) =>
    netsOf(flat, instance, "out").flatMap((net) => [...structure.usersOf(net)]);

  const opaque = stops.slice();
  const isOfCell = (cause: string): boolean => cause !== "undriven" && cause !== "clock-as-data";
  for (const { instance, partly, cause } of blockers) if (!partly && isOfCell(cause)) opaque[instance] = 1;

  const outputs = flat.ports
    .filter(({ direction }) => direction !== "input")
    .flatMap(({ net }) => driversOf(net));
  const inputs = [...structure.portOn.keys()].flatMap((net) => [...structure.usersOf(net)]);
  const observed = flood([...outputs, ...scanned.flatMap(before)], before, opaque);
  const driven = flood(
    [...inputs, ...[...scanned, ...structure.ties].flatMap(after), ...structure.ties],
    after,
    opaque,
  );

  const blocker = new Int32Array(flat.cells.length).fill(NONE);
  const booked: number[] = [];
  const book = (instance: number, index: number): void => {
    if (blocker[instance] !== NONE) return;
    blocker[instance] = index;
    booked.push(instance);
  };
  /** Breadth first, from all that is booked so far. */
  const spread = (step: Step, admits: (instance: number) => boolean): void => {
    for (const from of booked) {
      if (stops[from]) continue;
      for (const instance of step(from)) if (admits(instance)) book(instance, blocker[from]);
    }
  };

  blockers.forEach(({ instance }, index) => book(instance, index));
  spread(before, (instance) => !stops[instance] && !observed[instance]);
  spread(after, (instance) => !stops[instance] && !driven[instance]);
  const isLost = stops.map((isScanned, instance) =>
    Number(!isScanned && blocker[instance] !== NONE && !(observed[instance] && driven[instance])),
  );

  spread(after, () => true);
  spread(before, () => true);
  return { blocker, isLost };
}

function netsOf(flat: FlatNetlist, instance: number, side: "in" | "out"): number[] {
  const { pins, outputs } = flat.cells[instance];
  const nets: number[] = [];
  for (let pin = 0; pin < pins.length; pin++) {
    const net = flat.netOn(instance, pin);
    const drives =
      outputs.some((output) => output.pin === pin) &&
      (flat.driver[net] === instance || flat.contested[net] === 1);
    if (net !== NONE && drives === (side === "out")) nets.push(net);
  }
  return nets;
}

/** Marks the instances that can be reached without entering an opaque one. */
function flood(pending: number[], step: Step, opaque: Uint8Array): Uint8Array {
  const reached = new Uint8Array(opaque.length);
  for (let instance = pending.pop(); instance !== undefined; instance = pending.pop()) {
    if (reached[instance] || opaque[instance]) continue;
    reached[instance] = 1;
    for (const next of step(instance)) pending.push(next);
  }
  return reached;
}
