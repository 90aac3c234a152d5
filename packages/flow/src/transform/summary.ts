import { counted, someOf } from "@atspeed/netlist-io";
import type { Classification, MixedPaths } from "@atspeed/transforms";
import { type Cell, type Reword, stopRow, type Summary, type Table, withSeparators } from "../job/summary.js";
import type { Cost, Robustness } from "./cost.js";
import type { Rewrite } from "./rewrite.js";

export interface Network extends Classification, Cost {
  readonly gates: number;
  readonly depth: number;
  readonly paths: bigint;
}

interface Findings {
  readonly before: Network;
  readonly after?: Network;
  readonly rewritten?: Rewrite;
  readonly verified?: Summary;
  readonly universalPairs?: number;
  readonly stopped?: string;
}

const SHOWN = ["class", "form", "gates", "depth", "paths"] as const;

/** The first witness against each class. The JSON has them all. */
function witnesses({ violations: { rgn, ugn, bip }, undecided }: Classification, reword: Reword): string[] {
  const routes = ({ even, odd }: MixedPaths): string =>
    `\n  even: ${even.join(" ")}\n  odd:  ${odd.join(" ")}`;
  const lines: string[] = [];
  if (rgn.length > 0) lines.push(`Not an RGN: there is an inversion at ${someOf(rgn)}.`);
  if (ugn.length > 0)
    lines.push(
      `Not a UGN: paths of both parities meet after ${counted(ugn.length, "gate")}, such as${routes(ugn[0])}`,
    );
  if (bip.length > 0) {
    const pairs = `${undecided > 0 ? "at least " : ""}${counted(bip.length, "unate pair")}`;
    lines.push(
      `Not balanced: ${pairs} of a source and an endpoint with both parities, such as${routes(bip[0])}`,
    );
  }
  if (undecided > 0 && bip.length === 0)
    lines.push(reword(`The unateness of ${counted(undecided, "pair")} stayed open. Raise \`conflicts\`.`));
  return lines;
}

function inWords({ robust, aborted, tried, sampled }: Robustness): string {
  const count = `${aborted > 0n ? "at least " : ""}${withSeparators(robust)}`;
  return `${count} of ${withSeparators(tried)}${sampled ? " sampled" : ""}`;
}

function costRows(before: Cost, after?: Cost): Cell[][] {
  const row = (label: string, figureOf: (cost: Cost) => Cell | undefined): Cell[][] => {
    const [first, second] = [figureOf(before), after && figureOf(after)];
    return first === undefined || second === undefined ? [] : [[label, first, second]];
  };
  return [
    ...row("area", ({ area }) => area),
    ...row("delay (ns)", ({ delay }) => delay),
    ...row("robustly testable faults", ({ robustlyTestable }) => robustlyTestable && inWords(robustlyTestable)),
  ];
}

export function summaryOf(findings: Findings, reword: Reword): Summary {
  const { before, after, rewritten, verified, universalPairs, stopped } = findings;
  const { steps, sequence, stepsBack } = rewritten ?? {};
  const ofBoth = (keys: readonly (keyof Network)[]): Summary["json"] =>
    Object.fromEntries(keys.map((key) => [key, { before: before[key], after: after?.[key] }]));
  const table: Table = {
    columns: after ? ["", "Before", "After"] : ["", "Circuit"],
    rows: [...SHOWN.map((key) => [key, before[key], ...(after ? [after[key]] : [])]), ...costRows(before, after)],
  };

  return {
    json: {
      ...ofBoth(SHOWN),
      ...(after && ofBoth(["area", "delay", "robustlyTestable"])),
      steps,
      universalPairs,
      stopped,
      verify: verified?.json,
      sequence,
      stepsBack,
      ...ofBoth(["undecided", "violations"]),
    },
    rows: [
      ["XOR gates expanded", steps?.expandXor || undefined],
      ["De Morgan steps", steps?.deMorgan],
      ["Re-substitutions", steps?.resubstitute],
      ["Substitutions", steps?.substitute],
      ...(verified?.rows ?? []),
      ["Universal tests", universalPairs],
      stopRow(stopped),
    ],
    tables: [table, ...witnesses(after ?? before, reword)],
  };
}
