import { type Circuit, InputError, oneOf } from "@atspeed/circuit";
import { counted } from "@atspeed/netlist-io";
import { countPaths } from "@atspeed/pathsets";
import { classifyNetwork, type SolverOptions } from "@atspeed/transforms";
import type { Chip } from "../chip/chip.js";
import { JOB_OPTIONS, type JobOptions, type Result, startJob } from "../job/job.js";
import { checkOptions, isGiven, refuseTogether } from "../job/options.js";
import { asWritten } from "../job/summary.js";
import { loadTests } from "../tests/checked.js";
import type { TestSource } from "../tests/test-set.js";
import { type Rewrite, rewrite, type TransformName, TRANSFORMS } from "./rewrite.js";
import { type Network, summaryOf } from "./summary.js";
import { verify } from "./verify.js";

export interface TransformOptions extends JobOptions {
  /** Default: only classify. */
  readonly to?: TransformName;
  /** Transform only the gates that drive these nets. */
  readonly gates?: readonly string[];
  /** Take this chip as the result, and verify it. */
  readonly against?: Chip;
  /** Prove that function and tests are kept. Given tests, also compare what they detect. */
  readonly verify?: boolean | TestSource;
  /** The budget of each SAT query. */
  readonly conflicts?: number;
}

export interface Transformed extends Result {
  /** The result, or with no transform the original. */
  readonly circuit: Circuit;
  readonly before: Network;
  readonly after?: Network;
}

export async function transformChip(chip: Chip, options: TransformOptions = {}): Promise<Transformed> {
  checkTransformOptions(options);
  const job = startJob(options);
  const { against, verify: verifying = against !== undefined, conflicts, signal, onProgress } = options;
  const solver = { conflicts, signal };
  const given =
    typeof verifying === "boolean" ? undefined : await loadTests(verifying, { chip, job, mode: {} });

  const rewritten = rewriteOf(chip.circuit, options);
  const expanded = rewritten?.steps?.expandXor;
  if (expanded) {
    job.note(
      `${counted(expanded, "XOR gate")} expanded. Tests carry over from the expanded circuit, which has more paths.`,
    );
  }

  onProgress?.({ phase: "verifying", fraction: 0 });
  const verified =
    rewritten && verifying !== false
      ? await verify(chip.circuit, rewritten, solver, job, given?.pairs)
      : undefined;

  onProgress?.({ phase: "classifying", fraction: 0 });
  const before = await describe(chip.circuit, solver);
  const after = rewritten && (await describe(rewritten.circuit, solver));
  return {
    circuit: rewritten?.circuit ?? chip.circuit,
    before,
    after,
    ...job.end(),
    summary: (reword = asWritten) => summaryOf({ before, after, rewritten, verified }, reword),
  };
}

function checkTransformOptions(options: TransformOptions): void {
  checkOptions("transformChip", options, ["to", "gates", "against", "verify", "conflicts", ...JOB_OPTIONS]);
  refuseTogether(options, "against", ["to", "gates"]);

  const { to, gates, against } = options;
  if (!to && !against && (gates || isGiven(options.verify))) {
    throw new InputError("no transform is named", "Add `to`, such as `to: rgn`");
  }
  if (to === "rgn" && gates)
    throw new InputError("`to: rgn` converts the whole circuit", "Leave out `gates`");
}

function rewriteOf(original: Circuit, { to, gates, against }: TransformOptions): Rewrite | undefined {
  if (against) return { basis: original, circuit: against.circuit };
  return to && rewrite(original, oneOf("`to`", to, TRANSFORMS), gates);
}

async function describe(circuit: Circuit, solver: SolverOptions): Promise<Network> {
  const classification = await classifyNetwork(circuit, solver);
  const { netCount, firstGate, depth } = circuit;
  return { ...classification, gates: netCount - firstGate, depth, paths: countPaths(circuit) };
}
