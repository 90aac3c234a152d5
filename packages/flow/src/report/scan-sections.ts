// The chains and the broken scan rules, for any page about a chip with cells.
import type { Section } from "@atspeed/report";
import type { Violation } from "@atspeed/scan";
import { counted } from "@atspeed/text";
import { type BrokenRule, byRule } from "../check/findings.js";
import type { Chip } from "../chip/chip.js";
import type { Reword } from "../job/summary.js";

const CHAINS_DRAWN = 64;
const INSTANCES_PER_RULE = 200;

export function scanSections(chip: Chip, violations: readonly Violation[], reword: Reword): Section[] {
  const rules = byRule(violations);
  return [
    ...chainSection(chip, violations),
    ...(rules.length > 0 ? [ruleTable(rules, reword), instanceTable(rules)] : []),
  ];
}

function chainSection({ protocol, flat }: Chip, violations: readonly Violation[]): Section[] {
  const paths = protocol?.scanPaths() ?? [];
  if (!flat || paths.length === 0) return [];

  // The first violation of an instance is its worst.
  const marked = violations.filter(({ follows }) => follows === undefined).reverse();
  const problems = new Map(marked.map((violation) => [violation.instance, violation]));

  const brokenFirst = paths.toSorted((a, b) => Number(a.works) - Number(b.works));
  const chains = brokenFirst.slice(0, CHAINS_DRAWN).map((path) => ({
    ...path,
    cells: path.cells.map((cell) => ({ ...cell, problem: problems.get(flat.instanceName(cell.instance)) })),
  }));

  const pieces = paths.filter(({ works }) => !works).length;
  const notes = [
    pieces > 0 &&
      `${counted(pieces, "piece")} that cannot be loaded and unloaded, then ${counted(paths.length - pieces, "chain")} that can.`,
    paths.length > chains.length && `The first ${chains.length} are drawn.`,
    "Point at a box for the names of its cells.",
  ];
  return [{ kind: "chains", title: "Scan chains", note: notes.filter(Boolean).join(" "), chains }];
}

function ruleTable(rules: readonly BrokenRule[], reword: Reword): Section {
  return {
    kind: "table",
    title: "Broken scan rules",
    note: "The faults are those that a rule puts out of reach for certain.",
    columns: ["Severity", "Rule", "Instances", "Faults", "Remedy"],
    rows: rules.map(({ severity, rule, violations, faults }) => [
      severity,
      rule,
      violations.length,
      faults,
      reword(violations[0].remedy),
    ]),
  };
}

function instanceTable(rules: readonly BrokenRule[]): Section {
  const isCut = rules.some(({ violations }) => violations.length > INSTANCES_PER_RULE);
  const shown = rules.flatMap(({ violations }) => violations.slice(0, INSTANCES_PER_RULE));
  return {
    kind: "table",
    title: "Violations",
    note: isCut
      ? `The first ${INSTANCES_PER_RULE} of each rule. The JSON of the scan check has them all.`
      : undefined,
    columns: ["Rule", "Instance", "Line", "Faults", "Problem"],
    rows: shown.map(({ rule, instance, line, faults, message }) => [
      rule,
      instance,
      line?.toString(),
      faults,
      message,
    ]),
  };
}
