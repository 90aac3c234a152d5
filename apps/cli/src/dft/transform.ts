import { type Circuit, InputError } from "@atspeed/circuit";
import { counted, someOf } from "@atspeed/netlist-io";
import { countPaths } from "@atspeed/pathsets";
import { type Classification, classifyNetwork, type MixedPaths } from "@atspeed/transforms";
import type { DesignFlags } from "../design/flags.js";
import { designFiles, loadDesign } from "../design/load.js";
import { checkDestinations } from "../frame/output.js";
import { type OutputFlags, printResult, type Table } from "../frame/print.js";
import { note, warn } from "../frame/terminal.js";
import { netlistSaver } from "../netlist/save.js";
import { loadPatterns } from "../patterns/load.js";
import { type Rewrite, rewrite, type TransformName } from "./rewrite.js";
import { verify } from "./verify.js";

export interface TransformFlags extends DesignFlags, OutputFlags {
  readonly to?: TransformName;
  readonly gate?: readonly string[];
  readonly against?: string;
  readonly output?: string;
  readonly verify?: true | string;
  readonly conflicts?: number;
}

interface Description extends Classification {
  readonly gates: number;
  readonly depth: number;
  readonly paths: bigint;
}

function checkFlags({ to, gate, against, output, verify }: TransformFlags): void {
  if (!to && (gate || output !== undefined || (verify && against === undefined)))
    throw new InputError("no transform is named", "Add --to, such as --to rgn");
  if (to === "rgn" && gate) throw new InputError("--to rgn converts the whole circuit", "Leave out --gate");
  if (output !== undefined && /\.(aig|aag)(\.gz)?$/i.test(output))
    warn("AIGER has only two-input AND gates, so the written circuit may have other paths and tests.");
}

async function describe(circuit: Circuit, { conflicts }: TransformFlags): Promise<Description> {
  const classification = await classifyNetwork(circuit, { conflicts });
  const { netCount, firstGate, depth } = circuit;
  return { ...classification, gates: netCount - firstGate, depth, paths: countPaths(circuit) };
}

/** The first witness against each class. The JSON has them all. */
function witnesses({ violations: { rgn, ugn, bip }, undecided }: Classification): string[] {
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
    lines.push(`The unateness of ${counted(undecided, "pair")} stayed open. Raise --conflicts.`);
  return lines;
}

async function resultOf(original: Circuit, flags: TransformFlags): Promise<Rewrite | undefined> {
  if (flags.against === undefined) return flags.to && rewrite(original, flags.to, flags.gate);
  const { circuit } = await loadDesign(flags.against, { ...flags, format: undefined, sdf: undefined });
  return { basis: original, circuit };
}

export async function transform(netlist: string, flags: TransformFlags): Promise<void> {
  checkFlags(flags);
  const patterns = flags.verify === true ? undefined : flags.verify;
  checkDestinations([flags.output], [...designFiles(netlist, flags), patterns]);
  const save = flags.output === undefined ? undefined : netlistSaver(flags.output);
  const design = await loadDesign(netlist, flags);
  const original = design.circuit;
  const loaded = patterns === undefined ? undefined : await loadPatterns(patterns, design, {});
  const result = await resultOf(original, flags);
  const { steps, sequence, stepsBack } = result ?? {};
  if (steps?.expandXor)
    note(
      `${counted(steps.expandXor, "XOR gate")} expanded. Tests carry over from the expanded circuit, which has more paths.`,
    );
  const verified = result && flags.verify ? await verify(original, result, flags, loaded?.pairs) : undefined;
  if (result) save?.(result.circuit);

  const before = await describe(original, flags);
  const after = result && (await describe(result.circuit, flags));
  const both = (key: keyof Description): object => ({ [key]: { before: before[key], after: after?.[key] } });
  const shown = ["class", "form", "gates", "depth", "paths"] as const;
  const table: Table = {
    columns: after ? ["", "Before", "After"] : ["", "Circuit"],
    rows: shown.map((key) => [key, before[key], ...(after ? [after[key]] : [])]),
  };
  printResult(flags, {
    json: Object.assign(
      {},
      ...shown.map(both),
      { steps, verify: verified?.json, sequence, stepsBack },
      both("undecided"),
      both("violations"),
    ) as object,
    rows: [
      ["XOR gates expanded", steps?.expandXor || undefined],
      ["De Morgan steps", steps?.deMorgan],
      ["Re-substitutions", steps?.resubstitute],
      ["Substitutions", steps?.substitute],
      ...(verified?.rows ?? []),
    ],
    tables: [table, ...witnesses(after ?? before)],
  });
}
