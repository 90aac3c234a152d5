import type { Delays } from "@atspeed/circuit";
import { NONE } from "@atspeed/design";
import { counted, someOf } from "@atspeed/text";
import { annotationFor, EDGES, larger, type TimedDesign } from "./annotation.js";
import { distribute } from "./distribute.js";

/**
 * Delays in ns from the Liberty tables, for a design without SDF: pin loads but no wires, ideal clocks and inputs,
 * and the slowest transition time on each net. Undefined when the design's cells have no tables.
 */
export function estimateDelays(
  design: TimedDesign,
  { onWarning }: { onWarning?: (message: string) => void } = {},
): Delays | undefined {
  const { circuit } = design;
  const { cells } = circuit;
  const annotation = annotationFor(design);
  if (!cells || !annotation?.source.flat.cells.some((cell) => cell.timing?.arcs.length)) return undefined;
  const { flat, instances } = annotation.source;

  const loads = new Float64Array(2 * flat.netCount);
  flat.cells.forEach(({ timing }, instance) => {
    timing?.capacitance.forEach((capacitance, pin) => {
      const net = flat.netOn(instance, pin);
      if (net !== NONE && flat.driver[net] !== instance)
        for (const edge of EDGES) loads[2 * net + edge] += capacitance[edge];
    });
  });

  // The circuit's order puts each output after the inputs that it depends on.
  const slews = new Float64Array(2 * flat.netCount);
  const slewOn = (instance: number, pin: number, edge: number): number =>
    slews[2 * flat.netOn(instance, pin) + edge] ?? 0;
  for (let gate = circuit.inputCount; gate < circuit.netCount; gate++) {
    if (cells.netPort[gate] < 0) continue;
    const instance = instances[cells.netInstance[gate]];
    const { pins, timing } = flat.cells[instance];
    const output = pins.indexOf(cells.portNames[cells.netPort[gate]]);
    const net = flat.netOn(instance, output);
    for (const { from, to, sense, clocked, delay, slew } of timing?.arcs ?? []) {
      if (to !== output) continue;
      const delays = annotation.arc(instance, from, to);
      for (const before of EDGES) {
        for (const after of EDGES) {
          if (!clocked && sense === (before === after ? "negative" : "positive")) continue;
          const [inputSlew, load] = [clocked ? 0 : slewOn(instance, from, before), loads[2 * net + after]];
          delays[2 * before + after] = larger(
            delays[2 * before + after],
            delay[after]?.(inputSlew, load) ?? NaN,
          );
          slews[2 * net + after] = larger(slews[2 * net + after], slew[after]?.(inputSlew, load) ?? NaN);
        }
      }
    }
  }
  for (const instance of instances) {
    for (const { pin, time } of flat.cells[instance].timing?.setups ?? []) {
      for (const edge of EDGES) {
        const at = 2 * annotation.slotOf(instance, pin) + edge;
        annotation.setups[at] = larger(
          annotation.setups[at],
          time[edge]?.(slewOn(instance, pin, edge), 0) ?? NaN,
        );
      }
    }
  }
  const { delays, untimed } = distribute(circuit, cells, annotation);
  if (untimed.length > 0)
    onWarning?.(
      `The libraries lack delays for ${counted(untimed.length, "instance")}, taken as 0: ${someOf(untimed)}.`,
    );
  return delays;
}
