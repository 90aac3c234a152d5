// The sections that the path model adds to the page of classify, atpg and grade.
import { PathProver } from "@atspeed/atpg-pdf";
import { type Delays, type Pair, testRules, unitDelays } from "@atspeed/circuit";
import { gradePathFaults } from "@atspeed/fault-sim";
import { PathSet, SetLengths } from "@atspeed/pathsets";
import type { Section } from "@atspeed/report";
import { coverage } from "../faults/coverage.js";
import type { ModelRequest } from "../faults/model.js";
import type { PathFlags } from "../flags/path.js";
import { coverageSection } from "./page.js";
import { lengthHistogram, type PathClasses } from "./path-lengths.js";
import { pathTable, type ShownPath } from "./path-table.js";

interface PathFindings {
  /** The faults in question. Default: all. */
  readonly among?: PathSet;
  /** A fault is in the first class that holds it, or else in `otherwise`. */
  readonly classes: readonly (readonly [name: string, faults: PathSet | undefined])[];
  readonly otherwise: string;
  readonly patterns?: readonly Pair[];
}

const PATHS_PER_CLASS = 20;
const CURVE_POINTS = 24;

export async function pathSections(
  request: ModelRequest<PathFlags>,
  findings: PathFindings,
): Promise<Section[]> {
  const { design, options } = request;
  const { circuit, delays = unitDelays(circuit) } = design;
  const { among = PathSet.all(circuit), patterns } = findings;
  const classes: [string, PathSet][] = [];
  let rest = among;
  for (const [name, faults] of [...findings.classes, [findings.otherwise, among] as const]) {
    const members = faults?.intersection(rest);
    if (!members || members.count() === 0n) continue;
    classes.push([name, members]);
    rest = rest.difference(members);
  }
  return [
    ...(patterns ? [coverageCurve(request, patterns, among)] : []),
    lengthHistogram(design, delays, classes),
    pathTable(
      design,
      testRules(circuit, options),
      await longestOfEach(request, delays, classes),
      `Up to ${PATHS_PER_CLASS} of each class.`,
    ),
  ];
}

/** Grades the pairs a stretch at a time. The stretches grow, because the curve bends most at its start. */
function coverageCurve(
  { design, options, flags }: ModelRequest<PathFlags>,
  patterns: readonly Pair[],
  among: PathSet,
): Section {
  const { circuit } = design;
  const points = [];
  let detected = PathSet.of(circuit, []);
  for (let point = 1, first = 0; point <= CURVE_POINTS; point++) {
    const pairs = Math.ceil(patterns.length * (point / CURVE_POINTS) ** 2);
    if (pairs === first) continue;
    const { sets } = gradePathFaults(circuit, patterns.slice(first, pairs), {
      ...options,
      sensitization: flags.sensitization,
    });
    detected = detected.union(sets.detected.intersection(among));
    points.push({ pairs, coverage: coverage(detected.count(), among.count()) });
    first = pairs;
  }
  return coverageSection(points);
}

async function longestOfEach(
  { design, options, flags }: ModelRequest<PathFlags>,
  delays: Delays,
  classes: PathClasses,
): Promise<ShownPath[]> {
  const rules = testRules(design.circuit, options);
  const paths: ShownPath[] = [];
  for (const [label, faults] of classes) {
    const sensitization = label.endsWith(", robust") ? "robust" : flags.sensitization;
    const prover = new PathProver(design.circuit, rules, { sensitization, effort: "low" });
    const end = paths.length + PATHS_PER_CLASS;
    for (const { length, ...fault } of new SetLengths(faults, delays).descending()) {
      const verdict = options.signal?.aborted ? { status: "aborted" as const } : await prover.decide(fault);
      const conflict = verdict.status === "untestable" ? await prover.explain(fault) : undefined;
      if (paths.push({ fault, length, label, conflict, ...verdict }) >= end) break;
    }
  }
  return paths.sort((a, b) => b.length - a.length);
}
