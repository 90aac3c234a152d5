import { type Circuit, isXor } from "@atspeed/circuit";
import { type CellLibrary, flatten } from "@atspeed/design";
import { type Design, designOf, readModules, someOf, writeModules } from "@atspeed/netlist-io";
import {
  deMorgan,
  expandXor,
  resubstitute,
  type Step,
  substitute,
  toRgn,
  transformDesign,
} from "@atspeed/transforms";
import type { Chip } from "../chip/chip.js";
import type { RunningJob } from "../job/job.js";

export const TRANSFORMS = ["rgn", "de-morgan", "resubstitute", "substitute", "expand-xor"] as const;

export type TransformName = (typeof TRANSFORMS)[number];

export interface Rewrite {
  readonly circuit: Circuit;
  /** Where the chip's own modules were edited, or another netlist stands for the result. */
  readonly design?: Pick<Design, "circuit" | "flat" | "protocol" | "area">;
  /** How many of each were taken. */
  readonly steps?: Readonly<Record<"expandXor" | "deMorgan" | "resubstitute" | "substitute", number>>;
  readonly sequence?: readonly Step[];
  readonly stepsBack?: readonly Step[];
}

const NO_STEPS = { expandXor: 0, deMorgan: 0, resubstitute: 0, substitute: 0 };

function count(steps: readonly Step[], op: Step["op"]): number {
  return steps.filter((step) => step.op === op).length;
}

function xorCount({ kind, faninStart }: Circuit): number {
  return kind.filter((each, net) => isXor(each) && faninStart[net + 1] - faninStart[net] > 1).length;
}

/** A circuit keeps all of a netlist of plain gates, but not the cells, clocks, resets and modules of any other. */
function isEditedInPlace({ scan, flat }: Chip): boolean {
  if (!scan || !flat) return false;
  return (
    flat.scopes.length > 1 ||
    flat.cells.some(({ origin, states }) => origin !== "primitive" || states.length > 0)
  );
}

export function rewrite(
  chip: Chip,
  name: TransformName,
  gates: readonly string[] | undefined,
  job: RunningJob,
): Rewrite {
  return isEditedInPlace(chip)
    ? rewriteDesign(chip, name, gates, job)
    : rewriteCircuit(chip.circuit, name, gates);
}

function rewriteDesign(
  chip: Chip,
  to: TransformName,
  gates: readonly string[] | undefined,
  job: RunningJob,
): Rewrite {
  const { readWith = {}, scan } = chip;
  const libraries = readWith.libraries as readonly CellLibrary[] | undefined;
  const portsWith = (role: string): string[] =>
    scan!.ports.filter((port) => port.role === role).map(({ name }) => name);

  // The chip is left as it was.
  const copy = readModules(writeModules(chip.flat!.netlist), { format: "verilog" });
  const flat = flatten(copy, { ...readWith, libraries });
  const controls = {
    clocks: [...portsWith("clock"), ...portsWith("idle-clock")],
    scanEnables: portsWith("scan-enable"),
  };
  const { steps, expanded, lacking } = transformDesign(flat, { to, gates, libraries, ...controls });

  if (lacking.length > 0)
    job.warn(`the libraries have no cell for ${someOf(lacking)}, so primitives stand in.`);
  if (flat.scopes.some(({ module }) => module.text.statements.some((text) => /^assign\b/.test(text))))
    job.warn("logic in `assign` statements is kept as it is. Synthesise it to cells to have it transformed.");
  if (flat.scopes.length > 1 && (to === "rgn" || gates))
    job.note("each module is transformed by itself, for all its uses and up to its ports.");
  if (gates && to === "de-morgan" && steps.length < new Set(gates).size)
    job.warn(
      "some of the named cells are left: they are not of AND and OR gates alone, or the libraries lack their dual.",
    );

  const design = designOf(copy, readWith);
  const taken = { expandXor: expanded, deMorgan: count(steps, "de-morgan") };
  const edited = { circuit: design.circuit, design };
  if (to === "rgn")
    return {
      ...edited,
      steps: { ...NO_STEPS, ...taken, substitute: count(steps, "resubstitute") },
      stepsBack: steps,
    };

  const merges = { resubstitute: count(steps, "resubstitute"), substitute: count(steps, "substitute") };
  return { ...edited, steps: { ...taken, ...merges }, sequence: to === "expand-xor" ? undefined : steps };
}

function rewriteCircuit(original: Circuit, name: TransformName, gates?: readonly string[]): Rewrite {
  if (name !== "rgn" && name !== "expand-xor") {
    const { circuit, steps } = { "de-morgan": deMorgan, resubstitute, substitute }[name](original, { gates });
    const key = name === "de-morgan" ? "deMorgan" : name;
    return { circuit, steps: { ...NO_STEPS, [key]: steps.length }, sequence: steps };
  }
  const basis = expandXor(original, { gates });
  const steps = { ...NO_STEPS, expandXor: xorCount(original) - xorCount(basis) };
  if (name === "expand-xor") return { circuit: basis, steps };
  const { circuit, stepsBack } = toRgn(basis);
  const undone = { deMorgan: count(stepsBack, "de-morgan"), substitute: count(stepsBack, "resubstitute") };
  return { circuit, steps: { ...steps, ...undone }, stepsBack };
}
