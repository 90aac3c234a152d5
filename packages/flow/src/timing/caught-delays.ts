import { unitDelays } from "@atspeed/circuit";
import { PathLengths } from "@atspeed/pathsets";
import type { Section } from "@atspeed/report";
import type { Chip } from "../chip/chip.js";

const BINS = 40;

/**
 * A histogram of the smallest extra delay that some tests catch, from the longest path that they test through each
 * fault or gate. All of one chip's have the same bins, so that they can be compared.
 */
export function caughtDelays(
  chip: Chip,
  tested: Float64Array,
  tests: string,
  things: "faults" | "gates",
): Section {
  const { circuit, delays = unitDelays(circuit) } = chip;
  const { period = Math.max(new PathLengths(circuit, delays).longest, 0) || 1 } = chip;
  const width = chip.delays ? period / BINS : Math.ceil(period / BINS);

  const counts = new Map<number, number>();
  for (const length of tested.filter(Number.isFinite)) {
    const bin = Math.floor((period - length) / width + 1e-9);
    counts.set(bin, (counts.get(bin) ?? 0) + 1);
  }

  const reference =
    chip.period === undefined ? "if the period is that of the longest path" : `at a period of ${period} ns`;
  return {
    kind: "histogram",
    title: `Smallest extra delay caught: ${tests}`,
    note: `The ${things} that are tested along a sensitised path, by the least slack of such a path, ${reference}.`,
    quantity: `extra delay (${chip.delays ? "ns" : "gates"})`,
    bins: [...counts].map(([bin, count]) => ({
      name: things,
      count,
      from: bin * width,
      to: (bin + 1) * width,
    })),
  };
}
