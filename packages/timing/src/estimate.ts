import type { Delays } from "@atspeed/circuit";
import { NONE } from "@atspeed/design";
import { counted, someOf } from "@atspeed/text";
import { type Annotation, annotationFor, EDGES, larger, type TimedDesign } from "./annotation.js";
import { distribute } from "./distribute.js";
import { netsInOrder } from "./sta/order.js";

interface EstimateOptions {
  readonly onWarning?: (message: string) => void;
}

/**
 * Delays in ns from the Liberty tables, for a design without SDF: pin loads but no wires, ideal clocks and inputs,
 * and the slowest transition time on each net. Undefined when the design's cells have no tables.
 */
export function estimateDelays(design: TimedDesign, options: EstimateOptions = {}): Delays | undefined {
  return annotateFromTables(design, options)?.delays;
}

/** The same, with the times on the pins of cells. */
export function annotateFromTables(
  design: TimedDesign,
  { onWarning }: EstimateOptions,
): { delays: Delays; annotation: Annotation } | undefined {
  const { circuit } = design;
  const annotation = annotationFor(design);
  if (!circuit.cells || !annotation?.source.flat.cells.some((cell) => cell.timing?.arcs.length))
    return undefined;

  const slews = annotateArcs(annotation);
  annotateSetups(annotation, slews);
  const { delays, untimed } = distribute(circuit, circuit.cells, annotation);
  if (untimed.length > 0)
    onWarning?.(
      `The libraries lack delays for ${counted(untimed.length, "instance")}, taken as 0: ${someOf(untimed)}.`,
    );
  return { delays, annotation };
}

/** At `2 * net + direction`, in pF. */
function loadsOf({ source: { flat } }: Annotation): Float64Array {
  const loads = new Float64Array(2 * flat.netCount);
  flat.cells.forEach(({ timing }, instance) => {
    timing?.capacitance.forEach((capacitance, pin) => {
      const net = flat.netOn(instance, pin);
      if (net !== NONE && flat.driver[net] !== instance)
        for (const edge of EDGES) loads[2 * net + edge] += capacitance[edge];
    });
  });
  return loads;
}

/** Returns the transition times, at `2 * net + direction`. */
function annotateArcs(annotation: Annotation): Float64Array {
  const { flat } = annotation.source;
  const loads = loadsOf(annotation);
  const slews = new Float64Array(2 * flat.netCount);

  function annotateOutput(instance: number, output: number): void {
    const net = flat.netOn(instance, output);
    for (const { from, to, sense, clocked, delay, slew } of flat.cells[instance].timing?.arcs ?? []) {
      if (to !== output) continue;
      const delays = annotation.arc(instance, from, to);

      for (const before of EDGES) {
        for (const after of EDGES) {
          if (!clocked && sense === (before === after ? "negative" : "positive")) continue;
          const inputSlew = clocked ? 0 : (slews[2 * flat.netOn(instance, from) + before] ?? 0);
          const load = loads[2 * net + after] ?? 0;
          const at = 2 * before + after;
          delays[at] = larger(delays[at], delay[after]?.(inputSlew, load) ?? NaN);
          if (net !== NONE)
            slews[2 * net + after] = larger(slews[2 * net + after], slew[after]?.(inputSlew, load) ?? NaN);
        }
      }
    }
  }

  const slewsBefore = (net: number): number[] =>
    (flat.cells[flat.driver[net]]?.timing?.arcs ?? [])
      .filter(({ to, clocked }) => !clocked && flat.netOn(flat.driver[net], to) === net)
      .map(({ from }) => flat.netOn(flat.driver[net], from));

  for (const net of netsInOrder(flat.netCount, slewsBefore)) {
    const instance = flat.driver[net];
    for (const { pin } of flat.cells[instance]?.outputs ?? [])
      if (flat.netOn(instance, pin) === net) annotateOutput(instance, pin);
  }
  // Another output may be timed from one that is left open, and a net may have several drivers.
  flat.cells.forEach(({ outputs }, instance) => {
    for (const { pin } of outputs)
      if (flat.driver[flat.netOn(instance, pin)] !== instance) annotateOutput(instance, pin);
  });
  return slews;
}

function annotateSetups(annotation: Annotation, slews: Float64Array): void {
  const { flat } = annotation.source;
  flat.cells.forEach(({ timing }, instance) => {
    for (const { pin, time } of timing?.setups ?? []) {
      for (const edge of EDGES) {
        const at = 2 * annotation.slotOf(instance, pin) + edge;
        const slew = slews[2 * flat.netOn(instance, pin) + edge] ?? 0;
        annotation.setups[at] = larger(annotation.setups[at], time[edge]?.(slew, 0) ?? NaN);
      }
    }
  });
}
