import { type Circuit, InputError, oneOf } from "@atspeed/circuit";
import { counted, writeModules } from "@atspeed/netlist-io";
import { countPaths } from "@atspeed/pathsets";
import { classifyNetwork, type SolverOptions, universalDelayTests } from "@atspeed/transforms";
import type { Chip } from "../chip/chip.js";
import { JOB_OPTIONS, type JobOptions, type Result, type RunningJob, startJob } from "../job/job.js";
import { checkOptions, isGiven, refuseTogether } from "../job/options.js";
import { asWritten } from "../job/summary.js";
import { loadTests } from "../tests/checked.js";
import type { TestSet, TestSource } from "../tests/test-set.js";
import { costOf } from "./cost.js";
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
  /** Also derive the universal delay test set of the chip's function. */
  readonly universal?: boolean;
}

export interface Transformed extends Result {
  /** The result, or with no transform the original. */
  readonly circuit: Circuit;
  /** For Verilog with cells, flip-flops or modules: the edited design, with all that the transform leaves alone. */
  readonly verilog?: () => string;
  /** With `universal`. They test every BIP network of this function as well as it can be tested robustly. */
  readonly tests?: TestSet;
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

  const rewritten = rewriteOf(chip, options, job);
  const expanded = rewritten?.steps?.expandXor;
  if (expanded) {
    job.note(
      `${counted(expanded, "XOR gate")} expanded. Tests carry over from the expanded circuit, which has more paths.`,
    );
  }

  onProgress?.({ phase: "verifying", fraction: 0 });
  const verified =
    rewritten && verifying !== false
      ? await verify(chip.circuit, rewritten.circuit, solver, job, given?.pairs)
      : undefined;

  const pairs = options.universal ? await universalDelayTests(chip.circuit, { signal }) : undefined;
  const tests: TestSet | undefined = pairs && { pairs, mode: { launch: "enhanced" }, isStatic: false, model: "path" };

  onProgress?.({ phase: "comparing costs", fraction: 0 });
  const costs = rewritten && [await costOf(chip, job), await costOf(rewritten.design ?? rewritten, job)];

  onProgress?.({ phase: "classifying", fraction: 0 });
  const before = { ...(await describe(chip.circuit, solver)), ...costs?.[0] };
  const after = rewritten && { ...(await describe(rewritten.circuit, solver)), ...costs?.[1] };
  if (tests && before.class === "none")
    job.warn("this is no BIP network, so the universal tests may miss some of its robustly testable faults.");

  const edited = against ? undefined : rewritten?.design?.flat?.netlist;
  const ending = job.end();
  const findings = { before, after, rewritten, verified, universalPairs: pairs?.length, stopped: ending.stopped };
  return {
    circuit: rewritten?.circuit ?? chip.circuit,
    verilog: edited && (() => writeModules(edited)),
    tests,
    before,
    after,
    ...ending,
    summary: (reword = asWritten) => summaryOf(findings, reword),
  };
}

function checkTransformOptions(options: TransformOptions): void {
  checkOptions("transformChip", options, ["to", "gates", "against", "verify", "conflicts", "universal", ...JOB_OPTIONS]);
  refuseTogether(options, "against", ["to", "gates"]);

  const { to, gates, against } = options;
  if (!to && !against && (gates || isGiven(options.verify))) {
    throw new InputError("no transform is named", "Add `to`, such as `to: rgn`");
  }
  if (to === "rgn" && gates)
    throw new InputError("`to: rgn` converts the whole circuit", "Leave out `gates`");
}

function rewriteOf(chip: Chip, { to, gates, against }: TransformOptions, job: RunningJob): Rewrite | undefined {
  if (against) return { circuit: against.circuit, design: against };
  return to && rewrite(chip, oneOf("`to`", to, TRANSFORMS), gates, job);
}

async function describe(circuit: Circuit, solver: SolverOptions): Promise<Network> {
  const classification = await classifyNetwork(circuit, solver);
  const { netCount, firstGate, depth } = circuit;
  return { ...classification, gates: netCount - firstGate, depth, paths: countPaths(circuit) };
}
