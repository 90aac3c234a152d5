import * as gf from "@atspeed/gf-multiplier";
import { type Cell, percent, stopRow, type Summary, type Table } from "../job/summary.js";
import type { Figures } from "./figures.js";

/** Of the multiplier without its controls, with them, and inside its self-test. */
export type Costs = Partial<Record<"plain" | "testable" | "bist", Figures>>;

export interface Areas {
  /** Of the multiplier or, with `selfTest`, of the whole wrapper. */
  readonly area?: number;
  /** Without the control inputs. */
  readonly plainArea?: number;
  /** What testing adds, as a fraction of that. */
  readonly areaOverhead?: number;
}

interface Findings {
  readonly multiplier: gf.Multiplier;
  readonly tests?: gf.MultiplierTests;
  readonly areas: Areas;
  readonly costs?: Costs;
  readonly stopped?: string;
}

const COLUMNS = { plain: "Plain", testable: "Testable", bist: "With self-test" } as const;
const MEASURES = { area: "area", delay: "delay (ns)", power: "power (µW/MHz)" } as const;

function tableOf(costs: Costs): Table {
  const versions = (["plain", "testable", "bist"] as const).filter((version) => costs[version]);
  const rowOf = (measure: keyof Figures): Cell[] =>
    versions.map((version) => {
      const [figure, plain] = [costs[version]![measure], costs.plain?.[measure]];
      if (figure === undefined) return "-";

      const shown = String(Number(figure.toPrecision(6)));
      if (!plain || version === "plain") return shown;
      return `${shown} (${figure < plain ? "-" : "+"}${percent(Math.abs(figure / plain - 1))})`;
    });
  return {
    columns: ["", ...versions.map((version) => COLUMNS[version])],
    rows: (["area", "delay", "power"] as const).map((measure) => [MEASURES[measure], ...rowOf(measure)]),
  };
}

export function summaryOf({ multiplier, tests, areas, costs, stopped }: Findings): Summary {
  const { field, and, xor, labels } = multiplier;
  const { depth } = multiplier.circuit;
  const polynomial = gf.formatPolynomial(field.polynomial);
  const tested = tests && {
    vectors: tests.vectors.length,
    faults: tests.faults,
    detected: tests.transition,
    stuckAt: { faults: tests.faults, detected: tests.stuckAt },
    labels: labels && { d: labels.d.join(""), e: labels.e.join("") },
  };

  return {
    json: { polynomial, m: field.m, and, xor, depth, ...tested, ...areas, costs, stopped },
    rows: [
      ["Polynomial", polynomial],
      ["AND gates", and],
      ["XOR gates", xor],
      ["Depth", depth],
      ["Vectors", tested?.vectors],
      ["Faults of each model", tests?.faults],
      ["Transition faults detected", tests?.transition],
      ["Stuck-at faults detected", tests?.stuckAt],
      stopRow(stopped),
    ],
    tables: costs && Object.values(costs).some(Boolean) ? [tableOf(costs)] : [],
  };
}
