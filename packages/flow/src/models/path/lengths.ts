import { type Delays, seededRandom } from "@atspeed/circuit";
import { faultLength, PathLengths, type PathSet } from "@atspeed/pathsets";
import type { Section } from "@atspeed/report";
import type { Chip } from "../../chip/chip.js";

/** Disjoint sets of faults, each with the name of its class. */
export type PathClasses = readonly (readonly [name: string, faults: PathSet])[];

const MOST_BINS = 40;
/** Exact counting takes a big integer per word of a set's diagram and per length. */
const MOST_EXACT_WORK = 3e7;
const SAMPLE = 20_000;

/** Lengths with their counts: exact for whole numbers of gates, else from at most `SAMPLE` faults. */
function weighedLengths(
  faults: PathSet,
  delays: Delays,
  depth?: number,
): { lengths: number[][]; sampled: boolean } {
  const total = faults.count();
  if (depth !== undefined && faults.data.length * depth <= MOST_EXACT_WORK) {
    const lengths = faults.countByLength(delays).map(({ length, count }) => [length, Number(count)]);
    return { lengths, sampled: false };
  }
  const sampled = total > SAMPLE;
  const chosen = sampled ? faults.sample(SAMPLE, seededRandom(1)) : [...faults];
  const weight = Number(total) / chosen.length;
  return { lengths: chosen.map((fault) => [faultLength(faults.circuit, delays, fault), weight]), sampled };
}

/** A histogram of slack if the chip has a period, or else of length. */
export function lengthHistogram(chip: Chip, delays: Delays, classes: PathClasses): Section {
  const { circuit, period } = chip;
  const inGates = chip.delays === undefined;
  const longest = Math.max(new PathLengths(circuit, delays).longest, 0) || 1;
  const width = inGates ? Math.ceil(longest / MOST_BINS) : longest / MOST_BINS;
  // A bar of whole gates is centred on them.
  const shift = inGates ? -0.5 : 0;
  let anySampled = false;
  const bins = classes.flatMap(([name, faults]) => {
    const { lengths, sampled } = weighedLengths(faults, delays, inGates ? longest : undefined);
    anySampled ||= sampled;
    const counts = new Map<number, number>();
    for (const [length, count] of lengths) {
      const bin = Math.floor(length / width);
      counts.set(bin, (counts.get(bin) ?? 0) + count);
    }
    return [...counts].map(([bin, count]) => {
      const [from, to] = [bin * width + shift, (bin + 1) * width + shift];
      return period === undefined
        ? { name, count, from, to }
        : { name, count, from: period - to, to: period - from };
    });
  });
  const quantity = period === undefined ? "length" : "slack";
  return {
    kind: "histogram",
    title: `Faults by ${quantity}`,
    note: anySampled ? `Large classes are scaled up from a uniform sample of ${SAMPLE} faults.` : undefined,
    quantity: `${quantity} (${inGates ? "gates" : "ns"})`,
    bins,
  };
}
