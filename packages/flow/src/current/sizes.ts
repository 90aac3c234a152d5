import type { Circuit, Logic } from "@atspeed/circuit";
import {
  type DefectSite,
  defectSites,
  type SmallestDefect,
  type SmallestDefectOptions,
  smallestDefects,
} from "@atspeed/iddt-sim";
import { CircuitNames } from "@atspeed/netlist-io";
import { writeCsv } from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import type { Table } from "../job/summary.js";
import type { Run } from "./detections.js";

/** One site. Where no pair reveals a defect, the last three are null. */
export interface SiteRow {
  readonly site: string;
  readonly defect: "open" | "slow-rise" | "slow-fall";
  /** In ohms for an open, else in ns. */
  readonly size: number | null;
  readonly pair: number | null;
  readonly detector: string | null;
}

/** Per site, the smallest defect under any of the runs. `firstPair` is the number of their first pair. */
export async function smallestInRuns(
  chip: Chip,
  runs: readonly Run[],
  firstPair: number,
  options: SmallestDefectOptions,
): Promise<SiteRow[]> {
  const whole = chip.protocol?.circuit ?? chip.circuit;
  const all = defectSites(whole);
  const rows = new Map<DefectSite, SiteRow>();
  let first = firstPair;
  for (const { circuit, pairs } of runs) {
    const sites = all.filter((site) => isWiredIn(circuit, site));
    const found = await smallestDefects(circuit, pairs, { ...options, sites });
    siteRows(whole, found, first).forEach((row, at) => {
      const best = rows.get(sites[at]);
      if (!best || (row.size ?? Infinity) < (best.size ?? Infinity)) rows.set(sites[at], row);
    });
    first += pairs.length;
  }
  return [...rows.values()];
}

/** A capture cuts the branches to the flip-flops that it leaves out. */
export function isWiredIn({ fanin, endpoints }: Logic, { net, pin, endpoint }: DefectSite): boolean {
  return (pin === undefined || fanin[pin] === net) && (endpoint === undefined || endpoints[endpoint] === net);
}

function siteRows(circuit: Circuit, found: readonly SmallestDefect[], firstPair: number): SiteRow[] {
  const names = new CircuitNames(circuit);
  const nameOf = ({ net, pin, endpoint }: DefectSite): string => {
    if (endpoint !== undefined)
      return names.endpoint(endpoint) + (endpoint < circuit.outputCount ? "/out" : "");
    return pin === undefined ? names.net(net) : names.pin(pin);
  };
  return found.map(({ site, revealed }) => ({
    site: nameOf(site),
    defect: site.kind === "open" ? "open" : site.edge === "rise" ? "slow-rise" : "slow-fall",
    size: revealed?.size ?? null,
    pair: revealed ? revealed.pair + firstPair : null,
    detector: revealed?.detector ?? null,
  }));
}

export function sitesCsv(rows: readonly SiteRow[]): Iterable<string> {
  return writeCsv(
    ["site", "defect", "size", "unit", "pair", "detector"],
    rows.map(({ site, defect, size, pair, detector }) =>
      [site, defect, size, defect === "open" ? "ohm" : "ns", pair, detector].map((cell) => cell ?? undefined),
    ),
  );
}

export function sizesTable(rows: readonly SiteRow[]): Table {
  const summary = (label: string, ofKind: SiteRow[]): Table["rows"][number] => {
    const sizes = ofKind.flatMap(({ size }) => size ?? []).sort((a, b) => a - b);
    const spread = [0, sizes.length >> 1, sizes.length - 1].map((at) =>
      sizes.length > 0 ? Number(sizes[at].toPrecision(3)) : "-",
    );
    return [label, ofKind.length, sizes.length, ...spread];
  };
  return {
    title: "The smallest defect that shows at a site",
    columns: ["defect", "sites", "revealed", "best", "median", "worst"],
    rows: [
      summary(
        "open (ohms)",
        rows.filter(({ defect }) => defect === "open"),
      ),
      summary(
        "delay (ns)",
        rows.filter(({ defect }) => defect !== "open"),
      ),
    ],
  };
}
