import { counted, someOf } from "@atspeed/netlist-io";
import type { Classification, MixedPaths } from "@atspeed/transforms";
import type { Reword, Summary, Table } from "../job/summary.js";
import type { Rewrite } from "./rewrite.js";

export interface Network extends Classification {
  readonly gates: number;
  readonly depth: number;
  readonly paths: bigint;
}

interface Findings {
  readonly before: Network;
  readonly after?: Network;
  readonly rewritten?: Rewrite;
  readonly verified?: Summary;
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
    const pairs = counted(bip.length, "unate pair");
    lines.push(
      `Not balanced: ${pairs} of a source and an endpoint with both parities, such as${routes(bip[0])}`,
    );
  }
  if (undecided > 0)
    lines.push(reword(`The unateness of ${counted(undecided, "pair")} stayed open. Raise \`conflicts\`.`));
  return lines;
}

export function summaryOf({ before, after, rewritten, verified }: Findings, reword: Reword): Summary {
  const { steps, sequence, stepsBack } = rewritten ?? {};
  const ofBoth = (keys: readonly (keyof Network)[]): Summary["json"] =>
    Object.fromEntries(keys.map((key) => [key, { before: before[key], after: after?.[key] }]));
  const table: Table = {
    columns: after ? ["", "Before", "After"] : ["", "Circuit"],
    rows: SHOWN.map((key) => [key, before[key], ...(after ? [after[key]] : [])]),
  };

  return {
    json: {
      ...ofBoth(SHOWN),
      steps,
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
    ],
    tables: [table, ...witnesses(after ?? before, reword)],
  };
}
