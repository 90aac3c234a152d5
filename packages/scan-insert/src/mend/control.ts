// What a test cannot set is replaced, in test mode, by a test cell: the outputs of black boxes and of storage that is
// not scanned, a clock where it is used as data, a net of each loop, and the shared pins that the test holds.
import { NONE } from "@atspeed/design";
import type { Signal } from "../edit/hierarchy.js";
import type { MendKind } from "../work.js";
import type { DataFlow } from "./data-flow.js";
import { interpose, type PinOf } from "./roots.js";
import type { TestCells } from "./test-cells.js";

export function addControlPoints(flow: DataFlow, cells: TestCells): void {
  const { work, view, clockNets } = flow;
  const { editor, pins } = work;
  const { flat } = view;
  const readers = dataReaders(flow);

  const replace = (net: number, kind: MendKind, standIn: () => Signal): void => {
    const own = readers.get(net);
    if (!own) return;
    readers.delete(net);
    const source = standIn();
    interpose(editor, view, own, (signal) =>
      editor.gate(signal.scope, "scan_control", "mux", [signal, source, pins.testMode]),
    );
    work.mends.push({ kind, at: flat.netName(net) });
  };

  // All the nets of the clock trees can share one cell, as they share their few ports.
  let forClocks: Signal | undefined;
  for (const net of clockNets) replace(net, "clock-as-data-replaced", () => (forClocks ??= cells.add()));
  for (const net of [...readers.keys()])
    if (flow.isUnknown(net)) replace(net, "unknown-replaced", () => cells.add());
  for (const net of flow.sorted().feedback) replace(net, "loop-cut", () => cells.add());
}

/** Before anything else is wired to them, gives test cells to the logic behind the shared inputs that tests cannot set. */
export function standInForSharedPins(
  { work, view }: DataFlow,
  cells: TestCells,
  isOwn: (instance: number) => boolean,
): void {
  const { editor, pins } = work;
  const { flat, structure } = view;
  const { testMode, scanEnable, slowClock, trigger, fixedInputs = [] } = pins.shared!;
  const steering = [testMode, scanEnable, slowClock, trigger, ...fixedInputs];

  for (const { name, net } of flat.ports) {
    if (!steering.includes(name)) continue;
    const readers = [...new Set(structure.usersOf(net))]
      .filter((instance) => isOwn(instance) && flat.cells[instance].origin !== "box")
      .flatMap((instance) =>
        [...flat.cells[instance].pins.keys()]
          .filter((pin) => flat.netOn(instance, pin) === net)
          .map((pin) => ({ instance, pin })),
      );
    if (readers.length === 0) continue;

    const source = cells.add();
    interpose(editor, view, readers, (signal) =>
      editor.gate(signal.scope, "scan_control", "mux", [signal, source, pins.testMode]),
    );
  }
}

/** An XOR with a test cell lets a test give each of these nets either value, under each of its two vectors. */
export function addInvertingPoints(flow: DataFlow, cells: TestCells, nets: readonly number[]): void {
  const { work, view } = flow;
  const { editor, pins, mends } = work;
  const readers = dataReaders(flow);

  for (const net of nets) {
    const flip = editor.gate(editor.hierarchy.top, "scan_point", "and", [cells.add(), pins.testMode]);
    interpose(editor, view, readers.get(net) ?? [], (signal) =>
      editor.gate(signal.scope, "scan_point", "xor", [signal, flip]),
    );
    mends.push({ kind: "test-point", at: view.flat.netName(net) });
  }
}

/** By net, the pins that take it as data. */
function dataReaders(flow: DataFlow): Map<number, PinOf[]> {
  const { flat, structure } = flow.view;
  const readers = new Map<number, PinOf[]>();
  const add = (reader: PinOf): void => {
    const net = flat.netOn(reader.instance, reader.pin);
    if (net !== NONE && !readers.get(net)?.push(reader)) readers.set(net, [reader]);
  };

  for (let net = 0; net < flat.netCount; net++) {
    if (!flow.clockNets.has(net) && !flow.isUnknown(net)) flow.pinsInto(net, true).forEach(add);
  }
  for (const { instance, state } of structure.bits) {
    const gatesClock = flat.cells[instance].outputs.some(({ pin }) =>
      flow.clockNets.has(flat.netOn(instance, pin)),
    );
    if (gatesClock || flow.isOnChain(instance)) flow.pinsOf(instance, state.data).forEach(add);
  }
  return readers;
}
