import type { Circuit } from "@atspeed/circuit";
import type { CurrentSimulator } from "@atspeed/iddt-sim";
import type { StopReason } from "../job/job.js";
import type { Cell, Reword, Summary, Table } from "../job/summary.js";
import type { PairRow, Shown, Verdict } from "./pairs.js";
import type { CurrentModel } from "./setup.js";
import { type SiteRow, sizesTable } from "./sizes.js";

interface Findings extends Pick<CurrentModel, "source" | "omitted"> {
  readonly circuit: Circuit;
  readonly model: string;
  readonly simulator: CurrentSimulator;
  readonly rows: readonly PairRow[];
  readonly shown?: Shown;
  readonly sites?: readonly SiteRow[];
  readonly stopped?: StopReason;
}

const PRINTED_PAIRS = 20;
const rounded = (value: number): number => Number(value.toPrecision(4));

function pairsTable(rows: readonly PairRow[]): Table {
  const faultyColumns = rows[0]?.faulty ? ["faulty width", "faulty charge", "fails"] : [];
  return {
    columns: ["pair", "detected", "width (ns)", "charge (pC)", ...faultyColumns],
    rows: rows.map(({ pair, detected, pulseWidth, charge, faulty }) => [
      ...[pair, detected, rounded(pulseWidth), rounded(charge)],
      ...(faulty
        ? [rounded(faulty.pulseWidth), rounded(faulty.charge), faulty.failed.join(" ") || "none"]
        : []),
    ]),
  };
}

function detectorsTable({ pair, limits }: PairRow, name: string, verdict: Verdict): Table {
  const labels = {
    pulseWidth: `pulse width at ${rounded(limits.threshold)} mA (ns)`,
    current: `current at ${rounded(limits.instant)} ns (mA)`,
    charge: "charge (pC)",
  };
  return {
    title: `Pair ${pair}`,
    columns: ["detector", "limit", name, "verdict"],
    rows: (["pulseWidth", "current", "charge"] as const).map((detector): Cell[] => [
      labels[detector],
      rounded(limits[detector]),
      rounded(verdict[detector]),
      verdict.failed.includes(detector) ? "fail" : "pass",
    ]),
  };
}

function faultLines({ pair, detected, detectedFaults, hiddenFaults = [] }: PairRow): string[] {
  if (!detectedFaults) return [];
  const unnamed = detected - BigInt(detectedFaults.length);
  const names = [...detectedFaults, ...(unnamed > 0n ? [`and ${unnamed} more`] : [])];
  const hidden = hiddenFaults.length > 0 ? `\n  hidden by another input: ${hiddenFaults.join(", ")}` : "";
  return [`Pair ${pair} detects: ${names.join(", ") || "nothing"}${hidden}`];
}

export function summaryOf(findings: Findings, reword: Reword): Summary {
  const { circuit, model, simulator, source, omitted, rows, shown, sites, stopped } = findings;
  const { faulty, measured } = shown?.row ?? {};
  const revealing = faulty && rows.filter((row) => row.faulty!.failed.length > 0).length;
  const more = rows.length - PRINTED_PAIRS;
  return {
    json: {
      circuit: circuit.name,
      model,
      technology: simulator.technology,
      source,
      omitted,
      pairs: rows,
      shownPair: shown?.row.pair,
      sites,
      stopped,
    },
    rows: [
      ["circuit", circuit.name],
      ["model", model],
      ["supply", `${simulator.technology.supplyVoltage} V, from the ${source}`],
      ["not in the current", omitted.join(", ")],
      ["pairs", rows.length],
      ["pairs that reveal the fault", revealing],
    ],
    tables: [
      pairsTable(rows.slice(0, PRINTED_PAIRS)),
      ...(more > 0 ? [reword(`\`json\` lists ${more} more.`)] : []),
      ...rows.flatMap(faultLines),
      ...(shown && faulty ? [detectorsTable(shown.row, "faulty", faulty)] : []),
      ...(shown && measured ? [detectorsTable(shown.row, "measured", measured)] : []),
      ...(sites ? [sizesTable(sites)] : []),
    ],
  };
}
