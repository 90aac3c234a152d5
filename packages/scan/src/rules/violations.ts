import type { Derivation } from "../derivation.js";
import { chipPins } from "../pins.js";
import type { Blame } from "./blame.js";
import { findingOn } from "./blockages.js";
import { findBreaks } from "./breaks.js";
import { findChainRisks } from "./chain-risks.js";
import type { Finding, Violation } from "./violation.js";

/** Errors come first. An instance that breaks a chain or blocks tests is listed once. */
export function findViolations(whole: Derivation, blamed: Blame): Violation[] {
  const { flat, plan } = whole.live;
  const { structure, status } = plan.access;
  const { costs, allFaults } = costsOf(whole, blamed);

  const violationOf = (
    { instance, ...words }: Finding,
    severity: Violation["severity"],
    faults = 0,
  ): Violation => ({
    severity,
    instance: flat.instanceName(instance),
    ...words,
    faults,
    line: flat.lines.items[instance] || undefined,
  });
  const listed = new Set<number>();
  const isNew = ({ instance }: Finding): boolean => !listed.has(instance) && !!listed.add(instance);

  // With no chain at all every fault is lost, and is booked on the first break.
  const costOfBreak = ({ instance }: Finding, at: number): number =>
    status === "broken" ? (at === 0 ? allFaults : 0) : costs[instance];
  const breaks = findBreaks(plan.access).filter(isNew);

  const assumed = [...plan.assumed].map(([{ instance }, cause]) => ({ instance, cause }));
  const blockages = [...whole.blockers, ...assumed].flatMap((blocker) => findingOn(structure, blocker) ?? []);

  return [
    ...(status === "none" && structure.flipFlops.length > 0 ? [noScan(whole, allFaults)] : []),
    ...breaks.map((finding, at) => violationOf(finding, "error", costOfBreak(finding, at))),
    ...blockages.filter(isNew).map((finding) => violationOf(finding, "warning", costs[finding.instance])),
    ...findChainRisks(plan).map((finding) => violationOf(finding, "warning")),
    ...undrivenOutputs(whole),
  ];
}

/** Per instance, the faults that are lost to it for certain. */
function costsOf(
  { live: { flat }, blockers }: Derivation,
  blamed: Blame,
): { costs: Int32Array; allFaults: number } {
  const costs = new Int32Array(flat.cells.length);
  let allFaults = 0;
  for (const { instance } of chipPins(flat)) {
    allFaults += 2;
    if (instance !== undefined && blamed.isLost[instance])
      costs[blockers[blamed.blocker[instance]].instance] += 2;
  }
  return { costs, allFaults };
}

function noScan({ live: { flat } }: Derivation, faults: number): Violation {
  return {
    severity: "error",
    instance: flat.top.name,
    rule: "no-scan",
    message: "the design has flip-flops and no scan chain",
    remedy: "Insert scan; until then, no test can be applied to this chip",
    faults,
    line: flat.top.line,
  };
}

function undrivenOutputs({ live: { roles } }: Derivation): Violation[] {
  const ports = [...roles].filter(([{ direction }, { role }]) => direction === "output" && role === "unused");
  return ports.map(([{ name, line }]) => ({
    severity: "warning",
    instance: name,
    rule: "undriven",
    message: "nothing drives this output",
    remedy: "Drive it, or remove the port",
    faults: 2,
    line,
  }));
}
