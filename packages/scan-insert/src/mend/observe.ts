// Logic that only drives a clock, a reset, an enable or a black box has no effect that a test can see, and the mends cut
// more of it off. The nets at which such logic ends are led to test cells, the last ones first, since observing a net
// also observes all that only it reads.
import { isCombinational, NONE } from "@atspeed/design";
import { inputsOf } from "@atspeed/design/logic";
import { Clocks } from "@atspeed/scan/tracing";
import type { Signal } from "../edit/hierarchy.js";
import type { DataFlow } from "./data-flow.js";
import type { PinOf } from "./roots.js";
import type { TestCells } from "./test-cells.js";

/** `isOwn` tells the design's instances from those that were added. `wanted` are the nets of test points. */
export function addObservePoints(
  flow: DataFlow,
  cells: TestCells,
  isOwn: (instance: number) => boolean,
  wanted: readonly number[],
): void {
  const { work, view } = flow;
  const { flat, structure, mode } = view;
  const observed = new Uint8Array(flat.netCount);
  const netsOf = (pins: readonly PinOf[]): number[] =>
    pins.map(({ instance, pin }) => flat.netOn(instance, pin));
  const markObserved = (pending: number[]): void => {
    for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
      if (observed[net]) continue;
      observed[net] = 1;
      if (!flow.isUnknown(net)) pending.push(...netsOf(flow.pinsInto(net)));
    }
  };

  markObserved(flat.ports.filter(({ direction }) => direction !== "input").map(({ net }) => net));
  const clocks = new Clocks(mode);
  for (const bit of structure.flipFlops.filter(({ instance }) => flow.isOnChain(instance))) {
    markObserved(netsOf(flow.pinsOf(bit.instance, bit.state.data)));
    for (const { instance, formula } of clocks.of(bit)?.gates ?? [])
      markObserved(netsOf(flow.pinsOf(instance, formula)));
  }

  const { order } = flow.sorted();
  const isUsable = usableNets(flow, order);
  const ends = deadEnds(flow, isOwn);
  const chosen: number[] = [];
  for (const net of order.reverse()) {
    if (!ends.has(net) || observed[net] || !isUsable(net)) continue;
    chosen.push(net);
    markObserved([net]);
    work.mends.push({ kind: "net-observed", at: flat.netName(net) });
  }
  for (const net of wanted) {
    chosen.push(net);
    work.mends.push({ kind: "test-point", at: flat.netName(net) });
  }

  const signalsOf = (nets: Iterable<number>): Signal[] =>
    [...nets].map((net) => work.editor.signalOfNet(flat, net));
  cells.observe(signalsOf(chosen), signalsOf(forcedEnables(flow, isOwn, new Set(chosen))));
}

/**
 * The outputs of the gates that hold latches open. They are constant in test mode, so only the tests that leave it
 * show their faults. A gate is worth that if its enable can be seen at all.
 */
function forcedEnables(
  { view: { flat, structure } }: DataFlow,
  isOwn: (instance: number) => boolean,
  observed: ReadonlySet<number>,
): Set<number> {
  const nets = structure.bits.flatMap(({ instance, state }) =>
    state.kind === "latch" && state.clock
      ? inputsOf(state.clock).map((pin) => flat.netOn(instance, pin))
      : [],
  );
  const isForced = (net: number): boolean => {
    const gate = flat.driver[net];
    return (
      gate >= 0 && !isOwn(gate) && flat.cells[gate].pins.some((_, pin) => observed.has(flat.netOn(gate, pin)))
    );
  };
  return new Set(nets.filter((net) => !observed.has(net) && isForced(net)));
}

/** The nets on the pins of storage, boxes, tri-state drivers and test logic. A scan input is tested by shifting. */
function deadEnds({ view: { flat } }: DataFlow, isOwn: (instance: number) => boolean): Set<number> {
  const nets = new Set<number>();
  flat.cells.forEach((cell, instance) => {
    if (isOwn(instance) && isCombinational(cell) && !cell.outputs.some(({ floats }) => floats)) return;
    cell.pins.forEach((_, pin) => {
      const net = flat.netOn(instance, pin);
      if (
        net !== NONE &&
        flat.driver[net] !== instance &&
        !cell.states.some(({ scan }) => scan?.inPin === pin)
      )
        nets.add(net);
    });
  });
  return nets;
}

/** Whether observing a net tells anything: it is known, it varies, and neither the chains nor the ports show it already. */
function usableNets(flow: DataFlow, order: readonly number[]): (net: number) => boolean {
  const { flat, structure, mode } = flow.view;
  const isSpoilt = new Uint8Array(flat.netCount);
  for (const net of order) {
    const readsSpoilt = flow
      .pinsInto(net, true)
      .some(({ instance, pin }) => isSpoilt[flat.netOn(instance, pin)]);
    isSpoilt[net] = Number(
      readsSpoilt || flow.clockNets.has(net) || flow.isUnknown(net) || flat.driver[net] === NONE,
    );
  }

  return (net) => {
    if (
      isSpoilt[net] ||
      mode.levelOf(net) !== undefined ||
      (flat.driver[net] >= 0 && flow.isOnChain(flat.driver[net]))
    )
      return false;
    return !flow.work.resetPorts.has(structure.portOn.get(mode.origin(net).node)?.name ?? "");
  };
}
