import type { Section } from "@atspeed/report";
import type { Curve } from "../faults/curve.js";

export function coverageSection(points: Curve): Section {
  return { kind: "coverage", title: "Coverage against pattern count", points };
}

/** How a whole divides. Classes that are empty or absent are left out. */
export function sharesOf(title: string, counts: Record<string, bigint | number | undefined>): Section {
  const shares = Object.entries(counts).flatMap(([name, count]) => (count ? [{ name, count }] : []));
  return { kind: "shares", title, shares };
}
