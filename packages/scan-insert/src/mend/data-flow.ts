// How values move in test mode: which nets carry a clock, which are unknown, and what each of the others reads.
import { isCombinational, NONE } from "@atspeed/design";
import { type Formula, inputsOf } from "@atspeed/design/logic";
import { gatedClockPin } from "../cells/functions.js";
import type { View } from "../view.js";
import type { Work } from "../work.js";
import type { PinOf } from "./roots.js";

export class DataFlow {
  /** Those of the clock ports, and what wires and clock gates make of them. */
  readonly clockNets = new Set<number>();

  constructor(
    readonly work: Work,
    readonly view: View,
  ) {
    const { flat, structure, mode } = view;
    const existing = work.pins.existing.filter(({ role }) => role.endsWith("clock")).map(({ name }) => name);
    for (const { name, net } of flat.ports)
      if (work.clockPorts.has(name) || existing.includes(name)) this.clockNets.add(net);

    // Iterating a set also visits what is added on the way.
    for (const net of this.clockNets) {
      for (const instance of structure.usersOf(net)) {
        const gated = gatedClockPin(flat.cells[instance]);
        for (const { pin } of flat.cells[instance].outputs) {
          const output = flat.netOn(instance, pin);
          const passes =
            output !== NONE &&
            (gated ? flat.netOn(instance, gated.pin) === net : mode.wireInto(output)?.node === net);
          if (passes) this.clockNets.add(output);
        }
      }
    }
  }

  /** Whether the flip-flops of an instance can be loaded and unloaded, once the new chains are there. */
  isOnChain(instance: number): boolean {
    const name = this.view.flat.instanceName(instance);
    return (
      this.view.flat.cells[instance].states.some(({ kind }) => kind === "flip-flop") &&
      (this.work.isToScan(name) || this.work.isScanned(name))
    );
  }

  /** Whether no test can set a net: it comes from a black box, or from storage that is neither scanned nor open. */
  isUnknown(net: number): boolean {
    const { flat, structure, mode } = this.view;
    const instance = flat.driver[net];
    if (instance < 0 || this.clockNets.has(net) || mode.levelOf(net) !== undefined) return false;

    const cell = flat.cells[instance];
    if (cell.pins.length === 1) return false;
    if (cell.origin === "box" || structure.driversOf(net).some(({ output }) => !output.formula)) return true;
    if (isCombinational(cell) || this.isOnChain(instance) || this.work.isScanned(flat.instanceName(instance)))
      return false;
    return structure.bitsOf(instance).some(({ node }) => !mode.definitionOf(node));
  }

  /** The pins whose values a net shows: through a gate, an enabled driver or an open latch. */
  pinsInto(net: number, withEnables = false): PinOf[] {
    const { structure, mode } = this.view;
    if (mode.levelOf(net) !== undefined) return [];

    return mode.activeDrivers(net).flatMap(({ instance, output }) => {
      const latches = structure
        .bitsOf(instance)
        .flatMap(({ node }) => mode.definitionOf(node)?.formula ?? []);
      return [output.formula, withEnables ? output.floats : undefined, ...latches].flatMap((formula) =>
        this.pinsOf(instance, formula),
      );
    });
  }

  /** The pins that a formula still depends on. */
  pinsOf(instance: number, formula?: Formula): PinOf[] {
    const { flat, mode } = this.view;
    if (!formula) return [];
    const read = inputsOf(mode.residual(instance, formula));
    return inputsOf(formula)
      .filter((pin) => pin < flat.cells[instance].pins.length && read.includes(flat.netOn(instance, pin)))
      .map((pin) => ({ instance, pin }));
  }

  /**
   * Walks back from every net, depth first. Returns the nets so that each comes after those that it reads, and the
   * nets at which the walk met itself: cutting these leaves no loop.
   */
  sorted(): { order: number[]; feedback: Set<number> } {
    const { flat } = this.view;
    const [ON_PATH, DONE] = [1, 2];
    const marks = new Uint8Array(flat.netCount);
    const [order, feedback] = [[] as number[], new Set<number>()];
    const path: { net: number; reads: PinOf[] }[] = [];
    const enter = (net: number): void => {
      marks[net] = ON_PATH;
      path.push({ net, reads: this.pinsInto(net, true) });
    };

    for (let start = 0; start < flat.netCount; start++) {
      if (!marks[start]) enter(start);
      for (let top = path.at(-1); top; top = path.at(-1)) {
        const next = top.reads.pop();
        const net = next && flat.netOn(next.instance, next.pin);
        if (net === undefined) {
          marks[top.net] = DONE;
          order.push(path.pop()!.net);
        } else if (marks[net] === ON_PATH) feedback.add(net);
        else if (!marks[net]) enter(net);
      }
    }
    return { order, feedback };
  }
}
