import { type CellOutput, type FlatNetlist, NONE } from "@atspeed/design";
import { inputsOf } from "@atspeed/design/logic";

export interface Driver {
  readonly instance: number;
  readonly output: CellOutput;
}

/** Per net, the outputs on it. A black box's pin is one only if nothing else drives the net at all times. */
export function driversOf(flat: FlatNetlist): (Driver[] | undefined)[] {
  const drivers = new Array<Driver[] | undefined>(flat.netCount).fill(undefined);
  const alwaysDriven = new Uint8Array(flat.netCount);
  for (const { direction, net } of flat.ports) if (direction === "input") alwaysDriven[net] = 1;

  for (const boxes of [false, true]) {
    flat.cells.forEach((cell, instance) => {
      if ((cell.origin === "box") !== boxes) return;
      for (const output of cell.outputs) {
        const net = flat.netOn(instance, output.pin);
        if (net === NONE || (boxes && alwaysDriven[net])) continue;
        if (!boxes && !output.floats) alwaysDriven[net] = 1;
        (drivers[net] ??= []).push({ instance, output });
      }
    });
  }
  return drivers;
}

/** All nets, each after those that its drivers read, except where that would close a loop. */
export function netsInOrder(flat: FlatNetlist, drivers: readonly (Driver[] | undefined)[]): number[] {
  const pinsRead = new Map<CellOutput, number[]>();
  const pinsOf = ({ instance, output }: Driver): number[] => {
    let pins = pinsRead.get(output);
    if (!pins) {
      const read = [output.formula, output.floats].flatMap((formula) => (formula ? inputsOf(formula) : []));
      pinsRead.set(output, (pins = read.filter((pin) => pin < flat.cells[instance].pins.length)));
    }
    return pins;
  };

  const order: number[] = [];
  const entered = new Uint8Array(flat.netCount);
  // A net to enter, or the complement of one whose inputs are done.
  const stack = Array.from({ length: flat.netCount }, (_, index) => flat.netCount - 1 - index);
  for (let net = stack.pop(); net !== undefined; net = stack.pop()) {
    if (net < 0) order.push(~net);
    if (net < 0 || entered[net]) continue;
    entered[net] = 1;
    stack.push(~net);
    for (const driver of drivers[net] ?? []) {
      for (const pin of pinsOf(driver)) {
        const input = flat.netOn(driver.instance, pin);
        if (input !== NONE && !entered[input]) stack.push(input);
      }
    }
  }
  return order;
}
