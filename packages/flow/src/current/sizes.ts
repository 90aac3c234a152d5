import type { Circuit } from "@atspeed/circuit";
import type { DefectSite, SmallestDefect } from "@atspeed/iddt-sim";
import { CircuitNames } from "@atspeed/netlist-io";
import { writeCsv } from "@atspeed/pattern-io";
import type { Table } from "../job/summary.js";

/** One site. Where no pair reveals a defect, the last three are null. */
export interface SiteRow {
  readonly site: string;
  readonly defect: "open" | "slow-rise" | "slow-fall";
  /** In ohms for an open, else in ns. */
  readonly size: number | null;
  readonly pair: number | null;
  readonly detector: string | null;
}

export function siteRows(circuit: Circuit, found: readonly SmallestDefect[], firstPair: number): SiteRow[] {
  const names = new CircuitNames(circuit);
  const nameOf = (site: DefectSite): string =>
    site.kind === "open" && site.pin !== undefined ? names.pin(site.pin) : names.net(site.net);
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
