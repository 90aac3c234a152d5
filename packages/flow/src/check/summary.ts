// The check as a short page of text, however many instances break a rule.
import { locate } from "@atspeed/circuit";
import type { Section } from "@atspeed/report";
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
    chainTable(chains.slice(0, CHAINS_SHOWN)),
    chains.length > CHAINS_SHOWN
      ? `... and ${counted(chains.length - CHAINS_SHOWN, "more chain")}`
      : undefined,
    protocolTable(findings),
    ...byRule(violations).map((rule) => ruleParagraph(rule, file)),
    nextStep(chip, findings),
  ];
  return { json, rows, tables: tables.filter((table) => table !== undefined) };
}

function verdict(
  { circuit, protocol, assumesFullScan }: Chip,
  { status, chains, confirmed }: CheckFindings,
): string {
  if (assumesFullScan) return "assumed, and not traced";
  if (status === "broken") return "no chain works";
  if (status === "none")
    return (protocol ?? { circuit }).circuit.flipFlopCount > 0 ? "none" : "none, and no flip-flop needs it";

  const cells = chains.reduce((sum, chain) => sum + chain.cells, 0);
  const pieces = protocol?.scanPaths().filter(({ works }) => !works) ?? [];
  const loose = pieces.reduce((sum, piece) => sum + piece.cells.length, 0);
  const outcome = confirmed ? "confirmed by simulation" : "not confirmed by simulation";
  return `${counted(chains.length, "chain")} with ${many(cells, "cell")}, ${outcome}${loose > 0 ? `; ${many(loose, "cell")} on no chain` : ""}`;
}

function chainTable(chains: ProtocolFindings["chains"]): Table | undefined {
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

function protocolTable(findings: ProtocolFindings): Table | undefined {
  const rows = protocolRows(findings);
  return rows.length > 0 ? { columns: ["Protocol", ""], rows } : undefined;
}

export function protocolSection(findings: ProtocolFindings): Section | undefined {
  const figures = protocolRows(findings);
  return figures.length > 0 ? { kind: "figures", title: "Protocol", figures } : undefined;
}

function protocolRows(findings: ProtocolFindings): [label: string, ports: string][] {
  const { clocks, scanEnables, resets, held, setup, captures } = findings;
  const listed = (levels: ProtocolFindings["held"], lead: string): string =>
    someOf(Object.entries(levels).map(([name, level]) => `${name} (${lead} ${level})`));

  const rows: [string, string][] = [
    ["Clocks", listed(clocks, "rests at")],
    ["Scan enable", listed(scanEnables, "shifts at")],
    ["Resets", listed(resets, "active at")],
    ["Held", listed(held, "at")],
    ["Set-up", setup.length > 0 ? counted(setup.length, "cycle") : ""],
    ["Static captures", someOf(captures.static)],
    ["At-speed captures", someOf(captures.atSpeed)],
  ];
  return rows.filter(([, ports]) => ports);
}

function ruleParagraph({ rule, severity, faults, violations }: BrokenRule, file?: string): string {
  const causes = violations.filter(({ follows }) => follows === undefined);
  const shown = causes.slice(0, causes.length === INSTANCES_SHOWN + 1 ? undefined : INSTANCES_SHOWN);
  const [others, sound] = [causes.length - shown.length, violations.length - causes.length];
  const lineOf = ({ instance, message, line }: Violation): string =>
    `${line ? locate({ file, line }) : ""}${instance}: ${message}`;
  const lines = [
    ...shown.map(lineOf),
    ...(others > 0 ? [`... and ${many(others, "other")}`] : []),
    ...(sound > 0
      ? [
          `${many(sound, "sound cell")} cannot be used, as ${sound === 1 ? "its chain is" : "their chains are"} broken.`,
        ]
      : []),
    ...new Set(shown.map(({ remedy }) => `Remedy: ${remedy}.`)),
  ];

  const cost = faults > 0 ? `, at least ${many(faults, "fault")} lost` : "";
  return [`${severity} [${rule}]: ${many(violations.length, "instance")}${cost}`, ...lines].join("\n  ");
}

export function nextStep({ assumesFullScan }: Chip, { violations }: CheckFindings): string {
  if (assumesFullScan) return "Next: check again without assuming full scan.";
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
