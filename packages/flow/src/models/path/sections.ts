// The sections that the path model adds to a report.
import { PathProver } from "@atspeed/atpg-pdf";
import { type Delays, type Pair, testRules, unitDelays } from "@atspeed/circuit";
import { gradePathFaultsInBatches } from "@atspeed/fault-sim";
import { PathSet, SetLengths } from "@atspeed/pathsets";
import type { Section } from "@atspeed/report";
import { coverage } from "../../faults/counts.js";
import type { Request } from "../../faults/model.js";
import { pathTable, type ShownPath } from "../../paths/table.js";
import { coverageSection } from "../../report/sections.js";
import { mainMaskOf } from "../../timing/masks.js";
import { lengthHistogram, type PathClasses } from "./lengths.js";

interface PathFindings {
  /** The faults in question. Default: all. */
  readonly among?: PathSet;
  /** A fault is in the first class that holds it, or else in `otherwise`. */
  readonly classes: readonly (readonly [name: string, faults: PathSet | undefined])[];
  readonly otherwise: string;
  readonly pairs?: readonly Pair[];
}

const PATHS_PER_CLASS = 20;
const CURVE_POINTS = 24;
/** Of a set of faults. A run that is told to stop has no time to take a larger one apart. */
const MOST_WORDS_WHEN_STOPPED = 2 ** 20;

export async function pathSections(request: Request, findings: PathFindings): Promise<Section[]> {
  const { chip, engine } = request;
  const isLarge = findings.classes.some(
    ([, faults]) => faults && faults.data.length > MOST_WORDS_WHEN_STOPPED,
  );
  if (isLarge && engine.signal?.aborted) return [];

  const { circuit, delays = unitDelays(circuit) } = chip;
  const { among = PathSet.all(circuit), pairs } = findings;
  const classes: [string, PathSet][] = [];
  let rest = among;
  for (const [name, faults] of [...findings.classes, [findings.otherwise, among] as const]) {
    const members = faults?.intersection(rest);
    if (!members || members.count() === 0n) continue;
    classes.push([name, members]);
    rest = rest.difference(members);
  }
  return [
    ...(pairs ? [await coverageCurve(request, pairs, among)] : []),
    lengthHistogram(chip, delays, classes),
    pathTable(
      chip,
      testRules(circuit, engine),
      await longestOfEach(request, delays, classes),
      `Up to ${PATHS_PER_CLASS} of each class.`,
    ),
  ];
}

/** Grades the pairs a stretch at a time. The stretches grow, because the curve bends most at its start. */
async function coverageCurve(
  { chip, mode, engine, options }: Request,
  pairs: readonly Pair[],
  among: PathSet,
): Promise<Section> {
  const { circuit } = chip;
  const maskOf = mainMaskOf({ chip, mode });
  const points = [];
  let detected = PathSet.of(circuit, []);
  for (let point = 1, first = 0; point <= CURVE_POINTS; point++) {
    const end = Math.ceil(pairs.length * (point / CURVE_POINTS) ** 2);
    if (end === first) continue;
    const { sets } = await gradePathFaultsInBatches(circuit, [pairs.slice(first, end)], {
      ...engine,
      maskOf,
      sensitization: options.sensitization,
    });
    if (engine.signal?.aborted) break;
    detected = detected.union(sets.detected.intersection(among));
    points.push({ pairs: end, coverage: coverage(detected.count(), among.count()) });
    first = end;
  }
  return coverageSection(points);
}

async function longestOfEach(
  { chip, engine, options }: Request,
  delays: Delays,
  classes: PathClasses,
): Promise<ShownPath[]> {
  const rules = testRules(chip.circuit, engine);
  const paths: ShownPath[] = [];
  for (const [label, faults] of classes) {
    const sensitization = label.endsWith(", robust") ? "robust" : options.sensitization;
    const prover = new PathProver(chip.circuit, rules, { sensitization, effort: "low" });
    const end = paths.length + PATHS_PER_CLASS;
    for (const { length, ...fault } of new SetLengths(faults, delays).descending()) {
      const verdict = engine.signal?.aborted ? { status: "aborted" as const } : await prover.decide(fault);
      const conflict = verdict.status === "untestable" ? await prover.explain(fault) : undefined;
      if (paths.push({ fault, length, label, conflict, ...verdict }) >= end) break;
    }
  }
  return paths.sort((a, b) => b.length - a.length);
}
