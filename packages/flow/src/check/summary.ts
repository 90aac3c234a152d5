// The check as a short page of text, however many instances break a rule.
import { locate } from "@atspeed/circuit";
import type { Violation } from "@atspeed/scan";
import { counted, someOf } from "@atspeed/text";
import type { Chip } from "../chip/chip.js";
import {
  asWritten,
  type Reword,
  type Row,
  type Summary,
  type Table,
  withSeparators,
} from "../job/summary.js";
import { type BrokenRule, byRule, type CheckFindings, type ProtocolFindings } from "./findings.js";

const CHAINS_SHOWN = 16;
const INSTANCES_SHOWN = 3;

export function checkSummary(chip: Chip, findings: CheckFindings, reword: Reword = asWritten): Summary {
  const file = chip.flat?.top.netlist.file;
  const violations = findings.violations.map((each) => ({ ...each, remedy: reword(each.remedy) }));
  const errors = violations.filter(({ severity }) => severity === "error").length;
  const warnings = violations.length - errors;
  const { chains } = findings;

  const rows: Row[] = [
    ["Circuit", chip.circuit.name],
    ["Scan", verdict(chip, findings)],
    ["Errors", errors],
    ["Warnings", warnings],
  ];
  const json = {
    circuit: chip.circuit.name,
    ...findings,
    errors,
    warnings,
    violations: violations.map((each) => ({ ...each, faults: BigInt(each.faults), file })),
  };
  const tables = [
    chainTable({ chains: chains.slice(0, CHAINS_SHOWN) }),
    chains.length > CHAINS_SHOWN
      ? `... and ${counted(chains.length - CHAINS_SHOWN, "more chain")}`
      : undefined,
    protocolTable(findings),
    ...byRule(violations).map((rule) => ruleParagraph(rule, file)),
    nextStep(findings),
  ];
  return { json, rows, tables: tables.filter((table) => table !== undefined) };
}

function verdict({ circuit, protocol }: Chip, { status, chains, confirmed }: CheckFindings): string {
  if (status === "broken") return "no chain works";
  if (status === "none")
    return (protocol ?? { circuit }).circuit.flipFlopCount > 0 ? "none" : "none, and no flip-flop needs it";

  const cells = chains.reduce((sum, chain) => sum + chain.cells, 0);
  const outcome = confirmed ? "confirmed by simulation" : "not confirmed by simulation";
  return `${counted(chains.length, "chain")} with ${many(cells, "cell")}, ${outcome}`;
}

export function chainTable({ chains }: Pick<ProtocolFindings, "chains">): Table | undefined {
  if (chains.length === 0) return undefined;
  return {
    columns: ["Scan in", "Scan out", "Cells", "Lock-ups", "Clocks"],
    rows: chains.map(({ scanIn, scanOut, cells, lockUps, clocks }) => [
      scanIn,
      scanOut,
      cells,
      lockUps,
      someOf(clocks),
    ]),
  };
}

export function protocolTable(findings: ProtocolFindings): Table | undefined {
  const { clocks, scanEnables, resets, held, setup, captures } = findings;
  const listed = (levels: ProtocolFindings["held"], lead: string): string =>
    someOf(Object.entries(levels).map(([name, level]) => `${name} (${lead} ${level})`));

  const rows = [
    ["Clocks", listed(clocks, "rests at")],
    ["Scan enable", listed(scanEnables, "shifts at")],
    ["Resets", listed(resets, "active at")],
    ["Held", listed(held, "at")],
    ["Set-up", setup.length > 0 ? counted(setup.length, "cycle") : ""],
    ["Static captures", someOf(captures.static)],
    ["At-speed captures", someOf(captures.atSpeed)],
  ].filter(([, ports]) => ports);
  return rows.length > 0 ? { columns: ["Protocol", ""], rows } : undefined;
}

function ruleParagraph({ rule, severity, faults, violations }: BrokenRule, file?: string): string {
  const shown = violations.slice(0, violations.length === INSTANCES_SHOWN + 1 ? undefined : INSTANCES_SHOWN);
  const lineOf = ({ instance, message, line }: Violation): string =>
    `${line ? locate({ file, line }) : ""}${instance}: ${message}`;
  const lines = [
    ...shown.map(lineOf),
    ...(violations.length > shown.length
      ? [`... and ${many(violations.length - shown.length, "other")}`]
      : []),
    ...new Set(shown.map(({ remedy }) => `Remedy: ${remedy}.`)),
  ];

  const cost = faults > 0 ? `, at least ${many(faults, "fault")} lost` : "";
  return [`${severity} [${rule}]: ${many(violations.length, "instance")}${cost}`, ...lines].join("\n  ");
}

function nextStep({ violations }: CheckFindings): string {
  const [worst] = violations;
  if (!worst) return "Next: generate tests.";
  if (worst.rule === "no-scan") return "Next: insert scan, and check again.";
  if (worst.severity === "error")
    return `Next: mend the [${worst.rule}] error at ${worst.instance}, and check again.`;
  return `Next: generate tests.${worst.faults > 0 ? ` Mending [${worst.rule}] would win the most coverage.` : ""}`;
}

function many(count: number, noun: string): string {
  return `${withSeparators(BigInt(count))} ${noun}${count === 1 ? "" : "s"}`;
}
